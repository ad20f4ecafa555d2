// Where a result goes, and in which format.

import { statSync } from "node:fs";
import { dirname, extname } from "node:path";
import { writeTable } from "../io/write/index.js";
import { fileFailure } from "../node/file-failure.js";
import type { Chunks } from "../node/write-atomically.js";
import { FULL_CODEC } from "../runtime/codec.js";
import { type Batch, sliceBatch } from "../runtime/columns/column.js";
import { quoted } from "../runtime/errors.js";
import { Result } from "../runtime/results/result.js";
import type { State } from "../runtime/state/state.js";
import { invalidUsage, printWarnings } from "./failure.js";
import type { OutputFlags } from "./flags.js";
import { terminalTable } from "./terminal-table.js";
import { print, save } from "./write.js";

type Format = NonNullable<OutputFlags["format"]>;

const FORMATS: Readonly<Record<string, Format>> = {
  "": "table",
  ".txt": "table",
  ".csv": "csv",
  ".json": "json",
  ".jsonl": "jsonl",
  ".ndjson": "jsonl",
  ".arrow": "arrow",
  ".arrows": "arrow",
  ".feather": "arrow",
  ".parquet": "parquet",
};

const TERMINAL_ROWS = 1000;
const USUAL_WIDTH = 80;
/** A longer table is printed as several, since a string's length is limited. */
const PAGE_ROWS = 100_000;

function* tableText(
  { fields, parts, numRows }: Result,
  maxRows: number,
  layOut: (page: Result) => string,
): Generator<string> {
  const shown = Math.min(numRows, maxRows);
  for (let first = 0; first === 0 || first < shown; first += PAGE_ROWS) {
    const page: Batch[] = [];
    let offset = 0;
    for (const batch of parts) {
      const [start, end] = [
        Math.max(first - offset, 0),
        Math.min(first + PAGE_ROWS, shown, offset + batch.length) - offset,
      ];
      if (start < end) page.push(sliceBatch(batch, start, end));
      offset += batch.length;
    }
    yield `${layOut(new Result({ fields, bigint: true, codec: FULL_CODEC }, page))}\n`;
  }
  if (shown < numRows) yield `showing ${shown} of ${numRows} rows; --max-rows shows more\n`;
}

function requireFolder(path: string | undefined): void {
  if (path === undefined) return;
  try {
    statSync(dirname(path));
  } catch (cause) {
    throw fileFailure("written", path, cause);
  }
}

export interface Manner {
  /** Gives what is written for the query's result. */
  readonly reshape?: (result: Result) => Result;
  /** Whether columns that find no room on a terminal go on below. */
  readonly wraps?: boolean;
}

/** Made before the query runs, so that a mistake in the flags costs no time. */
export class Output {
  private readonly format: Format;
  private readonly extension: string;
  private readonly isTerminal: boolean;

  constructor(
    private readonly flags: OutputFlags,
    private readonly manner: Manner = {},
  ) {
    const { format, output, saveState, maxRows } = flags;
    this.extension = extname(output ?? "").toLowerCase();
    this.format = format ?? FORMATS[this.extension];
    this.isTerminal = (output === undefined || output === "/dev/stdout") && process.stdout.isTTY;
    if (!this.format)
      throw invalidUsage(`No output format has the extension ${quoted(this.extension)}. Choose one with --format.`);
    if ((this.format === "arrow" || this.format === "parquet") && this.isTerminal)
      throw invalidUsage(
        `${this.format === "arrow" ? "Arrow" : "Parquet"} is binary. Write it to a file with -o, or pipe it.`,
      );
    if (maxRows !== undefined && this.format !== "table")
      throw invalidUsage("--max-rows is for the table format. Use LIMIT in the query.");
    requireFolder(output);
    requireFolder(saveState);
  }

  writeResult(result: Result): Promise<void> {
    const { output } = this.flags;
    printWarnings(result.warnings);
    const chunks = this.chunks(this.manner.reshape?.(result) ?? result);
    return output === undefined ? print(chunks) : save(output, chunks);
  }

  /** A state that is saved gives its result too only if -o or --format asks for it. */
  async writeState(state: State): Promise<void> {
    const { saveState, output, format } = this.flags;
    const result = saveState === undefined || output !== undefined || format ? state.result() : undefined;
    if (!result) printWarnings(state.program.report?.(state.execution.findings) ?? []);
    if (saveState !== undefined) await save(saveState, [state.serialize()]);
    if (result) await this.writeResult(result);
  }

  private chunks(result: Result): Chunks {
    const { format, isTerminal: terminal } = this;
    const { raw, maxRows = terminal ? TERMINAL_ROWS : Infinity } = this.flags;
    const layOut = (page: Result): string =>
      terminal
        ? terminalTable(page, process.stdout.columns || USUAL_WIDTH, this.manner.wraps).join("\n")
        : page.toString(PAGE_ROWS);
    if (format === "table") return tableText(result, maxRows, layOut);
    return writeTable(format, result.fields, result.parts, { raw, terminal, stream: this.extension === ".arrows" });
  }
}
