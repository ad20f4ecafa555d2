import { SinterError } from "../../runtime/errors.js";
import type { ByteSource } from "../bytes/source.js";
import { BATCH_ROWS, type JsonContent, nameKey, type TextColumn } from "../layout.js";
import type { ReadOptions } from "../options.js";
import { DISGUISED, evidenceOf, initialEvidence, insistedOn, isSurelyText, ORDERS, TEXT } from "../text/evidence.js";
import { SampleText } from "../text/sample-text.js";
import { LARGEST_SAMPLE, located, readSample, SAMPLE_BYTES } from "../text/scan-text.js";
import { composed } from "../text/text-cells.js";
import type { Window } from "../text/window.js";
import { JsonScanner, type MemberSink } from "./scanner.js";
import { unescaped } from "./tokens.js";

/** The sample grows until it holds this many objects, as a key that is not in it makes a query start again. */
const FEWEST_ROWS = 1000;

export const jsonColumn = (name: string, options: ReadOptions): TextColumn => ({
  name,
  evidence: initialEvidence({ ...options, decimal: "." }),
  textNulls: options.nulls ?? [],
});

export const keyName = (key: string): string => composed(key.trim());

function tokenEvidence(token: string, options: ReadOptions): number {
  if (token[0] === '"') return evidenceOf(unescaped(token).trim(), options) | DISGUISED;
  return token[0] === "{" || token[0] === "[" ? TEXT : evidenceOf(token, options);
}

/** Gathers the keys that it meets, and evidence of their types. */
export class Sampler implements MemberSink {
  readonly columns: TextColumn[] = [];
  private readonly slots = new Map<string, number>();
  private window: Window | undefined;
  private text: SampleText | undefined;

  constructor(private readonly options: ReadOptions) {}

  slotOf(key: string): number {
    const name = keyName(key);
    const slot = this.slots.get(nameKey(name)) ?? this.columns.push(jsonColumn(name, this.options)) - 1;
    this.slots.set(nameKey(name), slot);
    return slot;
  }

  columnOf(): undefined {}

  beginRow(window: Window): void {
    if (window !== this.window) this.text = undefined;
    this.window = window;
  }

  member(slot: number, start: number, end: number): void {
    const column = this.columns[slot];
    if (isSurelyText(column.evidence)) return;
    this.text ??= new SampleText(this.window as Window);
    const token = this.text.slice(start, end);
    const evidence = token === "null" ? column.evidence : column.evidence & tokenEvidence(token, this.options);
    if (evidence !== column.evidence) this.columns[slot] = { ...column, evidence };
  }

  endRow(): void {}
}

export async function inspectJson(source: ByteSource, options: ReadOptions): Promise<JsonContent> {
  for (let length = SAMPLE_BYTES; ; length *= 4) {
    const window = await readSample(source, length);
    const sampler = new Sampler(options);
    const scanner = new JsonScanner(sampler);
    let rows = 0;
    try {
      for (let at = 0; rows % BATCH_ROWS === 0; ) {
        scanner.rows = 0;
        at = scanner.scan(window, at, Infinity);
        if (scanner.rows === 0) break;
        rows += scanner.rows;
      }
    } catch (fault) {
      throw located(fault, source.name, scanner.line);
    }
    if (rows < FEWEST_ROWS && window.next === "bytes" && length < LARGEST_SAMPLE) continue;
    if (rows === 0 && !scanner.hasArray && window.next === "nothing") {
      throw new SinterError("EMPTY_FILE", "The file has no rows. Export it again.", { file: source.name });
    }
    const { columns } = sampler;
    const evidences = columns.map(({ evidence }) => evidence);
    const format = scanner.hasArray ? "json" : "jsonl";
    return { format, columns, preferred: insistedOn(evidences, ORDERS), isLong: window.end >= SAMPLE_BYTES };
  }
}
