import type { Plan } from "../api/plan.js";
import { scan } from "../api/run-async.js";
import { withPlan } from "../api/sql.js";
import type { Listing } from "../codegen/readable/listings.js";
import { SinterError } from "../runtime/errors.js";
import { openSink } from "../runtime/program.js";
import { allSteps } from "../runtime/run.js";
import { beginRun } from "../runtime/steps/step.js";
import { invalidUsage, printableLines } from "./failure.js";
import type { QueryFlags } from "./flags.js";
import { openInput } from "./input.js";
import { printLines } from "./write.js";

/** Runs one batch, so that the listed code is that for the table's real layout of columns. */
async function runFirstBatch(plan: Plan, table: unknown): Promise<void> {
  const { program } = plan;
  const { sink, close } = openSink(program, allSteps(program), beginRun(program));
  for await (const batch of scan(plan, table, {})) {
    try {
      sink.push(batch);
      close();
    } catch (error) {
      // The code of a query that fails on these rows is still worth reading.
      if (!(error instanceof SinterError)) throw error;
    }
    return;
  }
}

/** Leaves out the lines by which the engine hands values in and takes the functions out. */
const withoutWrapper = ({ stage, title, source }: Listing): string =>
  `// ---- ${stage}: ${title} ----\n${source.replace(/^const \[[^\]]*\] = bindings;\n|^return \{[^}]*\};?\s*$/gm, "").trim()}`;

const usesColour = (): boolean => process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";

export async function codegen(sql: string | undefined, flags: QueryFlags & { readonly stage?: string }): Promise<void> {
  if (flags.engine === "interpreted") throw invalidUsage("The interpreter runs no generated code. Leave out --engine.");
  const { parsed, options, files } = await openInput(sql, flags, false);
  const listings = await withPlan(parsed, options, async (plan, table) => {
    if (files || !parsed.use) await runFirstBatch(plan, table);
    return plan.listings();
  });
  const chosen = listings.filter(({ stage }) => stage === (flags.stage ?? stage));
  const none = `// This query needs no generated code${flags.stage ? ` in the stage ${flags.stage}` : ""}.`;
  // Several kernels take the same constants from the scratch memory, and those are shown once.
  const shown = new Set<string>();
  const once = (line: string): string => (shown.size < shown.add(line).size ? line : "");
  const code = printableLines(
    chosen
      .map(withoutWrapper)
      .join("\n\n")
      .replace(/^const .*\n/gm, once) || none,
  );
  await printLines([usesColour() ? (await import("./highlight.js")).highlight(code) : code]);
}
