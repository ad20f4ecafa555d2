// Sets of characters in Java's regular expressions, as JavaScript's under the flag u.

/** What stands between the brackets of a class, or else any expression that takes one character. */
export type CharacterSet = string | { readonly source: string };

export const sourceOf = (set: CharacterSet): string => (typeof set === "string" ? `[${set}]` : set.source);

export const negated = (set: CharacterSet): CharacterSet => ({
  source: typeof set === "string" ? `[^${set}]` : `(?:(?!${set.source})[^])`,
});

/** A lookahead is never tried again, so sets that overlap cause no backtracking. */
export const union = (sets: readonly CharacterSet[]): CharacterSet =>
  sets.length === 1
    ? sets[0]
    : sets.every((set) => typeof set === "string")
      ? sets.join("")
      : { source: `(?:(?=${sets.map(sourceOf).join("|")})[^])` };

export const intersection = (a: CharacterSet, b: CharacterSet): CharacterSet => ({
  source: `(?:(?=${sourceOf(a)})${sourceOf(b)})`,
});

export const escaped = (code: number): string => `\\u{${code.toString(16)}}`;

function upper(code: number): number {
  const [first, more] = String.fromCodePoint(code).toUpperCase();
  return more ? code : (first.codePointAt(0) as number);
}

const folded = (code: number): number => String.fromCodePoint(upper(code)).toLowerCase().codePointAt(0) as number;

/** No later character has a case. */
const LAST_CASED = 0x1e943;

let cased: number[] | undefined;

/** The characters from `low` to `high` in either case. Unless `isUnicode`, only ASCII has cases. */
export function inAnyCase(low: number, high: number, isUnicode: boolean): string {
  const codes = (count: number): number[] => Array.from({ length: count }, (_, code) => code);
  if (isUnicode)
    cased ??= codes(LAST_CASED + 1).filter((code) => upper(code) !== folded(code) || folded(code) !== code);
  const isIn = (code: number): boolean =>
    low === high && (isUnicode || low < 128)
      ? folded(code) === folded(low)
      : [upper(code), folded(code)].some((other) => other >= low && other <= high);
  return ((isUnicode && cased) || codes(128)).filter(isIn).map(escaped).join("");
}

export const VERTICAL_SPACE = "\\n-\\r\\x85\\u2028\\u2029";

/** By the letter after a backslash. */
export const SHORTHANDS: Readonly<Record<string, string>> = {
  d: "\\d",
  w: "\\w",
  s: " \\t-\\r",
  h: "\\t\\u180e\\p{Zs}",
  v: VERTICAL_SPACE,
};

const NAMED = new Map(
  Object.entries({
    Lower: "a-z",
    Upper: "A-Z",
    Alpha: "a-zA-Z",
    Digit: "\\d",
    Alnum: "a-zA-Z\\d",
    XDigit: "a-fA-F\\d",
    Punct: "!-/:-@[-`{-~",
    Graph: "!-~",
    Print: " -~",
    Blank: " \\t",
    Space: " \\t-\\r",
    Cntrl: "\\0-\\x1f\\x7f",
    ASCII: "\\0-\\x7f",
    IsDigit: "\\p{Nd}",
  }),
);

/** What `\p{name}` stands for, if that is known. JavaScript checks the name of a script. */
export function propertySet(name: string, ignoresCase: boolean): string | undefined {
  const category = /^(?:Is|gc=)?([LMNPSZC][a-z]?|LC)$/.exec(name)?.[1];
  if (category) return `\\p{${ignoresCase && /L[lut]/.test(category) ? "LC" : category}}`;
  if (/^Is(Alphabetic|Letter|Punctuation|White_Space)$/.test(name)) return `\\p{${name.slice(2)}}`;
  if (/^Is(Lower|Upper)case$/.test(name)) return `\\p{${ignoresCase ? "Cased" : name.slice(2)}}`;
  const script = /^(?:Is|sc=|script=)(\w+)$/.exec(name)?.[1];
  return NAMED.get(ignoresCase ? name.replace(/^(Low|Upp)er$/, "Alpha") : name) ?? (script && `\\p{sc=${script}}`);
}
