// The flags that several commands share, and what they are parsed into.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { ReadOptions } from "../io/options.js";
import type { OutputFormat } from "../io/write/index.js";

export interface PlanFlags {
  readonly engine?: "compiled" | "interpreted";
  readonly ansi?: boolean;
  readonly timeZone?: string;
  readonly param?: readonly string[];
  readonly aggregates?: readonly string[];
  readonly memoryLimit?: number;
  readonly bigint?: boolean;
  readonly strict?: boolean;
}

export interface ReaderFlags extends Omit<ReadOptions, "format" | "nulls" | "types"> {
  readonly inputFormat?: ReadOptions["format"];
  readonly null?: readonly string[];
  readonly schema?: readonly string[];
}

export interface QueryFlags extends PlanFlags, ReaderFlags {
  readonly file?: string;
  readonly table?: readonly string[];
}

export interface OutputFlags {
  readonly format?: OutputFormat | "table";
  readonly output?: string;
  readonly raw?: boolean;
  readonly maxRows?: number;
  readonly saveState?: string;
}

export const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices);

export const wholeNumber =
  (least: number, most = Number.MAX_SAFE_INTEGER) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };

export function fraction(text: string): number {
  if (Number(text) > 0 && Number(text) < 1) return Number(text);
  throw new InvalidArgumentError("Give a number between 0 and 1, such as 0.95.");
}

function byteSize(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i.exec(text) ?? [];
  const bytes = Number(amount) * 1024 ** (unit ? "kmgt".indexOf(unit.toLowerCase()) + 1 : 0);
  if (bytes >= 1) return Math.floor(bytes);
  throw new InvalidArgumentError("Give a size such as 500MB or 8GB.");
}

export const STRICT = ["--strict", "make warnings errors"] as const;
export const TIME_ZONE = ["--time-zone <zone>", "such as Europe/Paris or +05:30; UTC by default"] as const;

/** The flags of a plan that a saved state does not record, so `merge` takes them too. */
export const addRunFlags = (command: Command): Command =>
  command
    .optionsGroup("Query:")
    .option("--param <name=value>", "a value for :name, or 1=value for the first ? (repeatable)", repeated)
    .option("--aggregates <module>", "a JavaScript module that exports your own aggregates (repeatable)", repeated)
    .option(...STRICT)
    .addOption(choice("--engine <engine>", "how to run the plan", ["compiled", "interpreted"]))
    .option("--memory-limit <size>", "the most that the whole query may hold (default: 4GB)", byteSize);

export const addReaderFlags = (command: Command): Command =>
  command
    .optionsGroup("Reading files (what is left out is detected):")
    .option("--schema <t=columns>", 'column types, such as "t=zip string, price decimal(9,2)"', repeated)
    .addOption(choice("--input-format <format>", "the format", ["csv", "tsv", "json", "jsonl", "arrow", "parquet"]))
    .option("--encoding <label>", "the text encoding, such as windows-1250")
    .option("--delimiter <character>", "the character between fields, or tab")
    .addOption(choice("--quoting <style>", "how quotes are escaped", ["double", "backslash", "none"]))
    .option("--header", "the first row holds names")
    .option("--no-header", "the first row is data; the columns are _c0, _c1, ...")
    .option("--skip <lines>", "the number of lines above the header", wholeNumber(0))
    .addOption(choice("--units <action>", "rows of units or more names below the header", ["keep", "drop"]))
    .addOption(choice("--totals <action>", "rows of totals and subtotals", ["keep", "drop"]))
    .addOption(choice("--footer <action>", "notes in the last rows", ["keep", "drop"]))
    .option("--records <key>", "in JSON, the key that holds the rows, such as data or result.items")
    .option("--ragged", "fill short rows with NULL")
    .option("--verbatim", "keep spaces around text, separate accents and empty rows")
    .addOption(choice("--decimal <mark>", "the decimal mark", [".", ","]))
    .addOption(choice("--date-order <order>", "how to read 01/02/2024", ["dmy", "mdy"]))
    .option("--null <text>", "a spelling of NULL, in place of the usual ones (repeatable)", repeated);

/** Those, and the flags that a saved state does record. */
export const addMeaningFlags = (command: Command): Command =>
  addRunFlags(
    command
      .optionsGroup("Query:")
      .option(...TIME_ZONE)
      .option("--no-ansi", "give NULL for a failed cast or a division by zero"),
  );

export const addQueryFlags = (command: Command): Command =>
  addMeaningFlags(
    command
      .argument("[sql]", "the query, in Spark SQL, or - to read it from standard input")
      .optionsGroup("Query:")
      .option("-f, --file <path>", "read the query from a file")
      .option("-t, --table <name=path>", "a file, folder or pattern, or - for standard input (repeatable)", repeated),
  );

export const addThreadsFlag = (command: Command): Command =>
  command.option(
    "--threads <count>",
    "how many threads share the files (default: one for each 128 MB or more, up to 8 or the number of cores)",
    wholeNumber(1),
  );

export const addFormatFlags = (command: Command): Command =>
  command
    .optionsGroup("Output:")
    .addOption(
      choice("--format <format>", "table, unless -o implies another", [
        "table",
        "csv",
        "json",
        "jsonl",
        "arrow",
        "parquet",
      ]),
    )
    .option("-o, --output <path>", "write to a file, whole or not at all")
    .option("--raw", "in CSV, do not guard text that a spreadsheet would run as a formula")
    .option(
      "--max-rows <count>",
      "the rows that a table shows (default: 1000 on a terminal, else all)",
      wholeNumber(0),
    );

export const addOutputFlags = (command: Command): Command =>
  addFormatFlags(command).option(
    "--save-state <path>",
    "save the partial aggregates for merge, in place of printing the result",
  );
