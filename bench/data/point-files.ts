// Points about a line with one of 100 string keys, as files.
import { cachedRows } from "./cache.js";
import { sqlBelow, sqlFraction } from "./random.js";

/** About 200 MB as CSV. */
export const POINT_ROWS = 7_800_000;

export const pointsFile = (format: "csv" | "parquet", rows: number): Promise<string> =>
  cachedRows(
    `points-${rows}.${format}`,
    `SELECT 'id' || lpad((1 + ${sqlBelow(100, "i", 0)})::VARCHAR, 3, '0') AS k,
       round(100 * ${sqlFraction("i", 1)}, 6) AS x,
       round(3 * x + 7 + (${sqlFraction("i", 2)} - 0.5) * 40, 6) AS y
     FROM range(${rows}) AS numbers(i)`,
  );
