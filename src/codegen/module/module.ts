import { link } from "../../catalyst/planner/link.js";
import type { Linker } from "../../catalyst/planner/linker.js";
import type { KernelPlan } from "../../catalyst/plans/kernels.js";
import type { PhysicalPlan } from "../../catalyst/plans/physical.js";
import type { Program } from "../../runtime/execution/program.js";
import { fitFor } from "../../runtime/module-kernels.js";
import type { StateIdentity } from "../../runtime/state/state.js";
import { type DataType, isWide } from "../../runtime/types.js";
import { columnsRead, generateKernel } from "../generate.js";
import type { ColumnLayout } from "../layout.js";
import { usualLayout } from "../layout.js";
import { STAGE_OF } from "../readable/listings.js";
import { DataPrinter, Source } from "./data.js";
import type { ResultOptions } from "./declarations.js";

/** A module's first statement. `sinter compile --bundle` replaces it with the runtime itself. */
export const RUNTIME_IMPORT = 'import * as runtime from "sinter/runtime/v3";';

/**
 * "Array" stands for any class of array, with or without bigints. The fused loop reads copies, which have the usual class
 * whatever the column's.
 */
const arrayOf = ({ kind }: KernelPlan, type: DataType): string =>
  kind === "fused" && !isWide(type) ? usualLayout({ type, nullable: true }).array : "Array";

/** The code for the columns as `fitFor` makes them. */
function variantSource(printer: DataPrinter, plan: KernelPlan, hasNulls: boolean, mayLackBitmap = false): string {
  const layout = columnsRead(plan).map(({ index, type }): [number, ColumnLayout] => [
    index,
    { encoding: type.kind === "string" ? "dictionary" : "plain", array: arrayOf(plan, type), hasNulls, mayLackBitmap },
  ]);
  const { source, bindings } = generateKernel(plan, new Map(layout));
  return `\n  ((bindings) => {\n${source.replace(/^/gm, "    ")}\n  })(${printer.print(bindings)}),`;
}

function kernelSource(printer: DataPrinter, plan: KernelPlan): string {
  const read = columnsRead(plan);
  const fits = printer.print(read.map(({ index, type }) => [index, fitFor(type)]));
  // Most kernels have one text for columns with and without NULLs. An ungrouped loop reads its bitmaps a word at a
  // time, so it needs a text for each case.
  if (plan.kind !== "ungrouped") return `runtime.fittedKernel(${fits},${variantSource(printer, plan, true, true)}\n)`;
  const variants = (read.length === 0 ? [true] : [false, true]).map((hasNulls) =>
    variantSource(printer, plan, hasNulls),
  );
  return `runtime.moduleKernel(${fits}, [${variants.join("")}\n])`;
}

/** An ES module that runs the plan with no compiler and no `new Function`. */
export function generateModule(
  physical: PhysicalPlan,
  identity: StateIdentity,
  settings: Pick<Program, "bigint" | "memoryLimit" | "fedTable"> & ResultOptions,
): string {
  const printer = new DataPrinter();
  const kernels: string[] = [];
  const linker: Linker = {
    optional: () => undefined,
    kernel(makePlan) {
      const plan = makePlan();
      const name = `${STAGE_OF[plan.kind]}${kernels.length + 1}`;
      kernels.push(`const ${name} = ${kernelSource(printer, plan)};`);
      return new Source(() => name) as never;
    },
    make: (maker, ...args) =>
      new Source(() => `${printer.print(maker)}(${args.map(printer.print).join(", ")})`) as never,
  };
  const parts = { pipelines: link(linker, physical.pipelines), fields: physical.fields, ...settings };
  const program = Object.entries(parts).map(([name, part]) => `  ${name}: ${printer.print(part)},\n`);
  // Written as data, the origin compresses together with the program's own fields.
  const origin = new Source(() => `JSON.stringify(${printer.print(JSON.parse(identity.origin))})`);
  const savedAs = { ...identity, origin };
  const exports = [
    "export const run = (tables) => runtime.runProgram(program, tables);",
    "export const runAsync = (tables, options) => runtime.runProgramAsync(program, tables, options);",
    "export const stream = (tables, options) => runtime.streamProgram(program, tables, options);",
    `export const createState = (options) => runtime.openState(program, ${printer.print(savedAs)}, options);`,
  ].join("\n");
  const sections = [
    `// Made by sinter compile.\n${RUNTIME_IMPORT}`,
    ...printer.declarations(),
    ...kernels,
    `const program = {\n${program.join("")}};`,
    exports,
  ];
  return `${sections.join("\n\n")}\n`;
}
