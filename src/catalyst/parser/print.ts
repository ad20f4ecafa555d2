// Parsed syntax as text: for the names of result columns, and for `explain`.

import { quoted } from "../../runtime/errors.js";
import { isDatetime, typeName } from "../../runtime/types.js";
import { formatValue } from "../../runtime/values/format.js";
import { NAMED } from "./calls.js";
import { ROW } from "./primaries.js";
import type { BoundSyntax, CallSyntax, SortItem, Syntax, WindowSyntax } from "./syntax.js";

/** Gives a call's text from that of its arguments, where it is not `name(args)`. */
export type CallNamer = (call: CallSyntax, args: readonly string[]) => string | undefined;

const INFIX = /^([^a-z_]+|and|or|div)$/;
const MAX_LENGTH = 2000;

export const clause = (words: string, items: readonly string[] | undefined): string[] =>
  items?.length ? [`${words} ${items.join(", ")}`] : [];

export class SyntaxPrinter {
  readonly #texts = new Map<Syntax, string>();

  /** `outerNames` gives the outer columns that a subquery names, which Spark shows in its place. */
  constructor(
    private readonly namer?: CallNamer,
    private readonly outerNames?: (subquery: Syntax) => readonly string[] | undefined,
  ) {}

  readonly print = (syntax: Syntax): string => {
    let text = this.#texts.get(syntax);
    if (text === undefined) {
      text = this.#printNew(syntax);
      if (syntax.kind === "call" && text.length > MAX_LENGTH) text = `${text.slice(0, MAX_LENGTH)}…`;
      this.#texts.set(syntax, text);
    }
    return text;
  };

  #printNew(syntax: Syntax): string {
    switch (syntax.kind) {
      case "literal": {
        const { value, type, span } = syntax;
        if (type.kind === "interval" && span) return span.text.slice(span.start, span.end);
        // Spark leaves the quotes out of a column's name.
        if (typeof value === "string" && !this.namer) return quoted(value);
        const text = value === null ? "NULL" : formatValue(value, type);
        return isDatetime(type) ? `${type.kind.toUpperCase()} '${text}'` : text;
      }
      case "name":
        return syntax.parts[syntax.parts.length - 1];
      case "resolved":
        return syntax.name;
      case "star":
        return "*";
      case "parameter":
        return typeof syntax.name === "number" ? "?" : `:${syntax.name}`;
      case "cast":
        if (syntax.type.kind === "array") return this.print(syntax.value);
        return `${syntax.isTry ? "TRY_" : ""}CAST(${this.print(syntax.value)} AS ${typeName(syntax.type).toUpperCase()})`;
      case "subquery": {
        const outer = this.outerNames?.(syntax)?.join(", ") ?? "";
        if (syntax.type === "in") return `(${syntax.operands.map(this.print).join(", ")} IN (listquery(${outer})))`;
        return syntax.type === "exists" ? `exists(${outer})` : `scalarsubquery(${outer})`;
      }
      case "call":
        return this.#call(syntax);
    }
  }

  #call(call: CallSyntax): string {
    const { name, distinct, withinGroup, filter, over } = call;
    const args = call.args.map(this.print);
    if (name === ROW) return `named_struct(${args.map((arg) => `${arg}, ${arg}`).join(", ")})`;
    if (name === NAMED) return args.join(" => ");
    if (INFIX.test(name) && args.length > 0)
      return `(${args.length === 1 ? `${name} ` : ""}${args.join(` ${name.toUpperCase()} `)})`;
    if (distinct && args.length > 0) args[0] = `DISTINCT ${args[0]}`;
    return [
      this.namer?.(call, args) ?? `${name}(${args.join(", ")})`,
      ...(withinGroup ? [`WITHIN GROUP (ORDER BY ${withinGroup.map(this.sortItem).join(", ")})`] : []),
      ...(filter ? [`FILTER (WHERE ${this.print(filter)})`] : []),
      ...(over ? [`OVER ${this.window(over)}`] : []),
    ].join(" ");
  }

  readonly sortItem = ({ value, descending, nullsFirst }: SortItem): string =>
    `${this.print(value)} ${descending ? "DESC" : "ASC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`;

  #bound(bound: BoundSyntax): string {
    return bound.kind === "current"
      ? "CURRENT ROW"
      : `${bound.amount ? this.print(bound.amount) : "UNBOUNDED"} ${bound.kind.toUpperCase()}`;
  }

  window(window: WindowSyntax): string {
    if ("reference" in window) return window.reference;
    const { partitionBy, orderBy, frame } = window;
    const parts = [
      ...clause("PARTITION BY", partitionBy.map(this.print)),
      ...clause("ORDER BY", orderBy.map(this.sortItem)),
    ];
    if (frame)
      parts.push(`${frame.unit.toUpperCase()} BETWEEN ${this.#bound(frame.start)} AND ${this.#bound(frame.end)}`);
    return `(${parts.join(" ")})`;
  }
}
