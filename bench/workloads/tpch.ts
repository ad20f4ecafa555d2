// Derived from TPC-H: its 22 queries, one at a time, on Parquet files.
import { tpchFiles } from "../data/tpch.js";
import { fasterThan } from "../harness/workload.js";
import { askingFiles } from "./file-question.js";
import { TPCH_QUERIES } from "./tpch-queries.js";

const SUITE = {
  name: "tpch",
  title: "Derived from TPC-H",
  size: TPCH_QUERIES.length,
  mean: { atLeast: 1 },
  worst: { atLeast: 0.5 },
};

export const TPCH = TPCH_QUERIES.map((query, at) =>
  askingFiles({
    name: `${SUITE.name}/q${at + 1}`,
    title: `${SUITE.title}: Q${at + 1}`,
    suite: SUITE,
    targets: [fasterThan("duckdb", SUITE.worst.atLeast)],
    query,
    files: tpchFiles,
    // Spark rounds means and quotients of decimals to six places, and DuckDB gives doubles. Sums are compared exactly.
    tolerance: 5e-7,
  }),
);
