import type { Column, NumberArray } from "../columns/column.js";
import { dictionaryColumn, isValid, makeColumn, rowCount } from "../columns/column.js";
import { TextInterner } from "../keys/text-interner.js";
import type { Usage } from "../memory/budget.js";
import { INT } from "../types.js";
import { sortedTexts } from "./text.js";

/**
 * A sort key of text, which is kept as a code for each row and each distinct text once. Only the distinct texts are
 * compared, and rows that tie read the same bytes when they leave, which spares a cache miss for each.
 */
export class TextKey {
  readonly #interner = new TextInterner();

  /** A column of the rows' codes. It shares the validity of the texts. */
  encode(texts: Column): Column {
    const { validity } = texts;
    const ids = this.#interner.idsOf(texts);
    const entries = texts.dictionary && (texts.values as NumberArray);
    const codes = new Int32Array(rowCount(texts));
    for (let row = 0; row < codes.length; row++)
      if (isValid(validity, row)) codes[row] = ids[entries ? entries[row] : row] - 1;
    return makeColumn(INT, codes, validity);
  }

  /** The texts that codes stand for. */
  decode({ values, validity }: Column): Column {
    return dictionaryColumn(values as Int32Array, validity, this.#interner.entries());
  }

  /** For each code, the place of its text among the distinct ones. It is 0 in a NULL row. */
  ranks({ values, validity }: Column): Int32Array {
    const order = sortedTexts(this.#interner.entries());
    const places = new Int32Array(order.length);
    for (let place = 0; place < order.length; place++) places[order[place]] = place;
    const codes = values as Int32Array;
    const ranks = new Int32Array(codes.length);
    for (let row = 0; row < codes.length; row++) if (isValid(validity, row)) ranks[row] = places[codes[row]];
    return ranks;
  }

  usage(): Usage {
    return this.#interner.usage();
  }
}
