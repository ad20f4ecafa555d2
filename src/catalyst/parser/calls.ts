// Calls with their clauses: DISTINCT, WITHIN GROUP, FILTER, IGNORE NULLS and OVER.
import { SinterError } from "../../runtime/errors.js";
import { STRING } from "../../runtime/types.js";
import type { Cursor } from "./cursor.js";
import { callSyntax, parseBinary, parseExpression, parseSortItem, seesAll } from "./expressions.js";
import { TIME_UNITS } from "./intervals.js";
import { literalSyntax } from "./literals.js";
import type { BoundSyntax, CallSyntax, FrameSyntax, SortItem, Syntax, WindowSyntax } from "./syntax.js";

type Arguments = Pick<CallSyntax, "name" | "args" | "distinct" | "ignoreNulls">;

const TRIM_SIDES: Readonly<Record<string, string>> = { BOTH: "trim", LEADING: "ltrim", TRAILING: "rtrim" };

const parseNullHandling = (cursor: Cursor): boolean | undefined =>
  cursor.accept("IGNORE", "NULLS") ? true : cursor.accept("RESPECT", "NULLS") ? false : undefined;

/** Whether the keyword comes before the first argument ends, outside any parentheses. */
function seesInsideCall(cursor: Cursor, wanted: string): boolean {
  for (let ahead = 0, depth = 0; depth >= 0 && cursor.peek(ahead).kind !== "end"; ahead++) {
    const { key } = cursor.peek(ahead);
    if (depth === 0 && (key === wanted || key === ",")) return key === wanted;
    depth += key === "(" ? 1 : key === ")" ? -1 : 0;
  }
  return false;
}

const WITH_UNIT = /^((timestamp|date_?)(add|diff)|timediff)$/;

/** The first argument is a bare word, as in `datediff(DAY, a, b)`. */
function withUnit(name: string, [unit, ...rest]: readonly Syntax[]): Arguments {
  const word = unit.kind === "name" ? unit.parts.join(".") : "";
  if (TIME_UNITS.has(word.toUpperCase()))
    return {
      name: `timestamp${name.endsWith("add") ? "add" : "diff"}`,
      args: [literalSyntax(word, STRING, unit.span), ...rest],
    };
  const code =
    unit.kind === "literal"
      ? "INVALID_PARAMETER_VALUE"
      : name.startsWith("time")
        ? "UNRESOLVED_ROUTINE"
        : "WRONG_NUM_ARGS";
  throw new SinterError(code, `${name} needs a unit without quotes, as in ${name}(DAY, a, b).`, unit);
}

/** The name of the call that stands for `name => value`. Its arguments are the name, as a string, and the value. */
export const NAMED = "=>";

function parseArgument(cursor: Cursor): Syntax {
  if (cursor.peek(1).key !== NAMED) return parseExpression(cursor);
  const first = cursor.peek();
  const name = literalSyntax(cursor.name().toLowerCase(), STRING);
  cursor.next();
  return callSyntax(NAMED, [name, parseExpression(cursor)], cursor.spanFrom(first));
}

/** Also the standard's forms with keywords between the arguments: EXTRACT, POSITION, TRIM and SUBSTRING. */
function parseArguments(cursor: Cursor, name: string): Arguments {
  if (cursor.sees(")")) return { name, args: [] };
  if (name === "extract" && cursor.peek(1).key === "FROM") {
    const field = cursor.next();
    cursor.next();
    return { name, args: [literalSyntax(field.text, STRING, cursor.spanOf(field)), parseExpression(cursor)] };
  }
  if (name === "position" && seesInsideCall(cursor, "IN")) {
    const part = parseBinary(cursor, 1);
    cursor.expect("IN");
    return { name: "locate", args: [part, parseExpression(cursor)] };
  }
  const isWord = ![")", ",", "."].includes(cursor.peek(1).key);
  const side =
    name === "trim" && isWord && Object.hasOwn(TRIM_SIDES, cursor.peek().key)
      ? TRIM_SIDES[cursor.next().key]
      : undefined;
  const distinct = isWord && !(seesAll(cursor) && cursor.next()) && cursor.accept("DISTINCT");
  const args = name === "trim" && cursor.sees("FROM") ? [] : cursor.list(parseArgument);
  const isSubstring = name === "substring" || name === "substr";
  if ((isSubstring || name === "trim") && args.length < 2 && cursor.accept("FROM")) args.push(parseExpression(cursor));
  if (isSubstring && args.length === 2 && cursor.accept("FOR")) args.push(parseExpression(cursor));
  if (cursor.sees("PLACING")) throw cursor.unsupported("overlay");
  if (WITH_UNIT.test(name) && (args.length === 3 || name.startsWith("time"))) return withUnit(name, args);
  return { name: side ?? name, args, distinct, ignoreNulls: parseNullHandling(cursor) };
}

function parseOrderBy(cursor: Cursor): SortItem[] {
  cursor.expect("ORDER");
  cursor.expect("BY");
  return cursor.list(parseSortItem);
}

function parseFilter(cursor: Cursor): Syntax {
  cursor.expect("WHERE");
  return parseExpression(cursor);
}

export function parseCall(cursor: Cursor): CallSyntax {
  const first = cursor.next();
  if (cursor.sees("(", "SELECT"))
    throw cursor.invalid(
      "PARSE_SYNTAX_ERROR",
      "As an argument, a subquery needs parentheses of its own. For ANY and ALL, use IN, min or max.",
    );
  const call = cursor.parenthesized(() => parseArguments(cursor, first.text.toLowerCase()));
  const withinGroup = cursor.accept("WITHIN", "GROUP") ? cursor.parenthesized(parseOrderBy) : undefined;
  const filter = cursor.sees("FILTER", "(") && cursor.accept("FILTER") ? cursor.parenthesized(parseFilter) : undefined;
  const ignoreNulls = parseNullHandling(cursor) ?? call.ignoreNulls;
  const over = cursor.accept("OVER") ? parseWindow(cursor) : undefined;
  return { kind: "call", ...call, withinGroup, filter, ignoreNulls, over, span: cursor.spanFrom(first) };
}

export function parseWindow(cursor: Cursor): WindowSyntax {
  const first = cursor.peek();
  if (!cursor.sees("(")) return { reference: cursor.name(), span: cursor.spanFrom(first) };
  const window = cursor.parenthesized(() => {
    if (cursor.seesName() && cursor.peek(1).key === ")") return { reference: cursor.name() };
    const isPartitioned = ["PARTITION", "DISTRIBUTE", "CLUSTER"].some((key) => cursor.accept(key, "BY"));
    const partitionBy = isPartitioned ? cursor.list(parseExpression) : [];
    const orderBy = cursor.accept("ORDER", "BY") || cursor.accept("SORT", "BY") ? cursor.list(parseSortItem) : [];
    return {
      partitionBy,
      orderBy,
      frame: cursor.sees("ROWS") || cursor.sees("RANGE") ? parseFrame(cursor) : undefined,
    };
  });
  return { ...window, span: cursor.spanFrom(first) };
}

function parseFrame(cursor: Cursor): FrameSyntax {
  const unit = cursor.next().key === "ROWS" ? "rows" : "range";
  if (!cursor.accept("BETWEEN")) return { unit, start: parseBound(cursor), end: { kind: "current" } };
  const start = parseBound(cursor);
  cursor.expect("AND");
  return { unit, start, end: parseBound(cursor) };
}

function parseBound(cursor: Cursor): BoundSyntax {
  if (cursor.accept("CURRENT", "ROW")) return { kind: "current" };
  const amount = cursor.accept("UNBOUNDED") ? undefined : parseExpression(cursor);
  if (cursor.accept("PRECEDING")) return { kind: "preceding", amount };
  if (cursor.accept("FOLLOWING")) return { kind: "following", amount };
  throw cursor.unexpected("PRECEDING or FOLLOWING");
}
