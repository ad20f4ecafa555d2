import type { DataFrame, Series } from "nodejs-polars";
import { type Dataset, hasValue, integers } from "../data/dataset.js";
import type { Contender } from "../harness/race.js";

/** Polars' SQL over a data frame, with strings as Categorical. One process can have only one number of threads. */
export async function polarsContender(data: Dataset, query: string, threads = 1): Promise<Contender<DataFrame>> {
  process.env.POLARS_MAX_THREADS = String(threads);
  const { default: polars } = await import("nodejs-polars");
  const series = Object.entries(data).map(([name, column]) => {
    const numbers = polars.Series(name, column.values as ArrayLike<number>);
    const values = column.dictionary
      ? polars
          .Series(name, [...column.dictionary])
          .cast(polars.Categorical)
          .gather(Array.from(column.values as Int32Array))
      : numbers;
    if (!column.validity) return values;
    const present = integers(column.values.length, (row) => Number(hasValue(column, row)));
    const masked = polars.when(polars.col("present").eq(1)).then(polars.col(name)).otherwise(polars.lit(null));
    return polars
      .DataFrame([values, polars.Series("present", present.values)])
      .select(masked.alias(name))
      .getColumn(name);
  });
  const context = polars.SQLContext({ t: polars.DataFrame(series) });
  // `toArray` rounds a 64-bit integer to a double.
  const cells = (column: Series): unknown[] =>
    column.dtype.equals(polars.Int64)
      ? Array.from(column.cast(polars.String), (text) => (text === null ? null : BigInt(String(text))))
      : column.toArray();
  return {
    run: () => context.execute(query).collectSync(),
    answer: (frame) => frame.getColumns().map(cells),
    nanIsNull: true,
  };
}
