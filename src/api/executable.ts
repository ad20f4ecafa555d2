import { type Linker, link } from "../catalyst/planner/link.js";
import type { KernelPlan } from "../catalyst/plans/kernels.js";
import { CompiledKernel, canGenerateCode } from "../codegen/engine.js";
import { interpret, interpretedKernel } from "../interpreter/engine.js";
import { runCodec, withDecimalNumbers } from "../runtime/codec.js";
import { SinterError } from "../runtime/errors.js";
import type { Kernel } from "../runtime/kernels.js";
import type { Program } from "../runtime/program.js";
import type { Result } from "../runtime/results/result.js";
import { runProgram } from "../runtime/run.js";
import type { Table } from "../runtime/tables/table.js";
import { type Finding, type Warning, warningsOf } from "../runtime/warnings.js";
import { type Compilation, compileRequest, type Request } from "./compilation.js";

/** A compilation joined to an engine. `sql` needs no more, so its bundles leave out all else that a `Plan` can do. */
export interface Executable {
  readonly compilation: Compilation;
  readonly engine: "compiled" | "interpreted";
  readonly program: Program;
  readonly kernels: readonly CompiledKernel<unknown>[];
  readonly linker: Linker;
}

export function prepare(request: Request): Executable {
  const { settings, extras } = request;
  if (settings.engine === "compiled" && !canGenerateCode()) {
    const message =
      "This host forbids new Function. Leave the option engine unset to interpret, or ship a standalone module.";
    throw new SinterError("CODEGEN_UNAVAILABLE", message);
  }
  const compilation = compileRequest(request);
  const engine = settings.engine ?? (canGenerateCode() ? "compiled" : "interpreted");
  const kernels: CompiledKernel<unknown>[] = [];
  const linker: Linker = {
    shortcuts: extras?.shortcuts,
    withShortcuts: extras?.withShortcuts,
    mergedSets: extras?.mergedSets,
    kernel<Functions>(plan: () => KernelPlan): Kernel<Functions> {
      const compiled = new (extras?.LiftingKernel ?? CompiledKernel)<Functions>(plan, interpret);
      kernels.push(compiled);
      return engine === "compiled" ? compiled.specialize : interpretedKernel(plan);
    },
    make: (maker, ...args) => maker(...args),
  };
  const report = (findings: readonly Finding[]): Warning[] =>
    warningsOf([...compilation.analyzed.findings, ...findings], settings.strict);
  // A strict query fails before it reads a row, if its text is at fault.
  report([]);
  const codec = runCodec(extras?.shortcuts.readChunkAsBytes);
  const program = {
    report,
    ...link(linker, compilation.physical),
    codec: settings.decimals === "number" ? withDecimalNumbers(codec) : codec,
    bigint: settings.bigint,
    memoryLimit: settings.memoryLimit,
    thresholds: settings.thresholds,
  };
  return { compilation, engine, program, kernels, linker };
}

export function execute(
  { program, compilation }: Pick<Executable, "program" | "compilation">,
  tables?: Readonly<Record<string, Table>>,
): Result {
  const result = runProgram(program, tables);
  compilation.extras?.keepShapes();
  return result;
}
