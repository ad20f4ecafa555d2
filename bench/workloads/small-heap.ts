// More string keys than a small heap holds. The command may answer or refuse; an abort fails the workload.
import { cachedRows } from "../data/cache.js";
import { Duck, sqlString } from "../engines/duckdb.js";
import { printedCells, runNode, sinterCommand } from "../engines/processes.js";
import { checkAnswer } from "../harness/answers.js";
import { scaled, type Workload } from "../harness/workload.js";

const REFUSAL = "MEMORY_LIMIT_EXCEEDED";

/** The command exits with 1 and prints the error's code. An abort ends it by a signal instead. */
const isRefusal = (error: unknown): boolean =>
  error instanceof Error && "code" in error && error.code === 1 && error.message.includes(`[${REFUSAL}]`);

export const SMALL_HEAP: Workload = {
  name: "scaling/small-heap",
  title: "20M distinct strings as keys in a 512 MB heap, whole process",
  targets: [],
  async measure(settings) {
    const rows = scaled(20e6, settings);
    const path = await cachedRows(
      `keys-${rows}.parquet`,
      `SELECT 'customer-' || i AS k FROM range(${rows}) AS numbers(i)`,
    );
    const query = `SELECT count(*) AS total, max(n) AS most, max(k) AS greatest_key
      FROM (SELECT k, count(*) AS n FROM ${sqlString(path)} GROUP BY k) AS counted`;
    const start = performance.now();
    try {
      const printed = await runNode(["--max-old-space-size=512", ...sinterCommand(settings, query, 1)]);
      const value = performance.now() - start;
      checkAnswer("sinter", printedCells(printed), await (await Duck.open(2)).reference(query));
      return { sinter: { value, unit: "ms" } };
    } catch (error) {
      if (isRefusal(error)) return { sinter: REFUSAL };
      throw error;
    }
  },
};
