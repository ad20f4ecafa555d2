import type { PhysicalPlan } from "../../catalyst/plans/physical.js";
import { uniqueNames } from "../../runtime/results/result.js";
import { type DataType, isNumeric } from "../../runtime/types.js";
import { stringSource } from "../estree.js";

function javaScriptType(type: DataType, useBigint: boolean): string {
  const { kind } = type;
  if (kind === "array") return `(${javaScriptType(type.element, useBigint)} | null)[]`;
  if (kind === "date" || kind === "timestamp") return "Date";
  if (kind === "decimal" || kind === "string" || kind === "timestamp_ntz") return "string";
  if (kind === "bigint" && useBigint) return "bigint";
  return isNumeric(type) ? "number" : kind === "boolean" ? kind : "null";
}

/** The .d.ts of a standalone module. */
export function generateDeclarations({ source, fields }: PhysicalPlan, useBigint: boolean): string {
  const names = uniqueNames(fields);
  const members = fields.map(
    ({ type, nullable }, at) =>
      `  ${stringSource(names[at])}: ${javaScriptType(type, useBigint)}${nullable ? " | null" : ""};\n`,
  );
  const parameter = source.kind === "table" ? `tables: { readonly ${stringSource(source.name)}: Table }` : "";
  return `// Made by sinter compile.
import type { Result, State, Table } from "sinter/runtime";

export interface Row {
${members.join("")}}

export function run(${parameter}): Result<Row>;
export function createState(): State<Row>;
`;
}
