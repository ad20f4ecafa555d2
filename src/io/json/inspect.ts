import { quoted, SinterError } from "../../runtime/errors.js";
import { pathKey } from "../../runtime/tables/hidden.js";
import type { Finding } from "../../runtime/warnings.js";
import type { ByteSource } from "../bytes/source.js";
import { TextFault } from "../failures.js";
import { type JsonContent, TEXT_BATCH_ROWS, type TextColumn } from "../layout.js";
import type { ReadOptions } from "../options.js";
import { option } from "../options.js";
import { initialEvidence, insistedOn, isSurelyText, ORDERS } from "../text/evidence.js";
import { SampleText } from "../text/sample-text.js";
import { LARGEST_SAMPLE, located, readSample, SAMPLE_BYTES } from "../text/scan-text.js";
import { composed } from "../text/text-cells.js";
import type { Window } from "../text/window.js";
import { JsonScanner, type MemberSink } from "./scanner.js";
import { JsonTokens, OPEN_BRACE, OPEN_BRACKET, unescaped } from "./tokens.js";
import { valueEvidence } from "./values.js";

/** The sample grows until it holds this many objects, as a key that is not in it makes a query start again. */
const FEWEST_ROWS = 1000;

export const jsonColumn = (name: string, options: ReadOptions): TextColumn => ({
  name,
  evidence: initialEvidence({ ...options, decimal: "." }),
  textNulls: options.nulls ?? [],
});

export const keyName = (key: string): string => composed(key.trim());

/**
 * Limits on sampling nested fields: objects for each key, fields in all, and depth. A field that they leave out is
 * searched for if a query names it.
 */
const [NESTED_SAMPLE, MOST_NESTED_FIELDS, DEEPEST_SAMPLED] = [256, 1000, 16];

/** Gathers the keys that it meets, and evidence of their types. */
export class Sampler implements MemberSink {
  readonly columns: TextColumn[] = [];
  /** The keys that hold a list of objects. */
  readonly recordKeys = new Set<string>();
  /** Whether every value so far was an object or a list. */
  isAllNested = true;
  private readonly slots = new Map<string, number>();
  private readonly objectCounts: number[] = [];
  private nestedCount = 0;
  private readonly tokens = new JsonTokens();
  private window: Window | undefined;
  private text: SampleText | undefined;

  /** With `sought`, it looks only for those nested fields. The set has the `pathKey` of each, and of its prefixes. */
  constructor(
    private readonly options: ReadOptions,
    private readonly sought?: ReadonlySet<string>,
  ) {}

  slotOf(key: string): number {
    return this.slotAt([keyName(key)]);
  }

  columnOf(): undefined {}

  beginRow(window: Window): void {
    if (window !== this.window) this.text = undefined;
    this.window = window;
  }

  member(slot: number, start: number, end: number): void {
    const window = this.window as Window;
    const column = this.columns[slot];
    const first = window.bytes[start];
    this.isAllNested &&= column.path !== undefined || first === OPEN_BRACE || first === OPEN_BRACKET;
    if (first === OPEN_BRACE) this.lookInside(slot, start, end);
    if (isSurelyText(column.evidence)) return;
    const token = first === OPEN_BRACE ? "{" : this.slice(start, end);
    if (/^\[\s*\{/.test(token)) this.recordKeys.add(column.name);
    const evidence = token === "null" ? column.evidence : column.evidence & valueEvidence(token, this.options);
    if (evidence !== column.evidence) this.columns[slot] = { ...column, evidence };
  }

  endRow(): void {}

  private slice(start: number, end: number): string {
    this.text ??= new SampleText(this.window as Window);
    return this.text.slice(start, end);
  }

  private slotAt(path: readonly string[]): number {
    const key = pathKey(path);
    if (!this.slots.has(key)) {
      const column = jsonColumn(path.join("."), this.options);
      this.slots.set(key, this.columns.length);
      this.columns.push(path.length > 1 ? { ...column, path } : column);
      if (path.length > 1) this.nestedCount++;
    }
    return this.slots.get(key) as number;
  }

  private lookInside(slot: number, start: number, end: number): void {
    const { sought, objectCounts } = this;
    const { name, path: outer = [name] } = this.columns[slot];
    objectCounts[slot] = (objectCounts[slot] ?? 0) + 1;
    if (sought ? !sought.has(pathKey(outer)) : objectCounts[slot] > NESTED_SAMPLE || outer.length > DEEPEST_SAMPLED)
      return;
    try {
      this.tokens.members((this.window as Window).bytes, start, end, (key, keyEnd, value, valueEnd) => {
        const path = [...outer, keyName(unescaped(this.slice(key, keyEnd)))];
        const hasRoom = this.nestedCount < MOST_NESTED_FIELDS || this.slots.has(pathKey(path));
        if (sought?.has(pathKey(path)) ?? hasRoom) this.member(this.slotAt(path), value, valueEnd);
      });
    } catch (fault) {
      // Only a query that reads inside the object fails for it.
      if (!(fault instanceof TextFault)) throw fault;
    }
  }
}

/** A file of one object may be an answer of an API, with its rows under a key. */
function envelopeFindings({ recordKeys: [key], isAllNested }: Sampler): Finding[] {
  if (key === undefined && !isAllNested) return [];
  const remedy =
    key === undefined
      ? `If its rows are under a key, name that with ${option("records")}.`
      : `If its rows are under ${quoted(key)}, set ${option("records")} to that.`;
  return [{ code: "RECORDS_UNDER_KEY", reason: `The file is one object, and so one row. ${remedy}` }];
}

export async function inspectJson(source: ByteSource, options: ReadOptions): Promise<JsonContent> {
  for (let length = SAMPLE_BYTES; ; length *= 4) {
    const window = await readSample(source, length);
    const sampler = new Sampler(options);
    const scanner = new JsonScanner(sampler);
    let rows = 0;
    try {
      for (let at = 0; rows % TEXT_BATCH_ROWS === 0; ) {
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
    const evidences = columns.flatMap(({ evidence, path }) => (path ? [] : evidence));
    const isOneObject = rows <= 1 && columns.length > 0 && !scanner.hasArray && options.records === undefined;
    const findings = isOneObject ? envelopeFindings(sampler) : [];
    const format = scanner.hasArray ? "json" : "jsonl";
    return { format, columns, findings, preferred: insistedOn(evidences, ORDERS), isLong: window.end >= SAMPLE_BYTES };
  }
}
