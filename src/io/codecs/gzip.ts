import { type Decompress, fill } from "./decompress.js";
import { gzipSample } from "./gzip-sample.js";
import { hostDecoder } from "./host-zlib.js";

/** Parquet's GZIP: a page of one gzip member or several. */
export async function loadGzip(): Promise<Decompress> {
  const decode = hostDecoder("gunzipSync", gzipSample());
  if (decode) return (input, output) => fill(output, decode(input, output.length));
  return (await import("./gzip-inflater.js")).inflatePage;
}
