// A finished build side tells a scan of the other side which keys can match.

import { joinTable } from "../breakers/build.js";
import type { Batch } from "../columns/column.js";
import { pick } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import type { Run } from "../execution/run.js";
import { extended } from "../joins/output.js";
import type { Conjunct, PushedFilter, ScanHints } from "../tables/request.js";
import type { Step } from "./step.js";

export interface PassedKeys {
  /** The scan's column. */
  readonly column: number;
  /** The pipeline that built the table, and which of its keys this is. */
  readonly table: number;
  readonly key: number;
  /** Whether the rows are grouped before the join, so that each unmatched key would take memory. */
  readonly isGrouped: boolean;
}

/** After a batch of which a sieve drops less than this share, it lets some pass untested, and twice as many each time. */
const LEAST_DROPPED = 0.4;
const LONGEST_PAUSE = 16;

/** Gives the rows that may match, or undefined for all. */
function sieveOf(run: Run, { column, table, key, isGrouped }: PassedKeys): (batch: Batch) => Int32Array | undefined {
  const find = joinTable(run, table).indexOf(key).finder();
  let pause = 0;
  let paused = 0;
  return (batch) => {
    if (paused++ < pause) return undefined;
    const { rows } = find(pick(batch, [column]));
    const pays = rows !== undefined && (isGrouped || rows.length <= (1 - LEAST_DROPPED) * batch.length);
    pause = pays ? 0 : Math.min(2 * pause + 1, LONGEST_PAUSE);
    paused = 0;
    return pays ? rows : undefined;
  };
}

export const passedKeysStep = (passed: PassedKeys): Step => ({
  kind: "passedKeys",
  table: passed.table,
  open(run) {
    const sieve = sieveOf(run, passed);
    return { push: (batch) => [extended(batch, sieve(batch), [])] };
  },
});

/** A file's scan takes the keys' range as a conjunct, and the keys as a filter after the cheapest of its own. */
export function withPassedKeys(hints: ScanHints, all: readonly PassedKeys[], run: Run): ScanHints {
  const conjuncts = all.flatMap(({ column, table, key }): Conjunct[] => {
    const { index, spec } = joinTable(run, table);
    const bounds = spec.keys[key].type.kind === "boolean" ? undefined : index.bounds[key];
    if (!bounds) return [];
    return [
      { column, test: ">=", values: [bounds.low] },
      { column, test: "<=", values: [bounds.high] },
    ];
  });
  const filters = all.map((passed): PushedFilter => {
    const sieve = sieveOf(run, passed);
    return { columns: [passed.column], select: (batch) => sieve(batch)?.slice() ?? sequence(batch.length) };
  });
  return {
    ...hints,
    conjuncts: [...hints.conjuncts, ...conjuncts],
    filters: hints.filters.toSpliced(1, 0, ...filters),
  };
}
