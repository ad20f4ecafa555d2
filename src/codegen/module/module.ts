import { type Linker, link } from "../../catalyst/planner/link.js";
import type { KernelPlan } from "../../catalyst/plans/kernels.js";
import type { PhysicalPlan } from "../../catalyst/plans/physical.js";
import {
  type Codec,
  DECIMAL_CODEC,
  FULL_CODEC,
  NUMBER_CODEC,
  SIMPLE_CODEC,
  TIME_CODEC,
  withDecimalNumbers,
} from "../../runtime/codec.js";
import { eitherTable, hashedTable, indexedTable, type TableMaker } from "../../runtime/groups/choice.js";
import { mergedSets } from "../../runtime/groups/grouping-sets.js";
import type { Program, StateIdentity } from "../../runtime/program.js";
import { CONTRACT, fitFor } from "../../runtime/standalone.js";
import { type DataType, isIntegral, needsNoZone } from "../../runtime/types.js";
import { isSimple } from "../../runtime/values/simple.js";
import { columnsRead, generateKernel } from "../generate.js";
import type { ColumnLayout } from "../layout.js";
import { STAGE_OF } from "../readable/listings.js";
import { READABLE } from "../readable/style.js";
import { DataPrinter, Source } from "./data.js";
import type { ResultOptions } from "./declarations.js";

/** A module's first statement. `sinter compile --bundle` replaces it with the runtime itself. */
export const RUNTIME_IMPORT = 'import * as runtime from "sinter/runtime";';

/** The code for the columns as `fitFor` makes them. */
function variantSource(printer: DataPrinter, plan: KernelPlan, hasNulls: boolean, mayLackBitmap = false): string {
  const layout = columnsRead(plan).map(({ id, type }): [number, ColumnLayout] => [
    id,
    // "Array" stands for any class of array, with or without bigints.
    { encoding: type.kind === "string" ? "dictionary" : "plain", array: "Array", hasNulls, mayLackBitmap },
  ]);
  const { source, bindings } = generateKernel(plan, new Map(layout), READABLE);
  return `\n  ((bindings) => {\n${source.replace(/^/gm, "    ")}\n  })(${printer.print(bindings)}),`;
}

function kernelSource(printer: DataPrinter, plan: KernelPlan): string {
  const read = columnsRead(plan);
  const fits = printer.print(read.map(({ id, type }) => [id, fitFor(type)]));
  // Most kernels have one text for columns with and without NULLs. An ungrouped loop reads its bitmaps a word at a
  // time, so it needs a text for each case.
  if (plan.kind !== "ungrouped") return `runtime.fittedKernel(${fits},${variantSource(printer, plan, true, true)}\n)`;
  const variants = (read.length === 0 ? [true] : [false, true]).map((hasNulls) =>
    variantSource(printer, plan, hasNulls),
  );
  return `runtime.moduleKernel(${fits}, [${variants.join("")}\n])`;
}

/** A module has indexed tables only for text, integers and booleans. */
function leastTables(types: readonly DataType[]): TableMaker {
  if (types.length === 1 && types[0].kind === "string") return indexedTable;
  const isCompact = (type: DataType): boolean => isIntegral(type) || type.kind === "string" || type.kind === "boolean";
  return types.every(isCompact) ? eitherTable : hashedTable;
}

/** The smallest codec for the plan's types. */
function leastCodec({ source, fields, steps }: PhysicalPlan): Codec {
  const hasObjects = steps.some(
    (step) => step.kind === "aggregate" && step.main.slots.some(({ slot }) => slot.type.kind === "object"),
  );
  const readsText = source.attributes.some(({ type }) => type.kind === "string");
  const read = source.kind === "table" ? source.attributes.map(({ id }) => source.fields[id]) : source.attributes;
  const types = [...read, ...fields].map(({ type }) => type);
  const kinds = types.flatMap((type) => (isSimple(type) ? [] : type.kind));
  if (hasObjects || !types.every(needsNoZone) || (readsText && kinds.length > 0)) return FULL_CODEC;
  if (kinds.length === 0) return readsText ? SIMPLE_CODEC : NUMBER_CODEC;
  if (kinds.every((kind) => kind === "decimal")) return DECIMAL_CODEC;
  return kinds.every((kind) => kind === "date" || kind === "timestamp") ? TIME_CODEC : FULL_CODEC;
}

/** An ES module that runs the plan with no compiler and no `new Function`. */
export function generateModule(
  physical: PhysicalPlan,
  identity: StateIdentity,
  { decimals, ...settings }: Pick<Program, "bigint" | "memoryLimit"> & ResultOptions,
): string {
  const printer = new DataPrinter();
  const kernels: string[] = [];
  const linker: Linker = {
    isStandalone: true,
    tablesFor: leastTables,
    mergedSets,
    kernel(makePlan) {
      const plan = makePlan();
      const name = `${STAGE_OF[plan.kind]}${kernels.length + 1}`;
      kernels.push(`const ${name} = ${kernelSource(printer, plan)};`);
      return new Source(() => name) as never;
    },
    make: (maker, ...args) =>
      new Source(() => `${printer.print(maker)}(${args.map(printer.print).join(", ")})`) as never,
  };
  const least = leastCodec(physical);
  const codec = decimals === "number" ? linker.make(withDecimalNumbers, least) : least;
  const parts = { ...link(linker, physical), codec, ...settings };
  const program = Object.entries(parts).map(([name, part]) => `  ${name}: ${printer.print(part)},\n`);
  // Written as data, the origin compresses together with the program's own fields.
  const origin = new Source(() => `JSON.stringify(${printer.print(JSON.parse(identity.origin))})`);
  const savedAs = { ...identity, origin };
  const exports = [
    "export const run = (tables) => runtime.runModule(program, tables);",
    "export const runAsync = (tables, options) => runtime.runModuleAsync(program, tables, options);",
    `export const createState = () => runtime.openState(${parts.partial ? "program" : "runtime.requireSplit(program)"}, ${printer.print(savedAs)});`,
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
