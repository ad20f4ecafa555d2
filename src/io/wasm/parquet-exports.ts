/** A boolean of WebAssembly's. */
type Flag = 0 | 1;

/** The loops of assembly/blocks.ts, runs.ts and values.ts. */
export interface ParquetExports {
  decodeSnappy(input: number, length: number, output: number, size: number): Flag;
  decodeLz4(input: number, length: number, output: number, capacity: number): number;

  decodeLevels(start: number, length: number, rows: number, bits: number): number;
  decodeCodes(start: number, length: number, count: number, size: number, codes: number): Flag;
  decodeDeltas(start: number, length: number, count: number, values: number): number;

  lookUpCodes(codes: number, count: number, entries: number, width: number, values: number): void;
  spreadValues(values: number, count: number, width: number, bits: number, rows: number): void;
  narrowLongs(longs: number, count: number, values: number): 32 | 53 | 64;
  truncateLongs(longs: number, count: number): void;
  toMicros(stored: number, count: number, digits: number, longs: number): Flag;
  fromBigEndian(stored: number, count: number, width: number, longs: number): Flag;
  joinStreams(stored: number, count: number, width: number, values: number): void;
  plainSpans(text: number, length: number, count: number, spans: number): 0 | 1 | 2;
  lengthsToSpans(text: number, length: number, start: number, count: number, spans: number): Flag;
}
