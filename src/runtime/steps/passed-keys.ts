// A finished build side tells a scan of the other side which keys can match.

import { joinTable } from "../breakers/build.js";
import { pick } from "../columns/column.js";
import { gather } from "../columns/gather.js";
import { sequence } from "../columns/typed-arrays.js";
import type { Run } from "../execution/run.js";
import type { Conjunct, PushedFilter, ScanHints } from "../tables/request.js";
import { Backoff, MOST_KEPT } from "./backoff.js";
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

/** Drops the rows that cannot match, for as long as that pays. */
export const passedKeysStep = ({ column, table, key, isGrouped }: PassedKeys): Step => ({
  kind: "passedKeys",
  table,
  open(run) {
    const index = joinTable(run, table).indexOf(key);
    const backoff = new Backoff();
    return {
      push(batch) {
        if (backoff.skips()) return [batch];
        const rows = index.findRows(pick(batch, [column]));
        const pays = rows !== undefined && (isGrouped || rows.length <= MOST_KEPT * batch.length);
        backoff.note(pays);
        return [pays ? gather(batch, rows) : batch];
      },
    };
  },
});

/** A file's scan takes the keys' range as a conjunct, and the keys as a filter. */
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
  const filters = all.map(({ column, table, key }): PushedFilter => {
    const index = joinTable(run, table).indexOf(key);
    return {
      columns: [column],
      select: (batch) => index.findRows(pick(batch, [column]))?.slice() ?? sequence(batch.length),
    };
  });
  return { ...hints, conjuncts: [...hints.conjuncts, ...conjuncts], filters: [...hints.filters, ...filters] };
}
