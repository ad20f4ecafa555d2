import type { Linker } from "../catalyst/planner/link.js";
import { scanHints } from "../catalyst/planner/scan.js";
import type { PhysicalPlan } from "../catalyst/plans/physical.js";
import { type Listing, listingsOf } from "../codegen/readable/listings.js";
import { FULL_CODEC } from "../runtime/codec.js";
import type { StateIdentity, StateProgram } from "../runtime/program.js";
import type { AnyRow, Result, ResultField } from "../runtime/results/result.js";
import { requireSplit, State } from "../runtime/state/state.js";
import type { ScanHints } from "../runtime/tables/request.js";
import type { AsyncTable, Table } from "../runtime/tables/table.js";
import { typeName } from "../runtime/types.js";
import type { Compilation } from "./compilation.js";
import { type Executable, execute } from "./executable.js";
import { type ExplainOptions, explainSections, printSections } from "./explain.js";
import { identityOf } from "./identity.js";
import { type RunOptions, runAsync } from "./run-async.js";

/** Kept by physical plan, since several `Plan`s may share one, and the hints' generated code is worth keeping. */
const knownHints = /* @__PURE__ */ new WeakMap<PhysicalPlan, ScanHints>();

/** A compiled query. It can run any number of times, on any tables that have its columns. */
export class Plan<Row extends object = AnyRow> {
  /** The result's columns. */
  readonly schema: readonly ResultField[];
  readonly engine: "compiled" | "interpreted";
  /** @internal */
  readonly compilation: Compilation;
  /** @internal */
  readonly program: StateProgram;
  private readonly kernels: Executable["kernels"];
  private readonly linker: Linker;
  private identity: StateIdentity | undefined;

  /** @internal */
  constructor({ compilation, engine, program, kernels, linker }: Executable) {
    this.schema = program.fields.map(({ name, type, nullable }) => ({ name, type: typeName(type), nullable }));
    this.engine = engine;
    this.compilation = compilation;
    this.program = { ...program, codec: { ...FULL_CODEC, ...program.codec } };
    this.kernels = kernels;
    this.linker = linker;
  }

  /** Computes the whole result before it returns. */
  run(tables?: Readonly<Record<string, Table>>): Result<Row> {
    return execute(this, tables) as Result<Row>;
  }

  /** As `run`, but also for files, streams and async iterables. */
  runAsync(tables?: Readonly<Record<string, AsyncTable>>, options?: RunOptions): Promise<Result<Row>> {
    return runAsync(this as Plan, tables, options) as Promise<Result<Row>>;
  }

  /** An empty state, for aggregating in parts. */
  createState(): State<Row> {
    this.identity ??= identityOf(this.compilation);
    return new State(requireSplit(this.program), this.identity);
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

  /** @internal What the plan tells a file of its needs. Without the optimizer it tells nothing. */
  hints(): ScanHints | undefined {
    const { physical, settings } = this.compilation;
    if (settings.optimize && !knownHints.has(physical)) knownHints.set(physical, scanHints(this.linker, physical));
    return knownHints.get(physical);
  }

  /** @internal */
  listings(): Listing[] {
    return listingsOf(this.kernels);
  }
}
