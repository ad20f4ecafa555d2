import { type Linker, link } from "../../catalyst/planner/link.js";
import type { KernelPlan } from "../../catalyst/plans/kernels.js";
import type { PhysicalPlan } from "../../catalyst/plans/physical.js";
import { FULL_CODEC, NUMBER_CODEC, SIMPLE_CODEC } from "../../runtime/codec.js";
import type { Program, StateIdentity } from "../../runtime/program.js";
import { CONTRACT, fitFor } from "../../runtime/standalone.js";
import { isSimple } from "../../runtime/values/simple.js";
import { columnsRead, generateKernel, STAGE_OF } from "../generate.js";
import { type ColumnLayout, usualLayout } from "../layout.js";
import { DataPrinter, Source } from "./data.js";

/** A module's first statement. `sinter compile --bundle` replaces it with the runtime itself. */
export const RUNTIME_IMPORT = 'import * as runtime from "sinter/runtime";';

/** The code for each of the layouts that `moduleKernel` fits batches to. */
function kernelSource(printer: DataPrinter, plan: KernelPlan): string {
  const read = columnsRead(plan);
  // The passes of a grouped update wait on memory, not on tests of bitmaps, so one variant serves them.
  const variants = (read.length === 0 || plan.kind === "grouped" ? [true] : [false, true]).map((hasNulls) => {
    const layout = read.map(({ id, type }): [number, ColumnLayout] => {
      if (type.kind === "string") return [id, { encoding: "dictionary", hasNulls, array: "Int32Array" }];
      // Only the fused loop depends on the class of array. The others must also take bigints.
      return [
        id,
        plan.kind === "fused"
          ? usualLayout({ type, nullable: hasNulls })
          : { encoding: "plain", hasNulls, array: "Array" },
      ];
    });
    const { source, bindings } = generateKernel(plan, [], new Map(layout));
    return `  ((bindings) => {\n${source.replace(/^/gm, "    ")}\n  })(${printer.print(bindings)}),\n`;
  });
  return `runtime.moduleKernel(${printer.print(read.map(({ id, type }) => [id, fitFor(type)]))}, [\n${variants.join("")}]${plan.kind === "fused" ? ", true" : ""})`;
}

const stateIsPlain = ({ steps }: PhysicalPlan): boolean =>
  steps.every((step) => step.kind !== "aggregate" || step.main.slots.every(({ slot }) => slot.type.kind !== "object"));

/** An ES module that runs the plan with no compiler and no `new Function`. */
export function generateModule(
  physical: PhysicalPlan,
  identity: StateIdentity,
  settings: Pick<Program, "bigint" | "memoryLimit">,
): string {
  const printer = new DataPrinter();
  const kernels: string[] = [];
  const linker: Linker = {
    isStandalone: true,
    kernel(makePlan) {
      const plan = makePlan();
      const name = `${STAGE_OF[plan.kind]}${kernels.length + 1}`;
      kernels.push(`const ${name} = ${kernelSource(printer, plan)};`);
      return new Source(() => name) as never;
    },
    make: (maker, ...args) =>
      new Source(() => `${printer.print(maker)}(${args.map(printer.print).join(", ")})`) as never,
  };
  const linked = link(linker, physical);
  const { source, fields } = physical;
  const isPlain = [...source.attributes, ...fields].every(({ type }) => isSimple(type)) && stateIsPlain(physical);
  const parts = {
    ...linked,
    codec: !isPlain
      ? FULL_CODEC
      : source.attributes.some(({ type }) => type.kind === "string")
        ? SIMPLE_CODEC
        : NUMBER_CODEC,
    ...settings,
  };
  const program = Object.entries(parts).map(([name, part]) => `  ${name}: ${printer.print(part)},\n`);
  const exports = [
    "export const run = (tables) => runtime.runModule(program, tables);",
    `export const createState = () => runtime.openState(program, ${printer.print(identity)});`,
  ].join("\n");
  const sections = [
    `// Made by sinter compile.\n${RUNTIME_IMPORT}\nruntime.requireContract(${CONTRACT});`,
    ...printer.declarations(),
    ...kernels,
    `const program = {\n${program.join("")}};`,
    exports,
  ];
  return `${sections.join("\n\n")}\n`;
}
