// JSON that has its rows under a key, as an API's answer does. Everything but the rows is replaced by spaces, so the
// usual scanner can read it, and lines keep their numbers.
import { quoted, SinterError } from "../../runtime/errors.js";
import { type ByteSource, derivedSource } from "../bytes/source.js";
import { nameKey } from "../layout.js";
import { option } from "../options.js";
import { BACKSLASH, COLON, COMMA, isLineEnd, QUOTE, SPACE } from "../text/ascii.js";
import { CLOSE_BRACE, CLOSE_BRACKET, OPEN_BRACE, OPEN_BRACKET } from "./tokens.js";

const LONGEST_KEY = 1024;
const DEEPEST = 1000;

function keyText(bytes: readonly number[]): string {
  const text = new TextDecoder().decode(Uint8Array.from(bytes));
  try {
    return nameKey(JSON.parse(`"${text}"`));
  } catch {
    return text;
  }
}

/** Follows brackets and strings from chunk to chunk. Lists on the way to the key are looked into. */
class Envelope {
  isFound = false;
  /** For each open bracket outside the rows: the key whose value is being read, if it is an object's. */
  private readonly keys: (string | undefined)[] = [];
  /** The open brackets of the rows. */
  private depth = 0;
  private isInString = false;
  private isEscaped = false;
  private text: number[] = [];

  constructor(private readonly path: string) {}

  get isOpen(): boolean {
    return this.keys.length > 0;
  }

  filter(chunk: Uint8Array): Uint8Array {
    const kept = new Uint8Array(chunk);
    for (let at = 0; at < kept.length; at++) {
      const byte = kept[at];
      const wasInRows = this.depth > 0;
      if (this.isInString) {
        this.isInString = this.isEscaped || byte !== QUOTE;
        this.isEscaped = !this.isEscaped && byte === BACKSLASH;
        if (!wasInRows && this.isInString && this.text.length < LONGEST_KEY) this.text.push(byte);
      } else if (byte === QUOTE) {
        this.isInString = true;
        this.text.length = 0;
      } else if (!wasInRows) this.outside(byte);
      else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) this.depth++;
      else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) this.depth--;
      if (!wasInRows && this.depth === 0 && !isLineEnd(byte)) kept[at] = SPACE;
    }
    return kept;
  }

  private outside(byte: number): void {
    const { keys } = this;
    if ((byte === COLON || byte === COMMA) && this.isOpen)
      keys[keys.length - 1] = byte === COLON ? keyText(this.text) : undefined;
    if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) keys.pop();
    if (byte !== OPEN_BRACE && byte !== OPEN_BRACKET) return;
    if (keys.length < DEEPEST && keys.filter((key) => key !== undefined).join(".") === this.path) {
      this.isFound = true;
      this.depth = 1;
    } else keys.push(undefined);
  }
}

export const recordsUnder = (source: ByteSource, path: string): ByteSource =>
  derivedSource(source, async function* (chunks) {
    const envelope = new Envelope(nameKey(path));
    for await (const chunk of chunks) yield envelope.filter(chunk);
    const file = source.name;
    if (envelope.isOpen)
      throw new SinterError("MALFORMED_JSON", "A bracket is never closed: the file is cut short.", { file });
    const reason = `The file has no list or object under the key ${quoted(path)}. Check ${option("records")}.`;
    if (!envelope.isFound) throw new SinterError("RECORDS_NOT_FOUND", reason, { file });
  });
