import { quoted, SinterError } from "../runtime/errors.js";
import { type DataType, decimalType, MAX_PRECISION, type SimpleKind } from "../runtime/types.js";

/** How to read a file. Whatever is left out is detected. */
export interface ReadOptions {
  readonly format?: "csv" | "tsv" | "json" | "jsonl" | "arrow" | "parquet" | undefined;
  /** A label that `TextDecoder` knows, such as "windows-1252" or "shift_jis". */
  readonly encoding?: string | undefined;
  /** One ASCII character. "tab" and "\\t" also mean a tab. */
  readonly delimiter?: string | undefined;
  /** How a quote is written inside a quoted field: doubled, or after a backslash. With "none", quotes are text. */
  readonly quoting?: "double" | "backslash" | "none" | undefined;
  /** Whether the first row holds names. If not, the columns are `_c0`, `_c1` and so on. */
  readonly header?: boolean | undefined;
  /** The number of lines above the header. */
  readonly skip?: number | undefined;
  /** Whether the rows below the header that look like units or more names are data. */
  readonly units?: "keep" | "drop" | undefined;
  /** Whether the rows that look like totals or subtotals are data. */
  readonly totals?: "keep" | "drop" | undefined;
  /** Whether the last rows that look like notes are data. */
  readonly footer?: "keep" | "drop" | undefined;
  /** In JSON, the key under which the rows are, such as "data" or "result.items". */
  readonly records?: string | undefined;
  /** Fills rows that have too few fields with NULL. */
  readonly ragged?: boolean | undefined;
  /** Keeps spaces around text, accents stored as separate characters, and empty rows. */
  readonly verbatim?: boolean | undefined;
  readonly decimal?: "." | "," | undefined;
  /** Whether 01/02/2024 is in February ("dmy") or January ("mdy"). */
  readonly dateOrder?: "dmy" | "mdy" | undefined;
  /** The spellings of NULL besides an empty cell. They replace the usual ones. */
  readonly nulls?: readonly string[] | undefined;
  /** Types by column name, such as `{ zip: "string", price: "decimal(10,2)" }`. */
  readonly types?: Readonly<Record<string, string>> | undefined;
}

export interface ScanOptions extends ReadOptions {
  /** Makes a scan of JSON stop with a change at keys that the sample lacked, and at these nested fields. */
  readonly watchesKeys?: readonly (readonly string[])[] | undefined;
  /** For tests. False keeps to the JavaScript readers, and true takes WebAssembly even for a small file. */
  readonly fastPaths?: boolean | undefined;
}

/** The command's flag for each option. */
const FLAGS = {
  format: "--input-format",
  encoding: "--encoding",
  delimiter: "--delimiter",
  quoting: "--quoting",
  header: "--header or --no-header",
  skip: "--skip",
  units: "--units",
  totals: "--totals",
  footer: "--footer",
  records: "--records",
  ragged: "--ragged",
  verbatim: "--verbatim",
  decimal: "--decimal",
  dateOrder: "--date-order",
  nulls: "--null",
  types: '--schema "t=column type"',
} as const satisfies Record<keyof ReadOptions, string>;

/** An option as a message names it, for users of the library and of the command alike. */
export const option = (name: keyof ReadOptions): string => `the ${name} option (${FLAGS[name]})`;

const SIMPLE_TYPES = /^(boolean|tinyint|smallint|int|bigint|float|double|string|date|timestamp(_ntz)?)$/;
const ALIASES: Readonly<Record<string, string>> = {
  byte: "tinyint",
  short: "smallint",
  integer: "int",
  long: "bigint",
};

export function parseScalarType(text: string): DataType | undefined {
  const word = text.toLowerCase().replace(/\s/g, "");
  const kind = Object.hasOwn(ALIASES, word) ? ALIASES[word] : word;
  if (SIMPLE_TYPES.test(kind)) return { kind: kind as SimpleKind };
  const match = /^decimal(?:\((\d+)(?:,(\d+))?\))?$/.exec(word);
  const [precision, scale] = [Number(match?.[1] ?? 10), Number(match?.[2] ?? 0)];
  const isValid = match && precision >= 1 && precision <= MAX_PRECISION && scale <= precision;
  return isValid ? decimalType(precision, scale) : undefined;
}

function isEncoding(label: unknown): boolean {
  try {
    return typeof label === "string" && new TextDecoder(label).encoding !== "";
  } catch {
    return false;
  }
}

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

const oneOf = (...choices: unknown[]): Rule => [
  choices.map((choice) => JSON.stringify(choice)).join(" or "),
  (value) => choices.includes(value),
];

const isText = (value: unknown): value is string => typeof value === "string";

const rules = (): Record<keyof ReadOptions, Rule> => ({
  format: oneOf("csv", "tsv", "json", "jsonl", "arrow", "parquet"),
  encoding: ['an encoding such as "windows-1252"', isEncoding],
  delimiter: [
    "one ASCII character other than a letter, a digit, a quote, a point, a sign or a line end",
    (value) => isText(value) && /^(tab|\\t|(?![a-zA-Z\d".+\-\r\n])\p{ASCII})$/u.test(value),
  ],
  quoting: oneOf("double", "backslash", "none"),
  header: oneOf(true, false),
  skip: ["a number of lines", (value) => Number.isSafeInteger(value) && (value as number) >= 0],
  units: oneOf("keep", "drop"),
  totals: oneOf("keep", "drop"),
  footer: oneOf("keep", "drop"),
  records: ['a key, or keys joined by points, such as "result.items"', (value) => isText(value) && value !== ""],
  ragged: oneOf(true, false),
  verbatim: oneOf(true, false),
  decimal: oneOf(".", ","),
  dateOrder: oneOf("dmy", "mdy"),
  nulls: ["an array of strings", (value) => Array.isArray(value) && value.every(isText)],
  types: [
    'scalar types by column name, such as { zip: "string", price: "decimal(10,2)" }',
    (value) => typeof value === "object" && Object.values(value ?? [0]).every((t) => isText(t) && parseScalarType(t)),
  ],
});

/** A copy of the options, with the delimiter as one character. */
export function checkedOptions(options: ReadOptions): ReadOptions {
  const known = rules();
  for (const [name, value] of Object.entries(options ?? {})) {
    if (!Object.hasOwn(known, name)) {
      const names = Object.keys(known).join(", ");
      throw new SinterError("INVALID_OPTION", `There is no option ${quoted(name)}. The options are ${names}.`);
    }
    const [expected, accepts] = known[name as keyof ReadOptions];
    if (value === undefined || accepts(value)) continue;
    throw new SinterError("INVALID_OPTION", `Set ${option(name as keyof ReadOptions)} to ${expected}.`);
  }
  return { ...options, delimiter: options?.delimiter?.replace(/^(tab|\\t)$/, "\t") };
}
