// From a model's formula, such as `sales ~ spend + price`, to the SQL that fits it.
import { withinStack } from "../catalyst/limits.js";
import { Cursor } from "../catalyst/parser/cursor.js";
import { parseExpression } from "../catalyst/parser/expressions.js";
import { parsePrimary } from "../catalyst/parser/primaries.js";

export interface Model {
  readonly by?: readonly string[];
  readonly weight?: string;
  readonly where?: string;
  readonly level?: number;
}

/** The columns that have a value for each term, and the aggregates that give them. */
export const BY_TERM = {
  estimate: "ols_coefficients",
  std_error: "ols_std_errors",
  t: "ols_t_values",
  p: "ols_p_values",
  lower: "ols_lower",
  upper: "ols_upper",
};
const BY_GROUP = { n: "ols_count", r2: "ols_r2" };

/** The text that `parse` reads. Only such a whole expression is put into the query. */
function textOf(cursor: Cursor, parse: (cursor: Cursor) => unknown = parseExpression): string {
  const first = cursor.peek();
  withinStack(() => parse(cursor));
  const { start, end } = cursor.spanFrom(first);
  return cursor.text.slice(start, end);
}

function whole<Parsed>(text: string, parse: (cursor: Cursor) => Parsed): Parsed {
  const cursor = new Cursor(text);
  const parsed = parse(cursor);
  cursor.expectEnd();
  return parsed;
}

/**
 * Refuses `*`, `:` and `^` between terms, which mean other things in R than in SQL. `^` is refused anywhere, since in
 * SQL it is XOR.
 */
function parseFormula(cursor: Cursor): { y: string; xs: string[]; hasIntercept: boolean } {
  const power = cursor.tokens.findIndex(({ key }) => key === "^");
  if (power >= 0) {
    cursor.position = power;
    throw cursor.invalid("PARSE_SYNTAX_ERROR", "Write a power as pow(x, 2).");
  }
  const y = textOf(cursor, parsePrimary);
  if (!cursor.accept("~")) throw cursor.unexpected("'~', as in sales ~ spend + price");
  const xs: string[] = [];
  let hasIntercept = true;
  for (let sign = cursor.accept("-") ? "-" : "+"; ; sign = cursor.next().key) {
    const { kind, text } = cursor.peek();
    if (kind === "number" && ["+0", "+1", "-1"].includes(sign + text))
      hasIntercept = sign + cursor.next().text === "+1";
    else if (sign === "+") xs.push(textOf(cursor, parsePrimary));
    else
      throw cursor.invalid(
        "PARSE_SYNTAX_ERROR",
        "Terms are joined by +. Put arithmetic in parentheses, as in (a * b).",
      );
    if (cursor.peek().kind === "end") break;
  }
  if (xs.length === 0) throw cursor.unexpected("a predictor");
  return { y, xs, hasIntercept };
}

/** The query has a row for each group: its keys, an array for each of `BY_TERM`, and then `n` and `r2`. */
export function fitQuery(path: string, formula: string, { by = [], weight, where, level }: Model) {
  const { y, xs, hasIntercept } = whole(formula, parseFormula);
  const keys = by.flatMap((text) => whole(text, (cursor) => cursor.list(() => textOf(cursor))));
  const args = [y, ...xs];
  if (weight !== undefined) args.push(`weight => ${whole(weight, textOf)}`);
  if (!hasIntercept) args.push("intercept => false");
  const aggregates = Object.entries({ ...BY_TERM, ...BY_GROUP }).map(([column, name]) => {
    const atLevel = level !== undefined && (column === "lower" || column === "upper") ? `, level => ${level}` : "";
    return `${name}(${args.join(", ")}${atLevel}) AS ${column}`;
  });
  const positions = keys.map((_, at) => at + 1).join(", ");
  const lines = [
    `SELECT ${[...keys, ...aggregates].join(",\n  ")}`,
    `FROM '${path.replace(/[\\']/g, "\\$&")}'`,
    ...(where === undefined ? [] : [`WHERE ${whole(where, textOf)}`]),
    ...(keys.length === 0 ? [] : [`GROUP BY ${positions}`, `ORDER BY ${positions}`]),
  ];
  return { sql: lines.join("\n"), keyCount: keys.length, terms: hasIntercept ? ["(intercept)", ...xs] : xs };
}
