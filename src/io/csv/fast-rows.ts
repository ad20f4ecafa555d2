import type { CsvContent } from "../layout.js";
import type { CellDecoder } from "../text/cell-decoder.js";
import { FastBlock, ifItFits } from "../text/fast-block.js";
import { ESCAPES } from "../text/fast-exports.js";
import { FastRows, type RowFinder } from "../text/fast-rows.js";
import type { Machine } from "../wasm/machine.js";

/** The fast path for CSV, given a decoder or null for each column of the file. Undefined if the machine has no room. */
export function fastCsvRows(
  machine: Machine,
  { dialect, quotesAll }: CsvContent,
  byPosition: readonly (CellDecoder | null)[],
  ragged: boolean,
  precheck: Uint8Array,
  put: RowFinder["put"],
): FastRows | undefined {
  const decoders = byPosition.filter((decoder) => decoder !== null);
  const escapes = ESCAPES[dialect.quoting];
  const wanted = byPosition.flatMap((decoder, position) => (decoder ? [position] : []));
  return ifItFits(() => {
    const block = new FastBlock(machine, decoders.length);
    // The fields of `Dialect` in assembly/text/csv-dialect.ts.
    const columns = [byPosition.length, block.copyOf(Int32Array.from([...wanted, -1]))];
    const ownPrecheck = block.copyOf(precheck);
    const rules = block.copyOf(
      Int32Array.of(...columns, dialect.delimiter.charCodeAt(0), escapes, +!dialect.verbatim, +ragged, ownPrecheck),
    );
    const find: RowFinder["find"] = (...stretch) => {
      // The scanner may have changed the precheck's flags.
      machine.bytes[ownPrecheck] = precheck[0];
      return machine.exports.findCsvRows(block.address, ...stretch, rules);
    };
    return new FastRows(block, { escapes, bareQuotes: quotesAll, find, put }, decoders);
  });
}
