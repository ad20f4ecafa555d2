import { quoted } from "../../runtime/errors.js";
import { nameKey } from "../layout.js";
import { decodeUtf8 } from "../text/byte-dictionary.js";
import type { CellDecoder } from "../text/cell-decoder.js";
import type { CellReceiver, FoundCell } from "../text/fast-column.js";
import { Memo } from "../text/memo.js";
import type { Window } from "../text/window.js";
import { putToken, putValue } from "./column-sink.js";
import { keyName } from "./inspect.js";
import { JsonTokens, malformed, OPEN_BRACE, unescaped } from "./tokens.js";

/** Takes the values of a key, and fills the columns of the fields inside them. */
export class NestedCells implements CellReceiver {
  readonly kind = "receiver";
  /** For the value itself, if that is wanted too. */
  private own: CellDecoder | undefined;
  private readonly fields: NestedCells[] = [];
  private isFilled = false;
  private readonly tokens = new JsonTokens();
  private readonly byKey = new Memo((bytes, start, end) => {
    const key = nameKey(keyName(unescaped(decodeUtf8(bytes, start, end))));
    return this.fields.find(({ name }) => nameKey(name) === key) ?? null;
  });

  constructor(readonly name: string) {}

  /** `path` leads from this key's value to the decoder's. */
  add([first, ...rest]: readonly string[], decoder: CellDecoder): void {
    if (first === undefined) this.own = decoder;
    else {
      const known = this.fields.find(({ name }) => nameKey(name) === nameKey(first));
      const field = known ?? new NestedCells(first);
      if (!known) this.fields.push(field);
      field.add(rest, decoder);
    }
  }

  /** What takes the key's values: where no field inside them is wanted, that is its decoder alone. */
  get target(): CellDecoder | CellReceiver {
    return this.own && this.fields.length === 0 ? this.own : this;
  }

  put(window: Window, cell: FoundCell, row: number): void {
    if (this.own) putValue(this.own, window, cell, row);
    for (const field of this.fields) field.isFilled = false;
    if (!cell.isQuoted && window.bytes[cell.start] === OPEN_BRACE && this.fields.length > 0) {
      this.tokens.members(window.bytes, cell.start, cell.end, (key, keyEnd, start, end, hasEscapes) => {
        const field = this.byKey.get(window, key, keyEnd);
        if (!field) return;
        if (field.isFilled) throw malformed(`An object has the key ${quoted(field.name)} twice, letter case aside`);
        putToken(field, window, start, end, hasEscapes, row);
        field.isFilled = true;
      });
    }
    for (const field of this.fields) if (!field.isFilled) field.putNull(row);
  }

  putNull(row: number): void {
    this.own?.putNull(row);
    for (const field of this.fields) field.putNull(row);
  }

  forgetFrom(row: number): void {
    this.own?.forgetFrom(row);
    for (const field of this.fields) field.forgetFrom(row);
  }
}
