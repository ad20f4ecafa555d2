import type { ColumnTable } from "arquero";
import { type Dataset, mapValues, plainValues } from "../data/dataset.js";
import type { Cells } from "../harness/answers.js";
import type { Contender } from "../harness/race.js";

const arqueroCells = (table: ColumnTable): Cells => table.columnNames().map((name) => table.array(name));

/** Rolls up Arquero's table expressions, by the column `k` if there is one. */
export async function arqueroContender(
  data: Dataset,
  outputs: Record<string, string>,
): Promise<Contender<ColumnTable>> {
  const { table } = await import("arquero");
  const source = table(mapValues(data, (column) => (column.validity ? plainValues(column) : column.values)));
  const hasNulls = Object.values(data).some(({ validity }) => validity);
  return {
    run() {
      const pairs = hasNulls ? source.filter("d => d.x != null && d.y != null") : source;
      return (data.k ? pairs.groupby("k") : pairs).rollup(outputs);
    },
    answer: arqueroCells,
    nanIsNull: true,
  };
}
