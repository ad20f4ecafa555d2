// `to_number` and `format_number`.
import { quoted, SinterError } from "../errors.js";
import type { Exact } from "../types.js";
import { remember } from "../values/cache.js";
import { exact, multiplyExact, powerOfTen } from "../values/exact.js";
import { formatDecimal } from "../values/format.js";
import { type Numeral, parseDecimal, parseNumeral } from "../values/parse-number.js";
import { divideHalfEven } from "./rounding.js";

/** A format of `to_number`, taken apart. */
export interface NumberFormat {
  /** A regular expression with groups for the whole digits and the fraction. */
  readonly source: string;
  /** The runs of 0 and 9 before the point, the last first. */
  readonly groups: readonly string[];
  readonly precision: number;
  readonly scale: number;
}

const SIGNS: Readonly<Record<string, string>> = { S: "[+-]?", MI: "-?", PR: ">?", $: "\\$" };

/** Undefined if it is not valid. */
export function numberFormat(format: string): NumberFormat | undefined {
  const text = format.toUpperCase().replace(/G/g, ",").replace(/D/g, ".");
  const [, sign, before, whole, point, end] = /^(S|MI)?(\$)?([09]+(?:,[09]+)*)?(\.[09]*)?(S|MI|PR)?$/.exec(text) ?? [];
  const groups = whole?.split(",").reverse() ?? [];
  const scale = point ? point.length - 1 : 0;
  const precision = groups.join("").length + scale;
  if (precision === 0 || (sign && sign === end)) return undefined;
  const [opening, dollar, closing] = [sign, before, end].map((token) => SIGNS[token] ?? "");
  const digits = `(${whole ? "[\\d,\\s]*" : ""})${scale ? "(?:\\.([\\d,\\s]*))?" : point ? "\\.?" : ""}`;
  return { source: `^${end === "PR" ? "<?" : ""}${opening}${dollar}${digits}${closing}$`, groups, precision, scale };
}

const EXPRESSIONS = /* @__PURE__ */ new Map<string, RegExp>();

/** The unscaled value, or null if the text does not fit the format. */
export function readNumber(text: string, { source, groups, precision, scale }: NumberFormat): Exact | null {
  const [match, whole, fraction = ""] = remember(EXPRESSIONS, source, RegExp).exec(text) ?? [];
  if (!match || text.includes("<") !== text.includes(">")) return null;
  const given = whole.replace(/\s/g, "").split(",").reverse();
  const decimals = fraction.replace(/\s/g, "");
  const fits = (group: string, at: number): boolean =>
    group[0] === "0" ? given[at]?.length === group.length : (given[at] ?? "").length <= group.length;
  if ((whole && given.length > groups.length) || !groups.every(fits) || decimals.length > scale) return null;
  const isNegative = text.replace(/[^<-]/g, "").length % 2 === 1;
  return parseDecimal(`${isNegative ? "-" : ""}${given.reverse().join("")}.${decimals}`, precision, scale);
}

/**
 * The size of a value in units of 10^-`decimals`, with a half rounded to even. A double counts as the digits that it
 * prints as. If those need rounding, its exact digits are used, so that only a true tie is one.
 */
function unitsOf(value: Exact, scale: number | null, decimals: number): Exact {
  const numeralOf = (text: string): Numeral => parseNumeral(text) as Numeral;
  let numeral = numeralOf(`${value}${scale ? `e-${scale}` : ""}`);
  if (scale === null && numeral.scale > decimals) numeral = numeralOf((value as number).toExponential(100));
  const [digits, shift] = [exact(BigInt(numeral.digits)), decimals - numeral.scale];
  return shift < 0 ? divideHalfEven(digits, powerOfTen(-shift)) : multiplyExact(digits, powerOfTen(shift));
}

/** Java's DecimalFormat shows no more of a double. */
const MAX_DECIMALS = 340;

/** `format` is a count of decimals, or a plain pattern of Java's DecimalFormat. `scale` is null for a double. */
export function formatGrouped(value: Exact, format: number | string, scale: number | null): string | null {
  if (typeof format === "number" && format < 0) return null;
  const pattern =
    typeof format === "number"
      ? `#,##0${format ? ".".padEnd(Math.min(format, MAX_DECIMALS) + 1, "0") : ""}`
      : format || "#,##0";
  const [, prefix, whole, zeros = "", optional = "", suffix] =
    /^([^#\d,.;'E¤‰-]*)([#,]*[0,]*[#0])(?:\.(?=[0#])(0*)(#*))?([^#\d,.;'E¤‰-]*)$/.exec(pattern) ?? [];
  if (!whole || zeros.length + optional.length > MAX_DECIMALS || /%.*%/.test(pattern))
    throw new SinterError(
      "UNSUPPORTED_FEATURE",
      `The format ${quoted(pattern)} is not supported. Write one such as '$#,##0.00'.`,
    );
  if (Number.isNaN(value)) return "NaN";
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  const size = pattern.includes("%") ? (scale === null ? (value as number) * 100 : multiplyExact(value, 100)) : value;
  if (!Number.isFinite(Number(size))) return `${sign}${prefix}∞${suffix}`;
  const decimals = zeros.length + optional.length;
  const [digits, all = ""] = formatDecimal(unitsOf(size, scale, decimals), decimals).split(".");
  const fraction = all.replace(/0*$/, "").padEnd(zeros.length, "0");
  const padded = digits.replace(/^0/, "").padStart(whole.split("0").length - 1 || +(zeros === ""), "0");
  const group = /,([^,]*)$/.exec(whole)?.[1].length;
  const grouped = group ? padded.replace(new RegExp(`\\B(?=(\\d{${group}})+$)`, "g"), ",") : padded;
  return sign + prefix + grouped + (fraction && `.${fraction}`) + suffix;
}
