import type { ErrorCode } from "../../runtime/codes/catalogue.js";
import { SinterError } from "../../runtime/errors.js";
import type { Exact } from "../../runtime/types.js";
import { addExact, fitBits, multiplyExact } from "../../runtime/values/exact.js";
import { parseDecimal } from "../../runtime/values/parse-number.js";
import type { Cursor } from "./cursor.js";
import { literalSyntax } from "./literals.js";
import type { Syntax } from "./syntax.js";

/** `size` is in months for a unit that counts months, and otherwise in microseconds, even for days. */
type Unit = readonly [size: number, counts: "months" | "days" | "microseconds"];

/** Largest first, as the fields of `'1 02:03' DAY TO MINUTE` come. */
const FIELDS = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"];
const UNITS: Readonly<Record<string, Unit>> = {
  YEAR: [12, "months"],
  MONTH: [1, "months"],
  WEEK: [604_800_000_000, "days"],
  DAY: [86_400_000_000, "days"],
  HOUR: [3_600_000_000, "microseconds"],
  MINUTE: [60_000_000, "microseconds"],
  SECOND: [1_000_000, "microseconds"],
  MILLISECOND: [1000, "microseconds"],
  MICROSECOND: [1, "microseconds"],
};

/** The units of `timestampadd`. */
export const TIME_UNITS: ReadonlyMap<string, Unit> = new Map([
  ...Object.entries(UNITS),
  ["QUARTER", [3, "months"]],
  ["DAYOFYEAR", UNITS.DAY],
]);

const singular = (word: string): string => word.toUpperCase().replace(/S$/, "");

/** How many tokens the next amount has, or 0 if none comes. */
function amountLength(cursor: Cursor, ahead: number): number {
  const signs = ["-", "+"].includes(cursor.peek(ahead).key) ? 1 : 0;
  return ["number", "string"].includes(cursor.peek(ahead + signs).kind) ? signs + 1 : 0;
}

const seesTerm = (cursor: Cursor, ahead: number): boolean =>
  amountLength(cursor, ahead) > 0 &&
  Object.hasOwn(UNITS, singular(cursor.peek(ahead + amountLength(cursor, ahead)).key));

export const seesInterval = (cursor: Cursor): boolean =>
  cursor.sees("INTERVAL") && (cursor.peek(1).kind === "string" || seesTerm(cursor, 1));

const negated = (amount: string): string =>
  amount.startsWith("-") ? amount.slice(1) : `-${amount.replace(/^\+/, "")}`;

/** Amounts and their units, in turn. Empty if the amounts do not fit a form such as DAY TO HOUR. */
function readTerms(cursor: Cursor): string[] {
  if (!seesTerm(cursor, 0))
    return cursor
      .next()
      .text.trim()
      .replace(/^interval\s+/i, "")
      .split(/\s+/);
  const terms: string[] = [];
  while (seesTerm(cursor, 0)) {
    const isNegative = amountLength(cursor, 0) === 2 && cursor.next().key === "-";
    const amount = cursor.next().text.trim();
    terms.push(isNegative ? negated(amount) : amount, cursor.next().key);
  }
  if (terms.length > 2 || !cursor.accept("TO")) return terms;
  const fields = FIELDS.slice(FIELDS.indexOf(terms[1]), FIELDS.indexOf(cursor.next().key) + 1);
  const amounts = terms[0].replace(/^[+-]/, "").split(/[-: ]/);
  const limits: Readonly<Record<string, number>> = { MONTH: 12, HOUR: 24, MINUTE: 60, SECOND: 60 };
  if (amounts.length !== fields.length || amounts.some((amount, at) => at > 0 && Number(amount) >= limits[fields[at]]))
    return [];
  return amounts.flatMap((amount, at) => [terms[0].startsWith("-") ? negated(amount) : amount, fields[at]]);
}

/** `INTERVAL 1 DAY 2 HOURS`, `INTERVAL '1 day 2 hours'` or `INTERVAL '1 02' DAY TO HOUR`. */
export function parseInterval(cursor: Cursor): Syntax {
  const first = cursor.next();
  const code = seesTerm(cursor, 0) ? "INVALID_INTERVAL_FORMAT" : "INVALID_TYPED_LITERAL";
  const terms = readTerms(cursor);
  const span = cursor.spanFrom(first);
  const invalid = (problem: string, errorClass: ErrorCode = "INVALID_INTERVAL_FORMAT"): SinterError =>
    new SinterError(errorClass, problem, { span });
  const counted = new Set<Unit[1]>();
  let total: Exact = 0;
  for (let at = 0; at === 0 || at < terms.length; at += 2) {
    const name = singular(terms[at + 1] ?? "");
    const isSeconds = name === "SECOND";
    const isWellFormed =
      Object.hasOwn(UNITS, name) && (isSeconds ? /^[+-]?\d+(\.\d{0,6})?$/ : /^[+-]?\d+$/).test(terms[at]);
    const amount = isWellFormed ? parseDecimal(terms[at], 38, isSeconds ? 6 : 0) : null;
    if (amount === null)
      throw invalid("This is not an interval. Write one as INTERVAL 3 DAYS; only seconds may have a fraction.", code);
    total = addExact(total, multiplyExact(amount, isSeconds ? 1 : UNITS[name][0]));
    counted.add(UNITS[name][1]);
  }
  if (counted.has("months") && counted.size > 1)
    throw invalid("An interval counts either months or days and time. Add two intervals in turn.");
  if (fitBits(total, counted.has("months") ? 32 : 64) === null) throw invalid("The interval is too long.");
  return literalSyntax(total, { kind: "interval", unit: counted.size > 1 ? "microseconds" : [...counted][0] }, span);
}
