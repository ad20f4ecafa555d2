// The common pages, through WebAssembly. Whatever is unusual or unsound is left to pages.ts.
import { type Column, dictionaryColumn, makeColumn, rowCount, withRows } from "../../runtime/columns/column.js";
import { textColumn } from "../../runtime/text/text-column.js";
import { Region } from "../wasm/machine.js";
import type { Workspace } from "../wasm/workspace.js";
import type { Page } from "./pages.js";
import type { SchemaNode } from "./schema.js";

const TIMESTAMP_DIGITS: Readonly<Record<string, number>> = { TIMESTAMP_MILLIS: 3, TIMESTAMP_NANOS: 9 };

/** What the values in the region are. "long" is 64-bit integers as two words each. */
type Form = "int" | "float" | "double" | "long" | "spans" | "ASCII spans" | "codes";

const widthOf = (form: Form): number => (form === "double" || form === "long" || form.endsWith("spans") ? 8 : 4);

function formOf({ encoding, values }: Column): Form | undefined {
  if (encoding !== "plain") return encoding === "int64" ? "long" : undefined;
  if (values instanceof Int32Array) return "int";
  return values instanceof Float64Array ? "double" : values instanceof Float32Array ? "float" : undefined;
}

/** One column's decoder. What it gives views the machine, and is good until the next page. */
export class FastPages {
  readonly #values: Region;
  readonly #validity: Region;
  readonly #entries: Region;
  /** The dictionary whose values are in `#entries`. */
  #dictionary: Column | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly node: SchemaNode,
  ) {
    this.#values = new Region(workspace.machine);
    this.#validity = new Region(workspace.machine);
    this.#entries = new Region(workspace.machine);
  }

  decode(page: Page): Column | undefined {
    const { machine, fast } = this.workspace;
    const { rows, levels, values, dictionary } = page;
    const { type } = this.node;
    if (!machine.holds(values) || (levels && !machine.holds(levels))) return undefined;
    if (!this.#values.reserve(8 * rows) || !this.#validity.reserve((rows >> 3) + 16)) return undefined;
    const bits = this.#validity.start;
    const count = levels ? machine.exports.decodeLevels(levels.byteOffset, levels.length, rows, bits) : rows;
    const form =
      count <= 0 ? undefined : dictionary ? this.#lookUp(page, dictionary, count) : this.#convert(page, count);
    if (!form) return undefined;
    const { start } = this.#values;
    const { buffer } = machine.bytes;
    if (count < rows) machine.exports.spreadValues(start, count, widthOf(form), bits, rows);
    const validity = count < rows ? new Uint8Array(buffer, bits, (rows + 7) >> 3) : null;
    if (form === "float") return makeColumn(type, new Float32Array(buffer, start, rows), validity);
    if (form === "double") return makeColumn(type, new Float64Array(buffer, start, rows), validity);
    const words = machine.words(start, (rows * widthOf(form)) / 4);
    if (form === "codes") return dictionaryColumn(words, validity, dictionary as Column);
    if (form.endsWith("spans")) return textColumn(words, validity, { bytes: values, fast, isAscii: form !== "spans" });
    return makeColumn(type, words, validity, form === "long" ? "int64" : "plain");
  }

  /** Moves a dictionary of numbers to where pages look it up. It is good until the next. Undefined if it cannot. */
  keep(entries: Column): Column | undefined {
    const { machine } = this.workspace;
    const { buffer, byteOffset, byteLength, length } = entries.values as Int32Array;
    if (!formOf(entries) || !this.#entries.reserve(byteLength)) return undefined;
    machine.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), this.#entries.start);
    const Values = entries.values.constructor as Int32ArrayConstructor;
    this.#dictionary = withRows(entries, new Values(machine.bytes.buffer, this.#entries.start, length), null);
    return this.#dictionary;
  }

  #lookUp({ values, keepsCodes }: Page, dictionary: Column, count: number): Form | undefined {
    const { machine } = this.workspace;
    const form = keepsCodes ? "codes" : dictionary === this.#dictionary ? formOf(dictionary) : undefined;
    const { start } = this.#values;
    if (!form || !machine.exports.decodeCodes(values.byteOffset, values.length, count, rowCount(dictionary), start))
      return undefined;
    if (!keepsCodes) machine.exports.lookUpCodes(start, count, this.#entries.start, widthOf(form), start);
    return form;
  }

  #convert({ values, encoding }: Page, count: number): Form | undefined {
    const { exports, bytes } = this.workspace.machine;
    const { physical, annotation, type, width } = this.node;
    const { start } = this.#values;
    const { length } = values;
    let stored = values.byteOffset;
    if (physical === "BYTE_ARRAY" && type.kind === "string") {
      if (encoding === "PLAIN")
        return ([undefined, "spans", "ASCII spans"] as const)[exports.plainSpans(stored, length, count, start)];
      const first = encoding === "DELTA_LENGTH_BYTE_ARRAY" ? exports.decodeDeltas(stored, length, count, start) : -1;
      return first >= 0 && exports.lengthsToSpans(stored, length, first, count, start) ? "spans" : undefined;
    }
    if (width === 0 || annotation === "UINT_32" || annotation === "UINT_64") return undefined;

    const isNumber = physical !== "INT96" && physical !== "FIXED_LEN_BYTE_ARRAY";
    if (encoding === "DELTA_BINARY_PACKED" && (physical === "INT32" || physical === "INT64")) {
      if (exports.decodeDeltas(stored, length, count, start) < 0) return undefined;
      if (physical === "INT32") exports.truncateLongs(start, count);
      stored = start;
    } else if (count * width > length) return undefined;
    else if (encoding === "BYTE_STREAM_SPLIT" && isNumber) {
      exports.joinStreams(stored, count, width, start);
      stored = start;
    } else if (encoding !== "PLAIN") return undefined;

    if (isNumber && physical !== "INT64") {
      bytes.copyWithin(start, stored, stored + count * width);
      return physical === "INT32" ? "int" : physical === "FLOAT" ? "float" : "double";
    }
    const digits = physical === "INT96" ? 96 : TIMESTAMP_DIGITS[annotation ?? ""];
    if (physical === "FIXED_LEN_BYTE_ARRAY") {
      if (type.kind !== "decimal" || width > 16 || !exports.fromBigEndian(stored, count, width, start))
        return undefined;
    } else if (digits && !exports.toMicros(stored, count, digits, start)) return undefined;
    const bits = exports.narrowLongs(digits || !isNumber ? start : stored, count, start);
    return bits === 32 ? "int" : bits === 53 ? "double" : "long";
  }
}
