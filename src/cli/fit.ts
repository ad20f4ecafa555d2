import { FULL_CODEC } from "../runtime/codec.js";
import { buildColumn } from "../runtime/columns/builder.js";
import { type Batch, valueAt } from "../runtime/columns/column.js";
import { gather } from "../runtime/columns/gather.js";
import { Result } from "../runtime/results/result.js";
import { DOUBLE, type Field, STRING, type Value } from "../runtime/types.js";
import { BY_TERM, fitQuery, type Model } from "./fit-query.js";
import { query, type RunFlags } from "./query.js";
import { printLines } from "./write.js";

/** From a row for each group, with arrays after its keys, to a row for each group and term. */
function rowsByTerm({ fields, parts, warnings }: Result, keyCount: number, terms: readonly string[]): Result {
  const end = keyCount + Object.keys(BY_TERM).length;
  const batches = parts.map((groups): Batch => {
    const rows = Int32Array.from({ length: groups.length * terms.length }, (_, row) => row / terms.length);
    const { length, columns } = gather(groups, rows);
    const names = buildColumn(STRING, length, (row) => terms[row % terms.length]);
    const elements = columns
      .slice(keyCount, end)
      .map((arrays) =>
        buildColumn(DOUBLE, length, (row) => (valueAt(arrays, row) as Value[] | null)?.[row % terms.length] ?? null),
      );
    return { length, columns: [...columns.slice(0, keyCount), names, ...elements, ...columns.slice(end)] };
  });
  const own: Field[] = [
    { name: "term", type: STRING, nullable: false },
    ...fields.slice(keyCount, end).map((field) => ({ ...field, type: DOUBLE })),
    ...fields.slice(end),
  ];
  const keys = fields
    .slice(0, keyCount)
    .map((key) => (own.some(({ name }) => name === key.name.toLowerCase()) ? { ...key, name: `by_${key.name}` } : key));
  return new Result({ fields: [...keys, ...own], bigint: true, codec: FULL_CODEC }, batches, warnings);
}

export function fit(
  path: string,
  formula: string,
  flags: RunFlags & Model & { readonly sql?: boolean },
): Promise<void> {
  const { sql, keyCount, terms } = fitQuery(path, formula, flags);
  return flags.sql
    ? printLines([sql])
    : query(sql, flags, { reshape: (groups) => rowsByTerm(groups, keyCount, terms), wraps: true });
}
