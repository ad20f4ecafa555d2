// Sliding frames beside DuckDB.
import { type Dataset, integers } from "../data/dataset.js";
import { keyedPoints } from "../data/points.js";
import { type Settings, scaled } from "../harness/workload.js";
import { asking } from "./question.js";

function data(settings: Settings): Dataset {
  const rows = scaled(1e6, settings);
  return { id: integers(rows, (row) => row), ...keyedPoints("dense", rows, 100) };
}

export const WINDOWS = [
  asking({
    name: "window/sliding",
    title: "Sliding 100-row slope, 1M rows in 100 partitions",
    ratio: 1,
    query: `SELECT id, regr_slope(y, x) OVER (PARTITION BY k ORDER BY id ROWS BETWEEN 99 PRECEDING AND CURRENT ROW) AS slope
      FROM t`,
    data,
  }),
  asking({
    name: "window/median",
    title: "Sliding 1,000-row median, 1M rows",
    ratio: 1,
    query: "SELECT id, median(x) OVER (ORDER BY id ROWS BETWEEN 999 PRECEDING AND CURRENT ROW) AS middle FROM t",
    data,
  }),
];
