// Seeded CSV and JSON files, in many dialects, of usual and unusual values.
import type { ScanOptions } from "../../src/io/options.js";
import { bytesOf } from "./read.js";
import type { Trial } from "./wasm/both-paths.js";

export class Dice {
  constructor(private state: number) {}

  /** Mulberry32. */
  below(bound: number): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * bound);
  }

  oneIn = (count: number) => this.below(count) === 0;
  pick = <T>(...choices: T[]) => choices[this.below(choices.length)];
  repeat = (count: number, part: () => string) => Array.from({ length: count }, part).join("");
  digits = (count: number) => this.repeat(count, () => String(this.below(10)));
  /** Without a leading zero. */
  whole = (most: number) => (this.oneIn(8) ? "0" : `${1 + this.below(9)}${this.digits(this.below(most))}`);
  sign = () => this.pick("", "", "-");
  pair = (first: number, count: number) => String(first + this.below(count)).padStart(2, "0");
}

const PIECES = [
  ..."abXZ09 ,;|\t\"\\/!'\n\réЖ日😀\ufeff\u0301\u0370\u1161\u1100か\u3099",
  "\r\n",
  "word",
  "long".repeat(9),
];
const ODD_VALUES = (
  "NA|null|NULL|\\N|N/A|NaN|-inf|-|007|-0|+5|1.|.5|1e|1e+|1e1000|1.5|1,5|1.234|1,234|1 234|(5)|5-|--5|1.2.3|1e5|true|Total|-999|" +
  "9223372036854775807|9223372036854775808|-9223372036854775808|18446744073709551616|9007199254740993|1e39|1e-320|128|" +
  "2024-02-29|2023-02-29|1900-02-29|2000-02-29|2024-04-31|2024-13-01|2024-00-10|0000-01-01|9999-12-31 23:59:59|2024-1-2|01/02/2024|" +
  "13/02/2024|2024-01-02 24:00:00|2024-01-02 03:60|2024-01-02 03:04:60|2024-01-02 03:04:05.|2024-01-02T03:04+18:01|2024-01-02 03"
).split("|");

const day = (dice: Dice) =>
  `${dice.pick(1680, 1890, 1960, 2000, 2230) + dice.below(40)}-${dice.pair(1, 12)}-${dice.pair(1, 28)}`;

function moment(dice: Dice) {
  const fraction = dice.pick("", `.${dice.digits(1 + dice.below(9))}`);
  const time = `${dice.pair(0, 24)}:${dice.pair(0, 60)}${dice.oneIn(5) ? "" : `:${dice.pair(0, 60)}${fraction}`}`;
  const offset = `${dice.pick("+", "-", " +")}${dice.pair(0, 18)}${dice.pick("", "30", ":45")}`;
  return `${day(dice)}${dice.oneIn(10) ? "" : `${dice.pick(" ", "T")}${time}${dice.pick("", "", "Z", " UTC", offset)}`}`;
}

function double(dice: Dice) {
  const fraction = `.${dice.oneIn(6) ? "0".repeat(dice.below(9)) : ""}${dice.digits(1 + dice.below(dice.pick(6, 18, 28)))}`;
  const exponent = `${dice.pick("e", "E")}${dice.pick("", "+", "-")}${dice.digits(1 + dice.below(dice.pick(2, 3)))}`;
  return `${dice.sign()}${dice.whole(dice.pick(2, 2, 15, 15, 15, 20))}${dice.oneIn(6) ? "" : fraction}${dice.oneIn(4) ? exponent : ""}`;
}

const decimal = (dice: Dice, most: number, scale: number) =>
  `${dice.sign()}${dice.whole(most)}${dice.oneIn(4) ? "" : `.${dice.digits(1 + dice.below(scale))}`}`;

/** A type that could be declared, and a value of it. */
const KINDS: [string, (dice: Dice) => string][] = [
  ["string", (dice) => dice.repeat(dice.below(8), () => dice.pick(...PIECES))],
  ["string", (dice) => dice.repeat(dice.below(40), () => dice.pick("a", "bc", "d e", "é"))],
  ["string", () => ""],
  ["tinyint", (dice) => String(dice.below(256) - 128)],
  ["int", (dice) => dice.sign() + dice.whole(9)],
  ["bigint", (dice) => dice.sign() + dice.whole(15)],
  ["bigint", (dice) => dice.sign() + (dice.oneIn(2) ? dice.whole(18) : `${1 + dice.below(8)}${dice.digits(18)}`)],
  ["double", double],
  ["double", (dice) => decimal(dice, 4, 9)],
  ["float", (dice) => decimal(dice, 6, 12)],
  ["decimal(9,2)", (dice) => decimal(dice, 7, 2)],
  ["decimal(38,12)", (dice) => decimal(dice, dice.pick(4, 8, 20), 12)],
  ["boolean", (dice) => dice.pick("true", "false", "TRUE", "False")],
  ["date", day],
  ["date", (dice) => `${dice.pair(11, 4)}/${dice.pair(1, 3)}/2024`],
  ["timestamp", moment],
];

function randomTable(dice: Dice) {
  const kinds = Array.from({ length: 1 + dice.below(dice.pick(3, 6, 30)) }, () => dice.pick(...KINDS));
  const count = 4 + dice.below(dice.oneIn(100) ? Math.ceil(20_000 / kinds.length) : 60);
  const oddness = dice.pick(1e9, 3 * count * kinds.length, count, 20);
  const value = (make: (dice: Dice) => string, row: number) =>
    row > 3 && dice.oneIn(oddness) ? dice.pick(...ODD_VALUES) : dice.oneIn(12) ? dice.pick("", "", "NA") : make(dice);
  const rows = Array.from({ length: count }, (_, row) => kinds.map(([, make]) => value(make, row)));
  const declared = kinds.flatMap(([type], index) => (dice.oneIn(2) ? [[`c${index}`, type]] : []));
  const options: ScanOptions = {
    types: Object.fromEntries(declared),
    verbatim: dice.oneIn(5),
    nulls: dice.oneIn(6) ? ["NA", dice.pick("-999", "0", "", "a", "é", "true")] : undefined,
  };
  const wanted = kinds.map(() => !dice.oneIn(3));
  const chunks = new Dice(dice.below(2 ** 31));
  const most = count > 100 ? 50_000 : dice.pick(0, 3, 100, 2000);
  const chunkSize = most ? () => 1 + chunks.below(most) : undefined;
  return {
    types: kinds.map(([type]) => type),
    rows,
    trial: { options, chunkSize, wants: (at: number) => wanted[at] ?? true },
  };
}

export function randomCsv(dice: Dice): Trial {
  const { types, rows, trial } = randomTable(dice);
  const delimiter = dice.pick(",", ",", ";", "\t", "|", " ", ":", "\x01", "!");
  const quoting = dice.pick("double", "double", "double", "backslash", "none");
  const mark = dice.pick(".", ".", ",");
  const lineEnd = dice.pick("\n", "\n", "\r\n", "\r");
  const [quotesAll, isPadded, ragged] = [dice.oneIn(4), dice.oneIn(5), dice.oneIn(6)];
  const pad = () =>
    isPadded && !trial.options.verbatim && dice.oneIn(3) ? dice.pick(" ", "\t ").replace(delimiter, "") : "";
  const field = (value: string, index: number) => {
    const text = /double|float|decimal/.test(types[index]) ? value.replace(".", mark) : value;
    if (quoting === "none") return text.replace(/[\r\n]/g, "").replaceAll(delimiter, "");
    const needsQuotes = text.includes(delimiter) || /[\r\n]|^\s*"/.test(text);
    if (!quotesAll && !needsQuotes && !dice.oneIn(8)) return pad() + text + pad();
    return `${pad()}"${quoting === "double" ? text.replaceAll('"', '""') : text.replace(/["\\]/g, "\\$&")}"${pad()}`;
  };
  const lines = rows.map((row) => {
    const fields = row.map(field).slice(0, ragged && dice.oneIn(3) ? 1 + dice.below(row.length) : undefined);
    const blank = dice.oneIn(30) ? dice.pick("", " ", delimiter.repeat(row.length - 1)) + lineEnd : "";
    return blank + fields.join(delimiter) + (dice.oneIn(30) ? delimiter : "") + lineEnd;
  });
  const header =
    types.map((_, index) => (quotesAll && quoting !== "none" ? `"c${index}"` : `c${index}`)).join(delimiter) + lineEnd;
  const options = {
    ...trial.options,
    format: "csv",
    delimiter,
    quoting,
    ragged,
    header: true,
    skip: 0,
    units: "keep",
  } as const;
  const data = (header + lines.join("")).slice(0, dice.oneIn(4) ? -lineEnd.length : undefined);
  const sample = header + lines.slice(0, dice.pick(4, 30)).join("");
  return { ...trial, data, sample, options: { ...options, decimal: dice.oneIn(2) ? mark : undefined } };
}

function nested(dice: Dice, depth: number): string {
  const parts = () => Array.from({ length: dice.below(3) }, () => nested(dice, depth - 1));
  if (depth > 0 && dice.oneIn(2)) return `[${parts().join(dice.pick(",", ", ", ",\n"))}]`;
  if (depth > 0) return `{${parts().map((part) => `"c0": ${part}`)}}`;
  if (dice.oneIn(200))
    return `${"[".repeat(60 + dice.below(8)).replace(/.*/, (open) => open + "]".repeat(open.length))}`;
  return dice.pick(
    "null",
    "true",
    "false",
    "NaN",
    "-Infinity",
    double(dice),
    JSON.stringify(dice.pick("]", '"}', "\\")),
  );
}

export function randomJson(dice: Dice): Trial {
  const { types, rows, trial } = randomTable(dice);
  const [colon, comma] = dice.pick([":", ","], [": ", ", "], [" :\t", ",\r\n  "]);
  const [isShuffled, isAscii, isArray] = [dice.oneIn(3), dice.oneIn(3), dice.oneIn(4)];
  const quoted = (text: string) =>
    JSON.stringify(dice.oneIn(500) ? `${text}\ud83d` : text).replace(/[/\u0080-\uffff]/g, (unit) =>
      isAscii ? (unit === "/" ? "\\/" : `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`) : unit,
    );
  const member = (value: string, index: number) => {
    const isBare = /^(-?\d+(\.\d+)?(e[+-]?\d+)?|true|false|NaN)$/.test(value) && !dice.oneIn(20);
    const token = value === "" && !dice.oneIn(5) ? "null" : isBare ? value : quoted(value);
    return `"${dice.oneIn(100) ? dice.pick("C", "\\u0063", " c") : "c"}${index}"${colon}${token}`;
  };
  const objects = rows.map((row, index) => {
    const members = row.map(member).filter(() => index === 0 || !dice.oneIn(10));
    if (dice.oneIn(3))
      members.push(
        `"${dice.oneIn(20) ? `late ${dice.below(9)}` : "a rather long name for a key"}"${colon}${nested(dice, dice.below(3))}`,
      );
    if (isShuffled) members.unshift(...members.splice(dice.below(members.length)));
    return `{${members.join(comma)}}`;
  });
  const between = isArray ? comma : dice.pick("\n", "\n", "\r\n", "\r", "\n\n", "");
  const data = isArray ? `[${objects.join(between)}]` : objects.join(between) + dice.pick("", between);
  const sample = objects.slice(0, dice.pick(4, 30)).join("\n");
  return {
    ...trial,
    data,
    sample,
    options: { ...trial.options, format: "json", watchesKeys: dice.oneIn(4) && types.length < 9 ? [] : undefined },
  };
}

const HARMFUL = [
  ...bytesOf('\0\t\n\r "\\,;:.-+e09u{}[]n'),
  0x7f,
  0x80,
  0xbf,
  0xc0,
  0xc3,
  0xcc,
  0xe0,
  0xed,
  0xf0,
  0xf4,
  0xff,
];

/** The trial with bytes of its data changed, added, dropped, repeated or cut off. Its sample stays whole. */
export function damaged(dice: Dice, trial: Trial): Trial {
  const bytes = [...bytesOf(trial.data)];
  // Most damage to JSON is refused, which leaves no rows to compare. One changed digit or letter usually is not.
  if (dice.oneIn(4)) {
    const from = dice.below(bytes.length);
    const at = bytes.findIndex((byte, index) => index >= from && /\w/.test(String.fromCharCode(byte)));
    return { ...trial, data: Uint8Array.from(bytes.with(Math.max(at, 0), dice.pick(...bytesOf("07e-. x")))) };
  }
  for (let count = 1 + dice.below(3); count > 0; count--) {
    const at = dice.below(bytes.length);
    const byte = dice.oneIn(4) ? dice.below(256) : dice.pick(...HARMFUL);
    if (dice.oneIn(10)) bytes.length = at;
    else
      bytes.splice(at, dice.pick(0, 1, 1, dice.below(40)), ...dice.pick([], [byte], [byte], bytes.slice(at, at + 30)));
  }
  return { ...trial, data: Uint8Array.from(bytes) };
}
