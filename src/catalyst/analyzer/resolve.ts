// From syntax to typed expressions.

import { quoted, SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import { pathKey } from "../../runtime/tables/hidden.js";
import { BOOLEAN, typeName } from "../../runtime/types.js";
import { int } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import { contains } from "../expressions/traverse.js";
import { COUNT, neverNull } from "../functions/aggregates/count.js";
import type { Declaration } from "../functions/declaration.js";
import { bindArray } from "../functions/scalar/arrays.js";
import { MAX_DEPTH, MAX_SIZE, tooComplex } from "../limits.js";
import { NAMED } from "../parser/calls.js";
import { isCountOfRows } from "../parser/inspect.js";
import { ROW } from "../parser/primaries.js";
import type { CallSyntax, Syntax } from "../parser/syntax.js";
import { cast } from "../types/cast.js";
import type { Analysis } from "./analysis.js";
import { resolveAggregate } from "./resolve-aggregate.js";
import { comparesRows, resolveRowComparison } from "./resolve-rows.js";
import { resolveSubquery } from "./resolve-subquery.js";
import { resolveWindow } from "./resolve-window.js";
import {
  type Binding,
  findHidden,
  MissingColumn,
  type NameSyntax,
  Names,
  type Scope,
  unresolvedColumn,
} from "./scope.js";

const tooDeep = (span: Span | undefined): SinterError =>
  tooComplex(`The expression is more than ${MAX_DEPTH} levels deep.`, span);

export function expandStar(star: Syntax & { readonly kind: "star" }, columns: Names): Binding[] {
  const { qualifier, except = [], span } = star;
  const matching = columns.all.filter((column) =>
    qualifier === undefined ? !column.needsQualifier : column.qualifier?.toLowerCase() === qualifier.toLowerCase(),
  );
  if (qualifier !== undefined && matching.length === 0) {
    throw new SinterError("CANNOT_RESOLVE_STAR_EXPAND", `There is no table called ${quoted(qualifier)} here.`, {
      span,
    });
  }
  const dropped = (except as readonly NameSyntax[]).map((name) => {
    const found =
      name.kind === "name"
        ? new Names(matching.map((column) => ({ ...column, needsQualifier: false }))).find(name)
        : undefined;
    if (!found) throw unresolvedColumn(name.parts ?? ["*"], name.span, matching);
    return found;
  });
  return matching.filter(({ expression }) => !dropped.includes(expression));
}

export function requireReadable(name: string, { type }: Expression, span: Span | undefined): void {
  if (type.kind !== "unsupported") return;
  const remedy = /struct|object/.test(type.name) ? " Name one of its fields, as in column.field." : "";
  const message = `Column ${quoted(name)} has a type that sinter cannot read: ${type.name}.${remedy}`;
  throw new SinterError("UNSUPPORTED_FEATURE", message, { span });
}

export class Resolver {
  /** Syntax can be shared, as a CASE's subject is by its branches. It is resolved only once. */
  readonly #resolved = new Map<Syntax, Expression>();

  constructor(
    readonly analysis: Analysis,
    readonly scope: Scope,
    private depth = 0,
  ) {}

  readonly resolve = (syntax: Syntax): Expression => {
    let expression = this.#resolved.get(syntax);
    if (expression) return expression;
    if (++this.depth > MAX_DEPTH) throw tooDeep(syntax.span);
    expression = syntax.kind === "call" ? this.#call(syntax) : this.#operand(syntax);
    this.depth--;
    if (expression.depth > MAX_DEPTH) throw tooDeep(syntax.span);
    if (expression.size > MAX_SIZE)
      throw tooComplex("The expression is too large once its aliases are written out.", syntax.span);
    this.#resolved.set(syntax, expression);
    return expression;
  };

  /** As `resolve`, for a value that a column must be able to hold. That rules out an interval. */
  readonly value = (syntax: Syntax): Expression => {
    const expression = this.resolve(syntax);
    if (expression.type.kind !== "interval") return expression;
    throw new SinterError(
      "UNSUPPORTED_FEATURE",
      "An interval can only be added to a date or a timestamp, or bound a RANGE frame.",
      syntax,
    );
  };

  /** An item of a SELECT. A column of any type may pass through a subquery, as long as nothing then reads it. */
  item(syntax: Syntax): Expression {
    const column = syntax.kind === "resolved" ? syntax.expression : syntax.kind === "name" && this.scope.find(syntax);
    return column && column.type.kind === "unsupported" ? this.#use("", column, syntax.span, true) : this.value(syntax);
  }

  /** A clause's condition. As in Spark, HAVING and QUALIFY cast it to a boolean, and WHERE does not. */
  condition(syntax: Syntax, clause: "WHERE" | "HAVING" | "QUALIFY"): Expression {
    const condition = this.resolve(syntax);
    if (clause !== "QUALIFY" && contains(condition, "window")) {
      throw new SinterError(
        "WINDOW_FUNCTION_NOT_ALLOWED_IN_CLAUSE",
        `${clause} cannot hold a window function. Compute it in a subquery.`,
        syntax,
      );
    }
    if (condition.type.kind === "boolean") return condition;
    if (clause !== "WHERE") return cast(this.analysis.context(syntax.span), condition, BOOLEAN);
    throw new SinterError(
      "DATATYPE_MISMATCH",
      `${clause} needs a boolean condition, but got ${typeName(condition.type)}.`,
      syntax,
    );
  }

  /** The resolver for the arguments of an aggregate or a window function. */
  inside(): Resolver {
    const { findInside } = this.scope;
    return findInside
      ? new Resolver(this.analysis, { ...this.scope, find: findInside, findInside: undefined }, this.depth)
      : this;
  }

  /** A call's arguments, with stars written out and their number checked. */
  arguments(call: CallSyntax, declaration: Declaration): Expression[] {
    const {
      arity: [least, most],
      doc,
    } = declaration;
    const resolve = declaration.kind === "scalar" && declaration.takesIntervals ? this.resolve : this.value;
    const args: Expression[] = [];
    // In the list of IN, an array stands for its elements.
    if (call.name === "in" && call.args.slice(1).some(({ kind }) => kind === "parameter"))
      return call.args.flatMap((arg, at) =>
        at && arg.kind === "parameter" ? this.analysis.parameter(arg) : resolve(arg),
      );
    for (const arg of call.args) {
      if (arg.kind === "call" && arg.name === ROW && declaration === COUNT)
        args.push(...arg.args.map(resolve).flatMap(neverNull));
      else if (arg.kind !== "star") args.push(resolve(arg));
      else if (isCountOfRows(call) && arg.qualifier !== undefined) {
        const message = "Write count(*) to count rows, or list the columns to count rows without NULL.";
        throw new SinterError("INVALID_USAGE_OF_STAR_WITH_TABLE_IDENTIFIER_IN_COUNT", message, arg);
      } else if (isCountOfRows(call)) args.push(int(1));
      else
        args.push(
          ...expandStar(arg, this.scope.columns).map(({ name, expression }) => this.#use(name, expression, arg.span)),
        );
    }
    if (args.length >= least && args.length <= most) return args;
    const expected = least === most ? least : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
    const usage = ` Write ${doc.syntax.includes("(") ? doc.syntax : `${call.name}(${doc.syntax})`}.`;
    throw new SinterError(
      "WRONG_NUM_ARGS",
      `${call.name} takes ${expected} argument${most === 1 ? "" : "s"}, but got ${args.length}.${usage}`,
      call,
    );
  }

  /** Gives each use of a column a node of its own, so that `spans` can tell a later error where that use stands. */
  #use(name: string, expression: Expression, span: Span | undefined, mayPass = false): Expression {
    if (expression.kind !== "attribute") return expression;
    if (!mayPass) requireReadable(name, expression, span);
    const use = { ...expression };
    this.analysis.spans.set(use, span);
    return use;
  }

  #operand(syntax: Exclude<Syntax, CallSyntax>): Expression {
    const { span } = syntax;
    switch (syntax.kind) {
      case "literal":
        if (span?.text[span.start] === '"') this.#checkQuotes(String(syntax.value), span);
        return this.analysis.literal(syntax);
      case "parameter": {
        const args = this.analysis.parameter(syntax);
        return Array.isArray(args) ? bindArray({ name: "array", args, ...this.analysis.context(span) }) : args;
      }
      case "subquery":
        return resolveSubquery(this, syntax);
      case "resolved":
        return this.#use(syntax.name, syntax.expression, span);
      case "star":
        throw new SinterError(
          "INVALID_USAGE_OF_STAR_OR_REGEX",
          "A star can stand only in a SELECT list or as an argument.",
          { span },
        );
      case "cast": {
        const args = [this.resolve(syntax.value)];
        // NULL is the right answer of try_cast for any text that Spark does not read.
        if (syntax.isTry) return cast(this.analysis.context(span, "try"), args[0], syntax.type);
        const site = { name: "cast", args, ...this.analysis.context(span) };
        return this.analysis.bind(site, {}, ([value]) => cast(site, value, syntax.type));
      }
      case "name": {
        const { parts } = syntax;
        const found =
          this.scope.find(syntax) ?? findHidden(this.scope, syntax) ?? this.scope.context?.outer?.find(syntax);
        if (found) return this.#use(parts.join("."), found, span);
        if (parts.join(".").toLowerCase() === "grouping__id")
          return this.#call({ kind: "call", name: "grouping_id", args: [], span });
        const fields = (this.scope.hidden ?? []).map(({ attribute }) => attribute);
        const base = parts.length > 1 && this.scope.find({ ...syntax, parts: parts.slice(0, -1) });
        if (
          base &&
          !this.scope.hidden?.some(({ path }) => pathKey(path.slice(0, 1)) === pathKey(parts.slice(-2, -1)))
        ) {
          const message = `${quoted(parts.slice(0, -1).join("."))} is a column, and has no fields.`;
          throw new MissingColumn("INVALID_EXTRACT_BASE_FIELD_TYPE", message, { span });
        }
        throw unresolvedColumn(parts, span, [...this.scope.columns.all, ...(this.scope.aliases?.all ?? []), ...fields]);
      }
    }
  }

  /** Warns of a string in double quotes that is also a column's name, since other databases take it for the column. */
  #checkQuotes(text: string, span: Span): void {
    if (!this.scope.columns.has(text) && !this.scope.aliases?.has(text)) return;
    const reason = `In double quotes, ${quoted(text)} is a string. For the column use backticks, and for a string single quotes.`;
    this.analysis.findings.push({ code: "STRING_NAMES_COLUMN", reason, span });
  }

  #call(call: CallSyntax): Expression {
    const { name, span } = call;
    if (name === ROW)
      throw new SinterError(
        "UNSUPPORTED_FEATURE",
        "A row such as (a, b) can stand only in a comparison, IN or count.",
        call,
      );
    if (comparesRows(call)) return resolveRowComparison(this, call);
    if (name === NAMED) throw new SinterError("UNSUPPORTED_FEATURE", "This function takes no named arguments.", call);
    const context = this.analysis.context(span);
    const declaration = this.analysis.options.catalog.find(name, span);
    checkClauses(call, declaration);
    if (declaration.kind === "scalar") {
      const site = { name, args: this.arguments(call, declaration), ...context };
      return this.analysis.bind(site, declaration, (args) => declaration.bind({ ...site, args }));
    }
    if (declaration.kind === "grouping") {
      if (this.scope.grouping)
        return declaration.bind({ name, args: this.arguments(call, declaration), ...context }, this.scope.grouping);
      throw new SinterError(
        "UNSUPPORTED_GROUPING_EXPRESSION",
        `${name} needs GROUP BY with ROLLUP, CUBE or GROUPING SETS.`,
        { span },
      );
    }
    if (declaration.kind === "generator") {
      const reason = `${name} gives rows, so it must stand alone in a SELECT list, or in FROM or LATERAL VIEW.`;
      throw new SinterError("UNSUPPORTED_GENERATOR", reason, call);
    }
    if (call.over) return resolveWindow(this.inside(), call, call.over, declaration);
    if (declaration.kind === "aggregate") {
      const aggregate = resolveAggregate(this.inside(), call, declaration);
      return this.scope.context?.outer?.hoisted(aggregate, call.span) ?? aggregate;
    }
    throw new SinterError("WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE", `${name} needs a window, as in OVER (ORDER BY x).`, {
      span,
    });
  }
}

export function checkClauses(call: CallSyntax, declaration: Declaration): void {
  const allowed: readonly string[] = "clauses" in declaration ? (declaration.clauses ?? []) : [];
  const isAggregate = declaration.kind === "aggregate";
  const refused =
    (call.distinct && !isAggregate && "DISTINCT") ||
    (call.filter && !isAggregate && "FILTER") ||
    (call.ignoreNulls && !allowed.includes("IGNORE NULLS") && "IGNORE NULLS") ||
    (call.withinGroup && !allowed.includes("WITHIN GROUP") && "WITHIN GROUP");
  if (refused) throw new SinterError("INVALID_SQL_SYNTAX", `${call.name} does not take ${refused}.`, call);
  if (call.over && !isAggregate && declaration.kind !== "window") {
    throw new SinterError(
      "UNSUPPORTED_EXPR_FOR_WINDOW",
      `${call.name} is neither an aggregate nor a window function, so it takes no OVER.`,
      call,
    );
  }
}
