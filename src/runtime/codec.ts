import { PlainReader, PlainWriter } from "./state/plain-values.js";
import { ValueReader, ValueWriter } from "./state/values.js";
import {
  type ChunkReader,
  readAnyChunk,
  readDecimalChunk,
  readNumberChunk,
  readSimpleChunk,
  readTimeChunk,
} from "./tables/arrow-chunks.js";
import type { Value } from "./types.js";
import { formatNumber, formatTime, formatValue } from "./values/format.js";
import {
  decimalFromJavaScript,
  decimalToJavaScript,
  fromJavaScript,
  timeFromJavaScript,
  timeToJavaScript,
  toJavaScript,
} from "./values/javascript.js";
import { formatSimple, simpleFromJavaScript, simpleToJavaScript } from "./values/simple.js";

/** How values enter and leave a plan: from and to callers, from Arrow, and to text. */
export interface Codec {
  readonly fromJavaScript: typeof fromJavaScript;
  readonly toJavaScript: typeof toJavaScript;
  readonly format: typeof formatValue;
  readonly readChunk: ChunkReader;
}

/** The same, and to and from the bytes of a saved state. */
export interface StateCodec extends Codec {
  readonly Writer: typeof PlainWriter;
  readonly Reader: typeof PlainReader;
}

export const FULL_CODEC: StateCodec = {
  fromJavaScript,
  toJavaScript,
  format: formatValue,
  readChunk: readAnyChunk,
  Writer: ValueWriter,
  Reader: ValueReader,
};

/**
 * The full codec less the parts for saved states, for a plan that needs none. `readChunk` may give text as bytes, which
 * a standalone module's code cannot read.
 */
export const runCodec = (readChunk = readAnyChunk): Codec => ({
  fromJavaScript,
  toJavaScript,
  format: formatValue,
  readChunk,
});

/** For the option `decimals: "number"`. */
export function withDecimalNumbers<Given extends Codec>(codec: Given): Given {
  const convert: Codec["toJavaScript"] = (value, type, useBigint) => {
    if (value !== null && type.kind === "array")
      return (value as Value[]).map((element) => convert(element, type.element, useBigint));
    const cell = codec.toJavaScript(value, type, useBigint);
    return cell !== null && type.kind === "decimal" ? Number(cell) : cell;
  };
  return { ...codec, toJavaScript: convert };
}

// A standalone module imports the least codec that its types need, which makes it up to 3 kB smaller. None of these
// serves arrays or imperative states.

const plainCodec = (
  fromJavaScript: Codec["fromJavaScript"],
  toJavaScript: Codec["toJavaScript"],
  format: Codec["format"],
  readChunk: ChunkReader,
): StateCodec => ({ fromJavaScript, toJavaScript, format, readChunk, Writer: PlainWriter, Reader: PlainReader });

export const NUMBER_CODEC = /* @__PURE__ */ plainCodec(
  simpleFromJavaScript,
  simpleToJavaScript,
  formatSimple,
  readNumberChunk,
);
/** Numbers and strings. */
export const SIMPLE_CODEC = /* @__PURE__ */ plainCodec(
  simpleFromJavaScript,
  simpleToJavaScript,
  formatSimple,
  readSimpleChunk,
);
export const DECIMAL_CODEC = /* @__PURE__ */ plainCodec(
  decimalFromJavaScript,
  decimalToJavaScript,
  formatNumber,
  readDecimalChunk,
);
export const TIME_CODEC = /* @__PURE__ */ plainCodec(timeFromJavaScript, timeToJavaScript, formatTime, readTimeChunk);
