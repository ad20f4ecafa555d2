import { analyzeRun } from "../api/analyze.js";
import { explainSections, printSections } from "../api/explain.js";
import { OpenQuery } from "../api/open-query.js";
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
  const sections = await withProgress((bar) => {
    const onProgress = bar?.draw;
    const query = new OpenQuery(parsed, { ...options, onProgress });
    return query.attempt(async (plan) => [
      ...explainSections(plan.compilation, { rules }),
      ...(analyze ? await analyzeRun(plan, query.sources, { onProgress }) : []),
    ]);
  });
  await printLines([printSections(sections)]);
}
