import { link } from "../catalyst/planner/link.js";
import type { Linker } from "../catalyst/planner/linker.js";
import type { KernelPlan } from "../catalyst/plans/kernels.js";
import { CompiledKernel, canGenerateCode } from "../codegen/engine.js";
import type { Listing } from "../codegen/readable/listings.js";
import { listingsOf } from "../codegen/readable/listings.js";
import { interpret, interpretedKernel } from "../interpreter/engine.js";
import { SinterError } from "../runtime/errors.js";
import { runProgram, runProgramAsync, streamProgram } from "../runtime/execution/entries.js";
import type { Program } from "../runtime/execution/program.js";
import type { Kernel } from "../runtime/kernels.js";
import type { AnyRow, Result, ResultField } from "../runtime/results/result.js";
import { unboundTable } from "../runtime/state/fed-table.js";
import type { StateIdentity, StateOptions } from "../runtime/state/state.js";
import { State } from "../runtime/state/state.js";
import type { AsyncTable, Table } from "../runtime/tables/table.js";
import { typeName } from "../runtime/types.js";
import { warningsOf } from "../runtime/warnings.js";
import type { Compilation, PlanRequest } from "./compilation.js";
import { compileRequest, feeding } from "./compilation.js";
import type { ExplainOptions } from "./explain.js";
import { explainSections, printSections } from "./explain.js";
import { identityOf } from "./identity.js";
import type { Settings } from "./options.js";
import type { RunOptions } from "./run-options.js";
import { driveOptions } from "./run-options.js";

function chooseEngine({ engine }: Settings): Plan["engine"] {
  if (engine === "interpreted") return engine;
  if (canGenerateCode()) return "compiled";
  if (engine === undefined) return "interpreted";
  const message =
    "This host forbids new Function. Leave the option engine unset to interpret, or ship a standalone module.";
  throw new SinterError("CODEGEN_UNAVAILABLE", message);
}

/** A compiled query. It can run any number of times, on any tables that have its columns. */
export class Plan<Row extends object = AnyRow> {
  /** The result's columns. */
  readonly schema: readonly ResultField[];
  readonly engine: "compiled" | "interpreted";
  /** @internal */
  readonly compilation: Compilation;
  /** @internal */
  readonly program: Program;
  private readonly kernels: CompiledKernel<unknown>[] = [];
  private identity: StateIdentity | undefined;
  private readonly statePlans = new Map<string | undefined, Plan<Row>>();

  /** @internal */
  constructor(request: PlanRequest) {
    const { bigint, decimals, memoryLimit, thresholds, strict } = request.settings;
    this.engine = chooseEngine(request.settings);
    this.compilation = compileRequest(request);
    const { physical, analyzed } = this.compilation;
    const { fields } = physical;
    const { findings } = analyzed;
    // A strict query fails before it reads a row, if its text is at fault.
    warningsOf(findings, strict);

    const linker: Linker = {
      kernel: (plan) => this.kernel(plan),
      make: (maker, ...args) => maker(...args),
      optional: (part) => part(),
    };
    const pipelines = link(linker, physical.pipelines);
    const fedTable = request.tables.find(({ isFed }) => isFed)?.name;
    this.program = { pipelines, fedTable, fields, bigint, decimals, memoryLimit, thresholds, findings, strict };
    this.schema = fields.map(({ name, type, nullable }) => ({ name, type: typeName(type), nullable }));
  }

  /** Computes the whole result before it returns. */
  run(tables?: Readonly<Record<string, Table>>): Result<Row> {
    return runProgram(this.program, tables) as Result<Row>;
  }

  /** As `run`, but also for files, streams and async iterables. */
  async runAsync(tables?: Readonly<Record<string, AsyncTable>>, options: RunOptions = {}): Promise<Result<Row>> {
    return runProgramAsync(this.program, tables, driveOptions(this, options)) as Promise<Result<Row>>;
  }

  /** As `runAsync`, but gives the rows as they come, in results of bounded size. Leaving the loop stops the run. */
  async *stream(tables?: Readonly<Record<string, AsyncTable>>, options: RunOptions = {}): AsyncGenerator<Result<Row>> {
    yield* streamProgram(this.program, tables, driveOptions(this, options)) as AsyncGenerator<Result<Row>>;
  }

  /** An empty state, for aggregating in parts. Of several tables, all but the one that updates it are given here. */
  createState(options: StateOptions = {}): State<Row> {
    const names = this.compilation.tables.map(({ name }) => name);
    return this.feeding(unboundTable(names, options.tables)).unboundState().bind(options.tables);
  }

  /** @internal The plan for a state that is updated with this table. It keeps every group, and streams that table. */
  feeding(table: string | undefined): Plan<Row> {
    const plan = this.statePlans.get(table) ?? new Plan<Row>(feeding(this.compilation, table));
    this.statePlans.set(table, plan);
    return plan;
  }

  /** @internal For a plan from `feeding`. */
  unboundState(): State<Row> {
    this.identity ??= identityOf(this.compilation);
    return new State(this.program, this.identity);
  }

  /** The parsed, analyzed, optimized and physical plans. */
  explain(options?: ExplainOptions): string {
    return printSections(explainSections(this.compilation, options));
  }

  /**
   * The generated JavaScript: for the layouts that the plan has run on, or before that for plain columns with NULLs.
   */
  get source(): string {
    return this.listings()
      .map(({ stage, title, source }) => `// ${stage}: ${title}\n(bindings) => {\n${source.replace(/^/gm, "  ")}\n};`)
      .join("\n\n");
  }

  /** @internal */
  listings(): Listing[] {
    return listingsOf(this.kernels);
  }

  /** An interpreted plan can show its code too, so each kernel is compiled, if only on demand. */
  private kernel<Functions>(plan: () => KernelPlan): Kernel<Functions> {
    const compiled = new CompiledKernel<Functions>(plan, interpret);
    this.kernels.push(compiled);
    return this.engine === "compiled" ? compiled.specialize : interpretedKernel(plan);
  }
}
