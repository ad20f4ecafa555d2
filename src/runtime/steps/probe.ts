// The streaming half of a join. Every kind of join is a choice of which pairs go out, and which rows of either side.

import { joinTable } from "../breakers/build.js";
import type { Batch, Column } from "../columns/column.js";
import { BATCH_ROWS, makeColumn, NO_ROWS, pick, slices } from "../columns/column.js";
import { gatherColumn, gatherInts, gatherValues } from "../columns/gather.js";
import { SinterError } from "../errors.js";
import type { JoinTable } from "../joins/join-table.js";
import type { Found } from "../joins/key-index.js";
import { NearestSearch } from "../joins/nearest.js";
import {
  extended,
  gatherPadded,
  hasRepeat,
  isEachOnce,
  marksOf,
  nullColumn,
  rowsMarked,
  setMarks,
  withUnmatched,
} from "../joins/output.js";
import type { Candidates, Pairs } from "../joins/pairs.js";
import { candidatesOf, findFirsts, OpenPlaces, pairsOf, takeUntilSettled } from "../joins/pairs.js";
import type { Kernel, ProjectFunctions } from "../kernels.js";
import type { SortKey } from "../sort/order.js";
import type { Span } from "../span.js";
import type { DataType } from "../types.js";
import { BOOLEAN } from "../types.js";
import { selectedRows } from "./project.js";
import type { OpenStep, Step } from "./step.js";

/**
 * The rows of one side that go out on their own:
 * - matched, unmatched: those with a match, or without. The other side's columns are NULL.
 * - marked: all, with a last column that says whether each has a match.
 */
export type LoneRows = "matched" | "unmatched" | "marked";

/** What a join takes from one side. */
export interface SideSpec {
  /** The columns that go out. */
  readonly columns: readonly number[];
  /** Those that the test reads. */
  readonly tested: readonly number[];
  readonly lone?: LoneRows | undefined;
  /** Whether a row with several matches is an error. */
  readonly isSingle?: boolean;
}

export interface ProbeSpec {
  /** The pipeline that built the table. */
  readonly table: number;
  readonly keys: readonly number[];
  readonly givesPairs: boolean;
  readonly probe: SideSpec;
  readonly build: SideSpec;
  /** Of `probe.columns`. */
  readonly types: readonly DataType[];
  /** The condition beyond the keys, over the tested columns of the probe side and then of the build side. */
  readonly test?: Kernel<ProjectFunctions> | undefined;
  /** For ASOF: this column is compared with the one that orders the table's buckets. */
  readonly nearest?: { readonly column: number; readonly comparison: string } | undefined;
  readonly span?: Span | undefined;
}

class Probe implements OpenStep {
  /** By place, if the build side's rows must be told apart by it. */
  readonly #isMatched: Uint8Array | undefined;
  #openPlaces: OpenPlaces | undefined;
  #search: NearestSearch | undefined;

  constructor(
    private readonly spec: ProbeSpec,
    private readonly table: JoinTable,
  ) {
    // Making the buckets takes a look-up, which would overwrite what another had found. So they are made first.
    const onlyFilters = !spec.givesPairs && !spec.test && !spec.build.lone;
    const buckets = onlyFilters ? undefined : table.buckets;
    if (buckets && spec.build.lone) this.#isMatched = new Uint8Array(buckets.rows.length);
  }

  get isDone(): boolean {
    return this.table.rows.length === 0 && (this.spec.probe.lone ?? "matched") === "matched";
  }

  push(batch: Batch): Iterable<Batch> {
    const { keys, givesPairs, nearest, probe } = this.spec;
    const found = this.table.index.find(pick(batch, keys));
    if (nearest) return this.#nearestPairs(batch, found, nearest);
    if (givesPairs) return this.#allPairs(batch, found);
    return probe.lone ? this.#loneProbeRows(batch, found, probe.lone) : this.#markBuildRows(batch, found);
  }

  *finish(): Generator<Batch> {
    const { lone } = this.spec.build;
    if (!lone) return;
    const isMatched = this.#isMatched as Uint8Array;
    const all = this.table.buckets.places;
    const marks = gatherValues(isMatched, all) as Uint8Array;
    const chosen = lone === "marked" ? all : gatherInts(all, rowsMarked(marks, Number(lone === "matched")));
    for (let start = 0; start < chosen.length; start += BATCH_ROWS) {
      const places = chosen.subarray(start, start + BATCH_ROWS);
      const columns = [
        ...this.spec.types.map((type) => nullColumn(type, places.length)),
        ...this.#buildColumns(places),
      ];
      if (lone === "marked") columns.push(makeColumn(BOOLEAN, marks.subarray(start, start + BATCH_ROWS)));
      yield { length: places.length, columns };
    }
  }

  *#allPairs(batch: Batch, found: Found): Generator<Batch> {
    const { buckets } = this.table;
    const { lone, isSingle } = this.spec.probe;
    const chunks = buckets.starts ? pairsOf(candidatesOf(found, buckets)) : [{ rows: found.rows, places: found.slots }];
    /** The rows before this one have gone out. */
    let next = 0;
    for (const chunk of chunks) {
      const pairs = this.#passing(batch, chunk);
      this.#mark(pairs.places);
      const { rows } = pairs;
      if (isSingle && rows && hasRepeat(rows, next)) throw this.#tooManyRows();
      const end = rows ? (rows.at(-1) ?? next - 1) + 1 : batch.length;
      yield* this.#joined(batch, lone ? withUnmatched(pairs, next, end) : pairs);
      next = end;
    }
    const none = new Int32Array(0);
    if (lone) yield* this.#joined(batch, withUnmatched({ rows: none, places: none }, next, batch.length));
  }

  *#nearestPairs(
    batch: Batch,
    found: Found,
    { column, comparison }: NonNullable<ProbeSpec["nearest"]>,
  ): Generator<Batch> {
    const { buckets, columns, spec } = this.table;
    const candidates = candidatesOf(found, buckets);
    this.#search ??= new NearestSearch(columns[(spec.order as SortKey).column], comparison);
    this.#search.skipToNearest(candidates, batch.columns[column]);
    const firsts = yield* this.#firsts(batch, candidates);
    const rows = this.spec.probe.lone ? undefined : rowsMarked(marksOf(firsts), 1);
    yield* this.#joined(batch, { rows, places: rows ? gatherInts(firsts, rows) : firsts });
  }

  *#loneProbeRows(batch: Batch, found: Found, lone: LoneRows): Generator<Batch> {
    const own = pick(batch, this.spec.probe.columns);
    if (lone === "matched" && !this.spec.test) return yield extended(own, found.rows, []);
    let marks: Uint8Array = new Uint8Array(batch.length);
    if (this.spec.test) marks = marksOf(yield* this.#firsts(batch, candidatesOf(found, this.table.buckets)));
    else if (found.rows) setMarks(marks, found.rows);
    else marks.fill(1);
    if (lone === "marked") yield extended(own, undefined, [makeColumn(BOOLEAN, marks)]);
    else yield extended(own, rowsMarked(marks, Number(lone === "matched")), []);
  }

  *#markBuildRows(batch: Batch, found: Found): Generator<Batch> {
    const isMatched = this.#isMatched as Uint8Array;
    const { buckets } = this.table;
    if (!this.spec.test) {
      if (buckets.starts) markBuckets(isMatched, buckets.starts, found.slots);
      else setMarks(isMatched, found.slots);
      return;
    }
    this.#openPlaces ??= new OpenPlaces(buckets, isMatched);
    for (const pairs of this.#openPlaces.pairsOf(found)) {
      takeUntilSettled(
        pairs,
        (own) => this.#passing(batch, own),
        ({ places }) => setMarks(isMatched, places),
        (_, place) => isMatched[place] === 1,
      );
      yield NO_ROWS;
    }
  }

  /** Each row's first match, or -1. */
  *#firsts(batch: Batch, candidates: Candidates): Generator<Batch, Int32Array> {
    const firsts = new Int32Array(batch.length).fill(-1);
    for (const _ of findFirsts(candidates, (pairs) => this.#passing(batch, pairs), firsts)) yield NO_ROWS;
    return firsts;
  }

  #passing(batch: Batch, pairs: Pairs): Pairs {
    const { test, probe, build } = this.spec;
    const { rows, places } = pairs;
    if (!test || places.length === 0) return pairs;
    const others = build.tested.map((column) => gatherColumn(this.table.columns[column], places));
    const kept = selectedRows(test, extended(pick(batch, probe.tested), rows, others));
    if (kept.length === places.length) return pairs;
    return { rows: rows ? gatherInts(rows, kept) : kept, places: gatherInts(places, kept) };
  }

  #mark(places: Int32Array): void {
    const isMatched = this.#isMatched;
    if (!isMatched) return;
    if (!this.spec.build.isSingle) setMarks(isMatched, places);
    else for (const place of places) if (isMatched[place]++) throw this.#tooManyRows();
  }

  #joined(batch: Batch, { rows, places }: Pairs): Iterable<Batch> {
    if (places.length === 0) return [NO_ROWS];
    const own = pick(batch, this.spec.probe.columns);
    // Where each row comes once, as in most left joins, the probe side needs no copy.
    const isEach = rows && isEachOnce(rows, batch.length);
    return slices(extended(own, isEach ? undefined : rows, this.#buildColumns(places)));
  }

  #buildColumns(places: Int32Array): Column[] {
    const columns = this.spec.build.columns.map((column) => this.table.columns[column]);
    return this.spec.probe.lone ? gatherPadded(columns, places) : columns.map((column) => gatherColumn(column, places));
  }

  #tooManyRows(): SinterError {
    const reason = "A subquery that stands for a value gave more than one row. Aggregate it, or add LIMIT 1.";
    return new SinterError("SCALAR_SUBQUERY_TOO_MANY_ROWS", reason, { span: this.spec.span });
  }
}

function markBuckets(marks: Uint8Array, starts: Int32Array, slots: Int32Array): void {
  for (let at = 0; at < slots.length; at++)
    if (!marks[starts[slots[at]]]) marks.fill(1, starts[slots[at]], starts[slots[at] + 1]);
}

export const probeStep = (spec: ProbeSpec): Step => ({
  kind: "probe",
  table: spec.table,
  spansBatches: spec.build.lone !== undefined,
  open: (run) => new Probe(spec, joinTable(run, spec.table)),
});
