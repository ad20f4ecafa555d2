import { analyzeRun } from "../api/analyze.js";
import { explainSections, printSections } from "../api/explain.js";
import { withPlan } from "../api/sql.js";
import type { QueryFlags } from "./flags.js";
import { openInput } from "./input.js";
import { withProgress } from "./progress.js";
import { printLines } from "./write.js";

interface ExplainFlags extends QueryFlags {
  readonly rules?: boolean;
  readonly analyze?: boolean;
}

export async function explain(sql: string | undefined, flags: ExplainFlags): Promise<void> {
  const { rules, analyze = false } = flags;
  const { parsed, options } = await openInput(sql, flags, analyze);
  const sections = await withProgress((onProgress) =>
    withPlan(parsed, { ...options, onProgress }, async (plan, table) => [
      ...explainSections(plan.compilation, { rules }),
      ...(analyze ? await analyzeRun(plan, table, { onProgress }) : []),
    ]),
  );
  await printLines([printSections(sections)]);
}
