import { isUsualNull } from "../../runtime/functions/spelled.js";
import {
  arrayType,
  BIGINT,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  isDatetime,
  isNumeric,
  type Spelling,
  STRING,
  TIMESTAMP,
  VOID,
} from "../../runtime/types.js";
import { type DateOrder, isZeroDate, parseMoment } from "../../runtime/values/date-spelling.js";
import { type DecimalMark, plainNumeral, UNITS, withoutUnit } from "../../runtime/values/number-spelling.js";
import type { ReadOptions } from "../options.js";

// Evidence is a set of bits, each a statement that is true of every value seen. A column's evidence is the AND of its
// values', so it only ever shrinks, in whatever order the values come.

const NO_VALUE = 1 << 0;
const IS_BOOLEAN = 1 << 1;
const IS_DOUBLE = 1 << 2;
const IS_DATE = 1 << 3;
const IS_TIMESTAMP = 1 << 4;
/** Whole, and within 38 digits, if read with a decimal point; with a decimal comma. */
const WHOLE_WITH_POINT = 1 << 5;
const WHOLE_WITH_COMMA = 1 << 6;
const FITS_64_BITS = 1 << 7;
/** Could as well be text: `(1)`, `555 123 456`, a JSON string. Such values are numbers only among plain ones. */
export const DISGUISED = 1 << 8;
/** Conventions that no value rules out. */
export const POINT_MARK = 1 << 9;
export const COMMA_MARK = 1 << 10;
const DAY_FIRST = 1 << 11;
const MONTH_FIRST = 1 << 12;
/** Both conventions give the same value. */
const ANY_MARK = 1 << 13;
const ANY_ORDER = 1 << 14;
/** Has no unit and no short year, and is not a list or MySQL's zero date. Any of those makes the column a string. */
const UNADORNED = 1 << 15;
/** Spark's cast reads it. */
const CASTS = 1 << 16;
/** Could be something else: `555 123 456` a telephone number, and `24-01-15` a date with the year first. */
const IN_DOUBT = 1 << 17;
/**
 * A unit, such as a currency sign, has its six-bit index in `UNITS` here, and then the same inverted. A value without a
 * unit has all twelve bits set, so it fits a column of any unit.
 */
const [UNIT_SHIFT, NO_UNIT] = [18, 4095 << 18];
/** JSON's lists count as one more unit. */
const LIST_UNIT = 63;
/** The evidence before any value is seen. Every bit is set, since nothing is ruled out yet. */
export const ANY_TYPE = (1 << 30) - 1;

/** A bit of `preferred`, never of evidence. With it 1.234 is a fraction, but 1,234 is in doubt. */
export const POINT_IF_PLAIN = 1 << 30;

export const MARKS = POINT_MARK | COMMA_MARK;
export const ORDERS = DAY_FIRST | MONTH_FIRST;
const NOT_A_NUMBER = MARKS | ANY_MARK | UNADORNED | NO_UNIT;
const NOT_A_DATE = ORDERS | ANY_ORDER | UNADORNED | NO_UNIT;
export const TEXT = NOT_A_NUMBER | NOT_A_DATE;
const SMALL_INTEGER = TEXT | IS_DOUBLE | WHOLE_WITH_POINT | WHOLE_WITH_COMMA | FITS_64_BITS | CASTS;
const FRACTION = NOT_A_DATE | IS_DOUBLE | FITS_64_BITS | CASTS;
const ISO_MOMENT = TEXT | DISGUISED | IS_TIMESTAMP | CASTS;

/**
 * The evidence of a value with this unit. The AND of two different units clears some bit in both halves, which is how
 * `spellingOf` sees the mix.
 */
const unitEvidence = (unit: number): number =>
  (ANY_TYPE & ~UNADORNED & ~NO_UNIT) | ((unit | ((~unit & 63) << 6)) << UNIT_SHIFT);

/** What is left of `elements`, the evidence of a JSON array's elements, for the array. */
export const listEvidence = (elements: number): number => (elements | NO_UNIT) & unitEvidence(LIST_UNIT);

export const isNullWord = (text: string, { nulls }: ReadOptions): boolean =>
  text === "" || (nulls ? nulls.includes(text) : isUsualNull(text));

/** Says nothing of a column's type, but is not taken for NULL unasked: a dash may mean 0, an error means trouble. */
export const isPlaceholder = (text: string): boolean => /^([-–—?.]{1,3}|#(DIV\/0!|[A-Z]+[!?]|#+))$/.test(text);

export function initialEvidence({ decimal, dateOrder }: ReadOptions): number {
  const otherMark = decimal === undefined ? 0 : decimal === "." ? COMMA_MARK : POINT_MARK;
  const otherOrder = dateOrder === undefined ? 0 : dateOrder === "dmy" ? MONTH_FIRST : DAY_FIRST;
  return ANY_TYPE & ~otherMark & ~otherOrder;
}

function numeralEvidence(numeral: string | undefined, mark: number, whole: number): number {
  if (numeral === undefined) return 0;
  // A leading zero marks a code, as does an exponent that no double has.
  if (/^-?0\d|e[+-]?\d{4}/i.test(numeral)) return mark;
  if (!/^-?\d+$/.test(numeral)) return mark | IS_DOUBLE | FITS_64_BITS;
  const [value, nearest] = [BigInt(numeral), Number(numeral)];
  const isDouble = Number.isFinite(nearest) && (BigInt(nearest) === value || String(nearest) === numeral);
  const fits = BigInt.asIntN(64, value) === value ? FITS_64_BITS : 0;
  return mark | (isDouble ? IS_DOUBLE : 0) | (numeral.replace("-", "").length <= 38 ? whole : 0) | fits;
}

function numberEvidence(written: string): number | undefined {
  const [text, unit] = withoutUnit(written);
  const [point, comma] = [plainNumeral(text, "."), plainNumeral(text, ",")];
  if (point === undefined && comma === undefined) return undefined;
  const evidence =
    NOT_A_DATE |
    numeralEvidence(point, POINT_MARK, WHOLE_WITH_POINT) |
    numeralEvidence(comma, COMMA_MARK, WHOLE_WITH_COMMA) |
    (point && comma && point !== comma ? 0 : ANY_MARK) |
    (/^\(|-$| /.test(text) ? DISGUISED : 0) |
    (point === written ? CASTS : 0) |
    (/^\+?\d+(\s\d+)+$/.test(written) ? IN_DOUBT : 0);
  return unit === undefined ? evidence : evidence & unitEvidence(UNITS.indexOf(unit));
}

function dateEvidence(text: string, options: ReadOptions): number | undefined {
  const [dayFirst, monthFirst] = [parseMoment(text, "dmy"), parseMoment(text, "mdy")];
  const moment = dayFirst ?? monthFirst;
  if (!moment) return isZeroDate(text) ? (ISO_MOMENT | (text.length > 10 ? 0 : IS_DATE)) & ~UNADORNED : undefined;
  const isGuess = moment.hasShortYear && !options.dateOrder;
  // A version such as 1.2.10 is no date.
  const isVersion = isGuess && /^(\d\.|\d\d\.\d\.)/.test(text);
  const types = isVersion ? 0 : IS_TIMESTAMP | (moment.hasTime ? 0 : IS_DATE);
  const form = /^\d{4}-\d\d-\d\d/.test(text)
    ? CASTS
    : isGuess && /^\d\d-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])/.test(text)
      ? IN_DOUBT
      : 0;
  const agreement = dayFirst && monthFirst && dayFirst.micros !== monthFirst.micros ? 0 : ANY_ORDER;
  const orders = (dayFirst ? DAY_FIRST : 0) | (monthFirst ? MONTH_FIRST : 0);
  return (NOT_A_NUMBER | DISGUISED | types | form | agreement | orders) & ~(isGuess ? UNADORNED : 0);
}

/** The evidence of one trimmed value, worked out in full. */
export function fullEvidenceOf(text: string, options: ReadOptions): number {
  if (isNullWord(text, options) || isPlaceholder(text)) return ANY_TYPE;
  if (/^(true|false)$/i.test(text)) return TEXT | IS_BOOLEAN;
  return dateEvidence(text, options) ?? numberEvidence(text) ?? TEXT;
}

const ISO_DAY = /^\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)/;
const ISO_TIME =
  /^.{10}[ T](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?: ?(?:Z|UTC|[+-](?:0\d|1[0-7])(?::?[0-5]\d)?))?$/;

/** As `fullEvidenceOf`, but twenty times faster for the common spellings, of which a sample holds thousands. */
export function evidenceOf(text: string, options: ReadOptions): number {
  if (options.nulls?.includes(text)) return ANY_TYPE;
  if (/^-?(?:0|[1-9]\d{0,14})$/.test(text)) return SMALL_INTEGER;
  if (/^-?(?:0|[1-9]\d{0,99})\.(?:\d\d?|\d{4,99})(?:e[+-]?\d{1,3})?$/i.test(text))
    return FRACTION | POINT_MARK | ANY_MARK;
  if (ISO_DAY.test(text)) {
    if (text.length === 10) return ISO_MOMENT | IS_DATE;
    if (ISO_TIME.test(text)) return ISO_MOMENT;
  }
  if (/^-?[1-9]\d{15,99}$/.test(text))
    return TEXT | CASTS | numeralEvidence(text, 0, WHOLE_WITH_POINT | WHOLE_WITH_COMMA);
  if (/^-?(?:0|[1-9]\d{3,99})\.\d{3}$/.test(text)) return FRACTION | POINT_MARK | ANY_MARK;
  if (/^-?[1-9]\d{0,2}\.\d{3}$/.test(text)) return FRACTION | MARKS | WHOLE_WITH_COMMA;
  if (/^-?(?:0|[1-9]\d{0,99}),(?:\d\d?|\d{4,99})$/.test(text)) return (FRACTION & ~CASTS) | COMMA_MARK | ANY_MARK;
  return fullEvidenceOf(text, options);
}

/**
 * A convention is a decimal mark or a date order. "any": no value so far depends on it. "ambiguous": some do, and
 * nothing settles it.
 */
export type Choice<Convention> = Convention | "any" | "ambiguous";

function decimalMarkOf(evidence: number, preferred: number): Choice<DecimalMark> {
  for (const marks of [evidence & MARKS, preferred & MARKS]) {
    if (marks === POINT_MARK || marks === COMMA_MARK) return marks === POINT_MARK ? "." : ",";
  }
  if ((evidence & MARKS) === 0) return ".";
  if (evidence & ANY_MARK) return "any";
  return preferred & POINT_IF_PLAIN && !(evidence & WHOLE_WITH_POINT) ? "." : "ambiguous";
}

function dateOrderOf(evidence: number, preferred: number): Choice<DateOrder> {
  for (const orders of [evidence & ORDERS, preferred & ORDERS]) {
    if (orders === DAY_FIRST || orders === MONTH_FIRST) return orders === DAY_FIRST ? "dmy" : "mdy";
  }
  return evidence & ANY_ORDER ? "any" : "ambiguous";
}

/** The narrowest type that holds every value, or void if there has been none. */
export function typeOf(evidence: number, preferred: number): DataType {
  if (!(evidence & UNADORNED)) return STRING;
  if (evidence & NO_VALUE) return VOID;
  if (evidence & ORDERS && evidence & IS_TIMESTAMP) return evidence & IS_DATE ? DATE : TIMESTAMP;
  if (evidence & DISGUISED) return STRING;
  if (evidence & IS_BOOLEAN) return BOOLEAN;
  if (!(evidence & MARKS)) return STRING;
  const mark = decimalMarkOf(evidence, preferred);
  const whole = mark === "." ? WHOLE_WITH_POINT : mark === "," ? WHOLE_WITH_COMMA : WHOLE_WITH_POINT | WHOLE_WITH_COMMA;
  if ((evidence & whole) === whole) return evidence & FITS_64_BITS ? BIGINT : decimalType(38, 0);
  return evidence & IS_DOUBLE ? DOUBLE : STRING;
}

/** Whether there are values, and they are numbers, dates or booleans. */
export const isTyped = (evidence: number): boolean => ![STRING, VOID].includes(typeOf(evidence, POINT_MARK));

/** Whether no further value can make the column anything but text. */
export const isSurelyText = (evidence: number): boolean => (evidence & ~(TEXT | DISGUISED | CASTS | IN_DOUBT)) === 0;

/** Whether a double would lose digits of an integer with this evidence. */
export const isBeyondDouble = (evidence: number): boolean => !(evidence & IS_DOUBLE);

/** The bit of `pair` (`MARKS` or `ORDERS`) that some columns' evidence insists on. Both if they disagree, or else 0. */
export function insistedOn(columns: readonly number[], pair: number): number {
  const typed = columns.filter((evidence) => typeOf(evidence, 0) !== STRING && (evidence & pair) !== pair);
  return typed.reduce((all, evidence) => all | (evidence & pair), 0);
}

/** The convention that values of `type` depend on. */
export function conventionOf(type: DataType, evidence: number, preferred: number): Choice<DecimalMark | DateOrder> {
  if (isDatetime(type)) return dateOrderOf(evidence, preferred);
  return type.kind === "string" || type.kind === "boolean" ? "any" : decimalMarkOf(evidence, preferred);
}

/** For a string column: what its values stand for, if they are all numbers of one unit, all dates, or all lists. */
export function spellingOf(evidence: number, preferred: number): Spelling | undefined {
  const units = evidence >> UNIT_SHIFT;
  if (typeOf(evidence, preferred) !== STRING || ((units | (units >> 6)) & 63) !== 63) return undefined;
  if (units === LIST_UNIT) {
    const element = typeOf(evidence | UNADORNED, POINT_MARK);
    const isScalar = /^(boolean|bigint|decimal|double)$/.test(element.kind);
    return { type: arrayType(isScalar ? element : STRING), convention: ".", isPlain: false };
  }
  const found = typeOf((evidence | UNADORNED) & ~DISGUISED, preferred);
  const isPlain = (evidence & CASTS) !== 0;
  const convention = conventionOf(found, evidence, preferred);
  if (found === DATE || found === TIMESTAMP)
    return {
      type: found,
      convention: evidence & IN_DOUBT ? "ambiguous" : convention === "any" ? "dmy" : convention,
      isPlain,
    };
  if (!isNumeric(found) || evidence & IN_DOUBT || !(isPlain || evidence & IS_DOUBLE)) return undefined;
  // Whole amounts in one file may have cents in the next, and a state of the one must merge with that of the other.
  return { type: isPlain ? found : DOUBLE, convention: convention === "any" ? "." : convention, isPlain };
}

/** The order of dates that spelled columns insist on, as `insistedOn` gives it. */
export const spelledOrder = (columns: readonly number[]): number =>
  insistedOn(
    columns.map((evidence) => evidence | UNADORNED),
    ORDERS,
  );
