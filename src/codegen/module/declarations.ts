import { uniqueNames } from "../../runtime/results/result.js";
import type { Field } from "../../runtime/types.js";
import { type DataType, isNumeric } from "../../runtime/types.js";
import { stringSource } from "../estree.js";

export interface ResultOptions {
  readonly bigint: boolean;
  readonly decimals: "string" | "number";
}

function javaScriptType(type: DataType, options: ResultOptions): string {
  const { kind } = type;
  if (kind === "array") return `(${javaScriptType(type.element, options)} | null)[]`;
  if (kind === "date" || kind === "timestamp") return "Date";
  if (kind === "decimal") return options.decimals;
  if (kind === "string" || kind === "timestamp_ntz") return "string";
  if (kind === "bigint" && options.bigint) return "bigint";
  return isNumeric(type) ? "number" : kind === "boolean" ? kind : "null";
}

/** The .d.ts of a standalone module. */
export function generateDeclarations(
  fields: readonly Field[],
  read: readonly string[],
  options: ResultOptions,
): string {
  const names = uniqueNames(fields);
  const members = fields.map(
    ({ type, nullable }, at) =>
      `  ${stringSource(names[at])}: ${javaScriptType(type, options)}${nullable ? " | null" : ""};\n`,
  );
  const tables = (type: string): string =>
    read.length > 0
      ? `tables: { ${read.map((name) => `readonly ${stringSource(name)}: ${type}`).join("; ")} }`
      : "tables?: undefined";
  const others = read.slice(1).map((name) => `readonly ${stringSource(name)}: Table`);
  const bound = others.length > 0 ? `options: { readonly tables: { ${others.join("; ")} } }` : "";
  return `// Made by sinter compile.
import type { AsyncTable, ModuleRunOptions, Result, State, Table } from "sinter/runtime/v3";

export interface Row {
${members.join("")}}

export function run(${tables("Table")}): Result<Row>;
export function runAsync(${tables("AsyncTable")}, options?: ModuleRunOptions): Promise<Result<Row>>;
export function stream(${tables("AsyncTable")}, options?: ModuleRunOptions): AsyncGenerator<Result<Row>>;
export function createState(${bound}): State<Row>;
`;
}
