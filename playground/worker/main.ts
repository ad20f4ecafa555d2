// The worker: answers the newest request a step at a time, and drops it as soon as there is a newer one.
import { compile, type Plan, SinterError } from "../../src/index.js";
import type { Answer, EditorName, Regression, Reply, Request, Source } from "../messages.js";
import { readAggregates } from "./aggregates.js";
import { previewOf } from "./preview.js";
import { problemOf } from "./problems.js";
import { regressionOf } from "./regression.js";
import { type LoadedTable, loadTable, MEMORY_LIMIT } from "./tables.js";
import { timeEngines } from "./timing.js";

let newestId = 0;
let kept: { readonly id: string; readonly table: Promise<LoadedTable> } | undefined;

function tableOf(source: Source): Promise<LoadedTable> {
  if (kept?.id !== source.id) kept = { id: source.id, table: loadTable(source) };
  return kept.table;
}

/** The chart needs more memory than the result. A query is not wrong because its chart cannot be had. */
function chartOf(plan: Plan, table: LoadedTable): Regression | undefined {
  try {
    return regressionOf(plan, table);
  } catch (error) {
    if (error instanceof SinterError) return undefined;
    throw error;
  }
}

async function* answers(request: Request): AsyncGenerator<Answer | undefined> {
  let suspects: EditorName[] = [];
  try {
    yield { kind: "accepted" };
    const table = await tableOf(request.source);
    yield { kind: "table", table: table.summary };

    suspects = ["aggregates"];
    const options = { tables: table.tables, aggregates: readAggregates(request.aggregates), memoryLimit: MEMORY_LIMIT };
    suspects = ["query", "aggregates"];
    const plan = compile(request.query, options);
    yield { kind: "plan", explanation: plan.explain({ rules: true }), code: plan.source };
    // After a run, the source is the code that was specialised for these columns.
    const result = plan.run(table.tables);
    const warnings = [...Object.values(table.tables), result].flatMap((rows) => rows.warnings);
    yield { kind: "result", preview: previewOf(result), warnings, code: plan.source };
    yield { kind: "regression", regression: chartOf(plan, table) };

    const interpreted = compile(request.query, { ...options, engine: "interpreted" });
    const timing = yield* timeEngines(plan.engine === "compiled" ? [plan, interpreted] : [interpreted], table);
    yield { kind: "timing", timing };
  } catch (error) {
    yield { kind: "problem", problem: problemOf(error, request, suspects) };
  }
}

addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  newestId = request.id;
  for await (const answer of answers(request)) {
    if (answer) postMessage({ id: request.id, answer } satisfies Reply);
    await new Promise((resolve) => setTimeout(resolve));
    if (request.id !== newestId) break;
  }
});
