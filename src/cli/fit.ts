import { buildColumn } from "../runtime/columns/builder.js";
import { valueAt } from "../runtime/columns/column.js";
import { gather } from "../runtime/columns/gather.js";
import { DOUBLE, type Field, STRING, type Value } from "../runtime/types.js";
import { BY_TERM, fitQuery, type Model } from "./fit-query.js";
import type { Manner } from "./output.js";
import { query, type RunFlags } from "./query.js";
import { printLines } from "./write.js";

/** From a row for each group, with arrays after its keys, to a row for each group and term. */
function rowsByTerm(keyCount: number, terms: readonly string[]): NonNullable<Manner["reshape"]> {
  const end = keyCount + Object.keys(BY_TERM).length;
  return {
    fields(fields) {
      const own: Field[] = [
        { name: "term", type: STRING, nullable: false },
        ...fields.slice(keyCount, end).map((field) => ({ ...field, type: DOUBLE })),
        ...fields.slice(end),
      ];
      const isTaken = (key: Field): boolean => own.some(({ name }) => name === key.name.toLowerCase());
      const keys = fields.slice(0, keyCount).map((key) => (isTaken(key) ? { ...key, name: `by_${key.name}` } : key));
      return [...keys, ...own];
    },

    batch(groups) {
      const rows = Int32Array.from({ length: groups.length * terms.length }, (_, row) => row / terms.length);
      const { length, columns, lent } = gather(groups, rows);
      const names = buildColumn(STRING, length, (row) => terms[row % terms.length]);
      const elements = columns
        .slice(keyCount, end)
        .map((arrays) =>
          buildColumn(DOUBLE, length, (row) => (valueAt(arrays, row) as Value[] | null)?.[row % terms.length] ?? null),
        );
      return { length, columns: [...columns.slice(0, keyCount), names, ...elements, ...columns.slice(end)], lent };
    },
  };
}

export function fit(
  path: string,
  formula: string,
  flags: RunFlags & Model & { readonly sql?: boolean },
): Promise<void> {
  const { sql, keyCount, terms } = fitQuery(path, formula, flags);
  return flags.sql ? printLines([sql]) : query(sql, flags, { reshape: rowsByTerm(keyCount, terms), wraps: true });
}
