import { quoted, SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import { BIGINT, type DataType, type Field, INT, VOID } from "../../runtime/types.js";
import { fromJavaScript } from "../../runtime/values/javascript.js";
import { typeOfJavaScript } from "../../runtime/values/simple.js";
import { literal } from "../expressions/build.js";
import { type Attribute, type Expression, node } from "../expressions/expression.js";
import { ExpressionIds } from "../expressions/identity.js";
import type { Catalog } from "../functions/catalog.js";
import type { Mode } from "../functions/declaration.js";
import type { TableReference } from "../parser/inspect.js";

export type Parameters = Readonly<Record<string, unknown>> | readonly unknown[];

export interface AnalyzerOptions {
  readonly mode: Mode;
  readonly catalog: Catalog;
  readonly params: Parameters | undefined;
  /** Throws if there is no such table. */
  readonly fieldsOf: (table: TableReference) => readonly Field[];
}

/** A whole number is an int or a bigint, as it would be if it were written into the query. */
export function javaScriptLiteral(value: unknown, span?: Span): Expression {
  if (value === null) return literal(null, VOID);
  const isWhole = Number.isSafeInteger(value) && !Object.is(value, -0);
  const type = isWhole ? (Math.abs(value as number) < 2 ** 31 ? INT : BIGINT) : typeOfJavaScript(value);
  const converted = fromJavaScript(value, type);
  if (converted !== null) return literal(converted, type);
  throw new SinterError(
    "INVALID_SQL_ARG",
    "A value in a query must be a number, a 64-bit bigint, a string, a boolean, a valid Date or null.",
    { span },
  );
}

/** What the parts of the analyzer share while they work on one query. */
export class Analysis {
  readonly ids = new ExpressionIds();
  /** Where each use of a column stands, for errors that are found later. */
  readonly spans = new Map<Expression, Span | undefined>();
  /** Equal calls of an aggregate or a window function are bound once, and so are equal as expressions. */
  readonly boundCalls = new Map<string, unknown>();
  #attributeCount = 0;

  constructor(readonly options: AnalyzerOptions) {}

  attribute(name: string, { type, nullable }: { readonly type: DataType; readonly nullable: boolean }): Attribute {
    return node({ kind: "attribute", id: this.#attributeCount++, name, type, nullable, args: [] });
  }

  parameter(name: string | number, span: Span | undefined): Expression {
    const { params = {} } = this.options;
    const value = Object.hasOwn(params, name) ? (params as Record<string, unknown>)[name] : undefined;
    if (value !== undefined) return javaScriptLiteral(value, span);
    const wanted =
      typeof name === "number" ? `an array with at least ${name + 1} values` : `an object with the key ${quoted(name)}`;
    throw new SinterError("UNBOUND_SQL_PARAMETER", `This parameter has no value. Pass params as ${wanted}.`, { span });
  }
}
