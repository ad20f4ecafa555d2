export type DecimalMark = "." | ",";

const WITH_POINT = /^(\d*|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}|[1-9]\d{0,2}(?:[\s'’]\d{3})+)(?:\.(\d*))?(e[+-]?\d+)?$/i;
const WITH_COMMA = /^(\d*|[1-9]\d{0,2}(?:\.\d{3})+|[1-9]\d{0,2}(?:[\s'’]\d{3})+)(?:,(\d+))?(e[+-]?\d+)?$/i;

/** Longer than any double written out in full. */
const LONGEST = 1200;

/**
 * A number as people write it, respelled as `Number` reads it, or undefined if it is none. Takes thousands
 * separators, full-width digits, and a minus that is typographic, trailing or written as brackets.
 */
export function plainNumeral(text: string, mark: DecimalMark): string | undefined {
  if (text.length > LONGEST) return undefined;
  const narrow = text.replace(/[＋-９]/g, (wide) => wide.normalize("NFKC")).replace("−", "-");
  const signed = narrow.replace(/^\((.*)\)$|^(.*)-$/, "-$1$2");
  const sign = signed[0] === "-" ? "-" : "";
  const unsigned = signed.replace(/^[+-]/, "");
  if (/^nan$/i.test(unsigned)) return "NaN";
  if (/^(inf|infinity|∞)$/i.test(unsigned)) return `${sign}Infinity`;
  const match = (mark === "." ? WITH_POINT : WITH_COMMA).exec(unsigned);
  if (!match || !(match[1] || match[2])) return undefined;
  const [, whole, fraction, exponent = ""] = match;
  return `${sign}${whole.replace(/\D/g, "")}${fraction === undefined ? "" : `.${fraction}`}${exponent}`;
}

/** The signs of currencies, and of a percentage. At most 62: see `unitEvidence` in io/text/evidence.ts. */
export const UNITS: readonly string[] = /* @__PURE__ */ (
  "% $ € £ ¥ ￥ ₹ ₩ ₽ ₺ ₪ ₫ ฿ ₱ ₴ ₦ US$ A$ AU$ C$ CA$ NZ$ HK$ S$ R$ MX$ kr kr. zł Kč Ft Rs Rs. Rp lei руб. 円 元 " +
  "USD EUR GBP JPY CHF CAD AUD NZD CNY INR BRL MXN SEK NOK DKK PLN CZK ZAR SGD HKD KRW AED"
).split(" ");

/** Letters before a number need a space. Without one, as in EUR12, the text is taken for an identifier. */
const UNIT_FIRST = /^([-−+(]?)\s?(\p{Lu}{0,2}\p{Sc}|\p{L}{2,3}\.?(?=\s))\s*([-−(]?[\d.,].*|[-–])$/u;
const UNIT_LAST = /^(.*[\d)])\s?(%|\p{Lu}{0,2}\p{Sc}|\p{L}{1,3}\.?)([-)]?)$/u;

/** An amount without its unit, and that unit, if it has one of `UNITS`. Accountants write a dash for nothing. */
export function withoutUnit(text: string): [amount: string, unit: string | undefined] {
  if (text.length > LONGEST) return [text, undefined];
  const [, before, unit, after] = UNIT_FIRST.exec(text) ?? UNIT_LAST.exec(text) ?? [];
  if (!UNITS.includes(unit)) return [text, undefined];
  return [before === "" && /^[-–]$/.test(after) ? "0" : before + after, unit];
}
