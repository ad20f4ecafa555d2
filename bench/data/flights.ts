// 3M real flights from the US Bureau of Transportation Statistics, by way of the npm package vega-datasets.
import { join } from "node:path";
import { sqlString } from "../engines/duckdb.js";
import { BENCH } from "../harness/install.js";
import { type SharedSettings, scaled } from "../harness/workload.js";
import { cachedRows } from "./cache.js";

const ROWS = 3e6;

/** Written by Polars with Zstandard, and sorted by date. It is the same file at every scale. */
export const FLIGHTS_PARQUET = join(BENCH, "node_modules/vega-datasets/data/flights-3m.parquet");

export const AIRPORTS_CSV = join(BENCH, "node_modules/vega-datasets/data/airports.csv");

export function flightsFile(format: "csv" | "jsonl", settings: SharedSettings): Promise<string> {
  const rows = Math.min(scaled(ROWS, settings), ROWS);
  return cachedRows(`flights-${rows}.${format}`, `FROM ${sqlString(FLIGHTS_PARQUET)} LIMIT ${rows}`);
}
