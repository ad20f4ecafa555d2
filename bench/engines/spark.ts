import type { Contender } from "../harness/race.js";
import type { Settings } from "../harness/workload.js";
import type { Duck } from "./duckdb.js";
import { pythonContender } from "./python.js";

/** Undefined unless SINTER_SPARK_PYTHON names a Python that has pyspark. */
export function sparkEntrant(duck: Duck, query: string, settings: Settings): (() => Promise<Contender>) | undefined {
  const python = process.env.SINTER_SPARK_PYTHON;
  return python ? () => pythonContender(python, "spark.py", query, duck, settings) : undefined;
}
