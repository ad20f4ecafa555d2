import { OpenQuery } from "../api/open-query.js";
import type { Plan } from "../api/plan.js";
import type { Listing } from "../codegen/readable/listings.js";
import type { Batch } from "../runtime/columns/column.js";
import { SinterError } from "../runtime/errors.js";
import { driveAsync } from "../runtime/execution/drivers.js";
import { rewired } from "../runtime/execution/program.js";
import { Run } from "../runtime/execution/run.js";
import type { Sources } from "../runtime/sources/source.js";
import type { Step } from "../runtime/steps/step.js";
import { invalidUsage, printableLines } from "./failure.js";
import type { QueryFlags } from "./flags.js";
import { openInput } from "./input.js";
import { printLines } from "./write.js";

/** A step that lets one batch through. */
const firstBatchOnly: Step = {
  kind: "limit",
  open() {
    const step = {
      isDone: false,
      push(batch: Batch): Batch[] {
        step.isDone = true;
        return [batch];
      },
    };
    return step;
  },
};

/** Runs one batch of each source, so that the listed code is that for the tables' real layouts of columns. */
async function runFirstBatches(plan: Plan, sources: Sources): Promise<void> {
  const pipelines = rewired(plan.program.pipelines, (pipeline) => ({
    ...pipeline,
    steps: [firstBatchOnly, ...pipeline.steps],
  }));
  try {
    for await (const _ of driveAsync(new Run(plan.program), pipelines, sources));
  } catch (error) {
    // The code of a query that fails on these rows is still worth reading. A file that cannot be read is another matter.
    if (!(error instanceof SinterError) || error.file !== undefined) throw error;
  }
}

/** Leaves out the lines by which the engine hands values in and takes the functions out. */
const withoutWrapper = ({ stage, title, source }: Listing): string =>
  `// ---- ${stage}: ${title} ----\n${source.replace(/^const \[[^\]]*\] = bindings;\n|^return \{[^}]*\};?\s*$/gm, "").trim()}`;

const usesColour = (): boolean => process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";

export async function codegen(sql: string | undefined, flags: QueryFlags & { readonly stage?: string }): Promise<void> {
  if (flags.engine === "interpreted") throw invalidUsage("The interpreter runs no generated code. Leave out --engine.");
  const { parsed, options, files } = await openInput(sql, flags, false);
  const query = new OpenQuery(parsed, options);
  const listings = await query.attempt(async (plan) => {
    if (files.length === plan.compilation.tables.length) await runFirstBatches(plan, query.sources);
    return plan.listings();
  });
  const chosen = listings.filter(({ stage }) => stage === (flags.stage ?? stage));
  const none = `// This query needs no generated code${flags.stage ? ` in the stage ${flags.stage}` : ""}.`;
  // Several kernels take the same constants from the scratch memory, and those are shown once.
  const shown = new Set<string>();
  const once = (line: string): string => {
    if (shown.has(line)) return "";
    shown.add(line);
    return line;
  };
  const code = printableLines(
    chosen
      .map(withoutWrapper)
      .join("\n\n")
      .replace(/^const .*\n/gm, once) || none,
  );
  await printLines([usesColour() ? (await import("./highlight.js")).highlight(code) : code]);
}
