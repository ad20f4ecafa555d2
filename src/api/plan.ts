import { type Linker, link } from "../catalyst/planner/link.js";
import type { KernelPlan } from "../catalyst/plans/kernels.js";
import { CompiledKernel, canGenerateCode, type Listing } from "../codegen/engine.js";
import { interpretedKernel } from "../interpreter/engine.js";
import { SinterError } from "../runtime/errors.js";
import type { Kernel } from "../runtime/kernels.js";
import type { Program, StateIdentity } from "../runtime/program.js";
import type { Result, ResultField } from "../runtime/results/result.js";
import { runProgram } from "../runtime/run.js";
import { State } from "../runtime/state/state.js";
import type { AsyncTable, Table } from "../runtime/tables/table.js";
import { typeName } from "../runtime/types.js";
import { type Compilation, withinStack } from "./compilation.js";
import { type ExplainOptions, explainSections, printSections } from "./explain.js";
import { identityOf } from "./identity.js";
import { type RunOptions, runAsync } from "./run-async.js";

/** A compiled query. It can run any number of times, on any tables that have its columns. */
export class Plan {
  /** The result's columns. */
  readonly schema: readonly ResultField[];
  readonly engine: "compiled" | "interpreted";
  /** @internal */
  readonly compilation: Compilation;
  /** @internal */
  readonly program: Program;
  private readonly kernels: CompiledKernel<unknown>[] = [];

  /** @internal */
  constructor(compilation: Compilation) {
    const { physical, settings } = compilation;
    if (settings.engine === "compiled" && !canGenerateCode()) {
      const message =
        "This host forbids new Function. Leave the option engine unset to interpret, or ship a standalone module.";
      throw new SinterError("CODEGEN_UNAVAILABLE", message);
    }
    this.compilation = compilation;
    this.engine = settings.engine ?? (canGenerateCode() ? "compiled" : "interpreted");
    this.schema = physical.fields.map(({ name, type, nullable }) => ({ name, type: typeName(type), nullable }));
    const linker: Linker = { kernel: (plan) => this.kernel(plan), make: (maker, ...args) => maker(...args) };
    let identity: StateIdentity | undefined;
    this.program = {
      ...link(linker, physical),
      identity: () => (identity ??= identityOf(compilation)),
      bigint: settings.bigint,
      memoryLimit: settings.memoryLimit,
    };
  }

  /** Computes the whole result before it returns. */
  run(tables?: Readonly<Record<string, Table>>): Result {
    return withinStack(() => runProgram(this.program, tables));
  }

  /** As `run`, but also for files, streams and async iterables. */
  runAsync(tables?: Readonly<Record<string, AsyncTable>>, options?: RunOptions): Promise<Result> {
    return runAsync(this, tables, options);
  }

  /** An empty state, for aggregating in parts. */
  createState(): State {
    return new State(this.program);
  }

  /** The parsed, analyzed, optimized and physical plans. */
  explain(options?: ExplainOptions): string {
    return printSections(explainSections(this.compilation, options));
  }

  /** The generated JavaScript: for the layouts that the plan has run on, or before that for plain columns with NULLs. */
  get source(): string {
    return this.listings()
      .map(({ stage, source }) => `// ${stage}\n(bindings) => {\n${source.replace(/^/gm, "  ")}\n};`)
      .join("\n\n");
  }

  /** @internal */
  listings(): Listing[] {
    return this.kernels.flatMap((kernel) => kernel.listings());
  }

  private kernel<Functions>(plan: () => KernelPlan): Kernel<Functions> {
    const compiled = new CompiledKernel<Functions>(plan);
    this.kernels.push(compiled);
    return this.engine === "compiled" ? compiled.specialize : interpretedKernel(plan);
  }
}
