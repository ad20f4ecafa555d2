import { tableUses } from "../catalyst/parser/table-uses.js";
import type { Output } from "../runtime/execution/collect.js";
import { collectWithRetries, openOutput } from "../runtime/execution/collect.js";
import { streamResults } from "../runtime/execution/stream.js";
import type { Result } from "../runtime/results/result.js";
import { type Sources, withRetries } from "../runtime/sources/source.js";
import type { Catalogued } from "./catalogue.js";
import { AsyncCatalogue } from "./catalogue.js";
import type { Parsed } from "./compilation.js";
import type { Plan } from "./plan.js";
import { cachedPlan } from "./plan-cache.js";
import type { RunOptions } from "./run-options.js";
import { driveOptions } from "./run-options.js";

/** A query with its tables, for an asynchronous run. It is planned anew for each try, as a file's columns may change. */
export class OpenQuery {
  readonly sources: Sources;
  readonly #catalogue: AsyncCatalogue;

  constructor(
    private readonly parsed: Parsed,
    private readonly options: Catalogued & RunOptions,
  ) {
    this.#catalogue = new AsyncCatalogue(tableUses(parsed.query), options);
    this.sources = this.#catalogue.sources;
  }

  /** The plan for the tables' columns as they are now known. */
  plan(): Promise<Plan> {
    return this.#catalogue.plan((tables) => cachedPlan({ ...this.parsed, tables }), this.options);
  }

  /** What `work` makes of the plan. It starts again whenever a file has wider types, or more columns, than it seemed. */
  attempt<Outcome>(work: (plan: Plan) => Promise<Outcome>): Promise<Outcome> {
    return withRetries(this.sources, async () => work(await this.plan()));
  }

  /** A run of the plan that has not begun. */
  output(plan: Plan, options: RunOptions = this.options): Output {
    return openOutput(plan.program, this.sources, driveOptions(plan, options));
  }

  result(): Promise<Result> {
    return collectWithRetries(this.sources, async () => this.output(await this.plan()));
  }

  stream(): AsyncGenerator<Result> {
    return streamResults(this.sources, async () => this.output(await this.plan()));
  }
}
