import type { Batch } from "../columns/column.js";
import type { Field } from "../types.js";

export interface Progress {
  /** Bytes of a file, or rows of a table in memory. */
  readonly done: number;
  /** Undefined if the size of the input is not known. */
  readonly total: number | undefined;
}

export interface ScanRequest {
  /** The columns to decode, in the order wanted, each in the type wanted: the detected one, or a declared one. */
  readonly fields: readonly Field[];
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

/** A table that is read a batch at a time, such as a file. Pass it to `sqlAsync` or `runAsync`. */
export abstract class StreamingTable {
  /** @internal The detected columns. Reads no more than a sample, and loses none of a stream that can be read once. */
  abstract fields(): Promise<readonly Field[]>;

  /** @internal A batch is good until the next is asked for. Its dictionaries are good for ever. */
  abstract scan(request: ScanRequest): AsyncIterable<Batch>;

  /** @internal If columns can turn up after the sample: the same table, whose scan stops to report them. */
  async watchingForColumns(): Promise<StreamingTable | undefined> {
    return undefined;
  }
}
