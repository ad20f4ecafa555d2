// Where a result goes, and in which format.

import { statSync } from "node:fs";
import { dirname, extname } from "node:path";
import { writeTable } from "../io/write/index.js";
import { fileFailure } from "../node/file-failure.js";
import type { Chunks } from "../node/write-atomically.js";
import { isReplaced } from "../node/write-atomically.js";
import { type Batch, slices } from "../runtime/columns/column.js";
import { quoted } from "../runtime/errors.js";
import type { Output } from "../runtime/execution/collect.js";
import { checkedBatches, warningsOnce } from "../runtime/execution/stream.js";
import type { Result } from "../runtime/results/result.js";
import type { State } from "../runtime/state/state.js";
import type { Field } from "../runtime/types.js";
import { invalidUsage, printWarnings } from "./failure.js";
import type { OutputFlags } from "./flags.js";
import type { ProgressBar } from "./progress.js";
import { plainPage, tableText } from "./table-text.js";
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
type Batches = Iterable<Batch> | AsyncIterable<Batch>;

async function* mapped(batches: Batches, map: (batch: Batch) => Batch): AsyncGenerator<Batch> {
  for await (const batch of batches) yield* slices(map(batch));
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
  /** Gives the columns and the rows that are written for those of the query. */
  readonly reshape?: { fields(fields: readonly Field[]): readonly Field[]; batch(batch: Batch): Batch };
  /** Whether columns that find no room on a terminal go on below. */
  readonly wraps?: boolean;
}

/** Made before the query runs, so that a mistake in the flags costs no time. */
export class Destination {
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

  /** Whether what has been written can be taken back, as a file's temporary copy can. */
  async canStartAgain(): Promise<boolean> {
    const { output } = this.flags;
    return output !== undefined && (await isReplaced(output));
  }

  /** Writes rows as they come. Warnings that are known by the first row come before it, and the others at the end. */
  async writeOutput(output: Output, bar: ProgressBar | undefined): Promise<void> {
    const isShown = !(await this.canStartAgain());
    const newWarnings = warningsOnce(output.run);
    async function* batches(): AsyncGenerator<Batch> {
      let isFirst = isShown;
      for await (const batch of checkedBatches(output)) {
        if (isFirst) bar?.end();
        if (isFirst) printWarnings(newWarnings());
        isFirst = false;
        yield batch;
      }
      bar?.end();
      printWarnings(newWarnings());
    }
    await this.write(output.program.fields, batches());
  }

  writeResult({ fields, parts, warnings }: Result): Promise<void> {
    printWarnings(warnings);
    return this.write(fields, parts);
  }

  /** A state that is saved gives its result too only if -o or --format asks for it. */
  async writeState(state: State): Promise<void> {
    const { saveState, output, format } = this.flags;
    const result = saveState === undefined || output !== undefined || format ? state.result() : undefined;
    if (!result) printWarnings(state.run.warnings());
    if (saveState !== undefined) await save(saveState, [state.serialize()]);
    if (result) await this.writeResult(result);
  }

  private write(fields: readonly Field[], batches: Batches): Promise<void> {
    const { output } = this.flags;
    const { reshape } = this.manner;
    const chunks = reshape
      ? this.chunks(reshape.fields(fields), mapped(batches, reshape.batch))
      : this.chunks(fields, batches);
    return output === undefined ? print(chunks) : save(output, chunks);
  }

  private chunks(fields: readonly Field[], batches: Batches): Chunks {
    const { format, isTerminal: terminal } = this;
    const { raw, maxRows = terminal ? TERMINAL_ROWS : Infinity } = this.flags;
    const layOut = (page: Result): Iterable<string> =>
      terminal
        ? [`${terminalTable(page, process.stdout.columns || USUAL_WIDTH, this.manner.wraps).join("\n")}\n`]
        : plainPage(page);
    if (format === "table") return tableText(fields, batches, maxRows, layOut);
    return writeTable(format, fields, batches, { raw, terminal, stream: this.extension === ".arrows" });
  }
}
