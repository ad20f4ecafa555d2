import { quoted, SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import { BIGINT, type DataType, type Field, INT, inZone, isTime, VOID } from "../../runtime/types.js";
import { fromJavaScript, typeOfJavaScript } from "../../runtime/values/javascript.js";
import { parseTimestamp, placerOf } from "../../runtime/values/parse-time.js";
import type { Finding } from "../../runtime/warnings.js";
import { literal } from "../expressions/build.js";
import { type Attribute, type Expression, node } from "../expressions/expression.js";
import { ExpressionIds } from "../expressions/identity.js";
import type { Catalog } from "../functions/catalog.js";
import type { CallSite, Context, Order, Setting, SpellingTraits } from "../functions/declaration.js";
import type { Syntax } from "../parser/syntax.js";
import { Spellings } from "./spellings.js";

export type Parameters = Readonly<Record<string, unknown>> | readonly unknown[];

/** What the analyzer knows of a table. */
export interface TableSchema {
  readonly name: string;
  readonly fields: readonly Field[];
  /** About how many rows it has, if that is known. */
  readonly rows?: number | undefined;
  /** Whether it is sure to be readable more than once. */
  readonly isRepeatable?: boolean | undefined;
  /** Whether the plan is for a state, which is updated with this table's rows. */
  readonly isFed?: boolean | undefined;
}

/** The tables that a query reads. */
export type TableCatalog = readonly TableSchema[];

export interface AnalyzerOptions extends Setting {
  readonly catalog: Catalog;
  readonly params: Parameters | undefined;
  readonly tables: TableCatalog;
}

/** A whole number is an int or a bigint, as it would be if it were written into the query. */
export function javaScriptLiteral(value: unknown, span?: Span): Expression {
  if (value === null) return literal(null, VOID);
  const isWhole = Number.isSafeInteger(value) && !Object.is(value, -0);
  const type = isWhole ? (((value as number) | 0) === value ? INT : BIGINT) : typeOfJavaScript(value);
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
  /** What each column of a subquery holds, by its id. */
  readonly definitions = new Map<number, Expression>();
  /** The ids of the attributes that stand for values of an enclosing query's row. */
  readonly parameters = new Set<number>();
  /** For each subquery, the outer columns that it names. */
  readonly outerNames = new Map<Syntax, readonly string[]>();
  readonly findings: Finding[] = [];
  readonly orderedAsText = new Map<number, Finding>();
  /** The field that each column of a scan reads, by its id. */
  readonly fields = new Map<number, Field>();
  readonly spellings: Spellings = new Spellings(this);
  #attributeCount = 0;

  constructor(readonly options: AnalyzerOptions) {}

  /** The context in which to build the expression at this span. */
  context(span: Span | undefined, mode = this.options.mode): Context {
    return { mode, zone: this.options.zone, span };
  }

  /** The expression, or what it holds if it is a column of a subquery. */
  definitionOf(expression: Expression): Expression {
    const defined = expression.kind === "attribute" && this.definitions.get(expression.id);
    return defined ? this.definitionOf(defined) : expression;
  }

  /**
   * To be called for each value that the query puts in order. Gives the order of its spelling (see spellings.ts), if it
   * has one. Any other string column is noted in `orderedAsText`.
   */
  readonly orderOf = (value: Expression): Order | undefined => {
    const order = this.spellings.orderOf(value);
    const column = this.definitionOf(value);
    if (!order && column.kind === "attribute" && column.type.kind === "string") {
      const reason =
        `Column ${quoted(column.name)} holds numbers as text, so 9 comes after 10. ` +
        "Cast it to a number or declare its type. To keep the order of text, write concat(column).";
      this.orderedAsText.set(column.id, { code: "NUMBERS_ORDERED_AS_TEXT", reason, span: this.spans.get(value) });
    }
    return order;
  };

  readonly sortKey = (value: Expression): Expression => this.orderOf(value)?.key(value) ?? value;

  /** Binds a call to its arguments. An argument with a spelling is parsed first, where the call needs its value. */
  bind<Bound extends Expression | { readonly inputs: readonly Expression[] }>(
    site: CallSite,
    traits: SpellingTraits,
    bind: (args: readonly Expression[]) => Bound,
  ): Bound {
    return this.spellings.bind(site, traits, bind);
  }

  attribute(name: string, { type, nullable }: { readonly type: DataType; readonly nullable: boolean }): Attribute {
    return node({ kind: "attribute", id: this.#attributeCount++, name, type, nullable, args: [] });
  }

  literal({ value, type, timeText }: Syntax & { readonly kind: "literal" }): Expression {
    const zoned = inZone(type, this.options.zone);
    return literal(timeText && isTime(zoned) ? parseTimestamp(timeText, placerOf(zoned)) : value, type);
  }

  /** The parameter's value as a literal, or for an array a literal for each element. */
  parameter({ name, span }: Syntax & { readonly kind: "parameter" }): Expression | Expression[] {
    const { params = {} } = this.options;
    const value = Object.hasOwn(params, name) ? (params as Record<string, unknown>)[name] : undefined;
    if (Array.isArray(value)) return value.map((element) => javaScriptLiteral(element, span));
    if (value !== undefined) return javaScriptLiteral(value, span);
    const wanted =
      typeof name === "number" ? `an array with at least ${name + 1} values` : `an object with the key ${quoted(name)}`;
    throw new SinterError("UNBOUND_SQL_PARAMETER", `This parameter has no value. Pass params as ${wanted}.`, { span });
  }
}
