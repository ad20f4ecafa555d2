import { PlainReader, PlainWriter } from "./state/plain-values.js";
import { ValueReader, ValueWriter } from "./state/values.js";
import { type ChunkReader, readAnyChunk, readNumberChunk, readSimpleChunk } from "./tables/arrow-chunks.js";
import { readChunkAsBytes } from "./tables/arrow-text.js";
import { formatValue } from "./values/format.js";
import { fromJavaScript, toJavaScript } from "./values/javascript.js";
import { formatSimple, simpleFromJavaScript, simpleToJavaScript } from "./values/simple.js";

/** How values cross a plan's edges: from and to callers, from Arrow, to text and to bytes. */
export interface Codec {
  readonly fromJavaScript: typeof fromJavaScript;
  readonly toJavaScript: typeof toJavaScript;
  readonly format: typeof formatValue;
  readonly readChunk: ChunkReader;
  readonly Writer: typeof PlainWriter;
  readonly Reader: typeof PlainReader;
}

export const FULL_CODEC: Codec = {
  fromJavaScript,
  toJavaScript,
  format: formatValue,
  readChunk: readAnyChunk,
  Writer: ValueWriter,
  Reader: ValueReader,
};

/** The library's. Its plans work on text as bytes, which a module's code cannot. */
export const BYTES_CODEC: Codec = /* @__PURE__ */ Object.assign({}, FULL_CODEC, { readChunk: readChunkAsBytes });

// A standalone module imports the least codec that its types need, which makes it up to 3 kB smaller.

export const NUMBER_CODEC: Codec = {
  fromJavaScript: simpleFromJavaScript,
  toJavaScript: simpleToJavaScript,
  format: formatSimple,
  readChunk: readNumberChunk,
  Writer: PlainWriter,
  Reader: PlainReader,
};

/** Also strings, but no decimals, dates, timestamps, arrays or imperative states. */
export const SIMPLE_CODEC: Codec = /* @__PURE__ */ Object.assign({}, NUMBER_CODEC, { readChunk: readSimpleChunk });
