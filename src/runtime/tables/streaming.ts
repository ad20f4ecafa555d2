import type { Batch } from "../columns/column.js";
import type { Field } from "../types.js";
import type { ScanRequest } from "./request.js";

/** A table that is read a batch at a time, such as a file. Pass it to `sqlAsync` or `runAsync`. */
export abstract class StreamingTable {
  /** @internal The detected columns. Reads no more than a sample, and loses none of a stream that can be read once. */
  abstract fields(): Promise<readonly Field[]>;

  /** @internal A batch is good until the next is asked for. Its dictionaries are good for ever. */
  abstract scan(request: ScanRequest): AsyncIterable<Batch>;

  /** @internal If columns can turn up after the sample: the same table, whose scan stops to report them. `paths` are names of which a nested field may be one. */
  async watchingForColumns(_paths: readonly (readonly string[])[] = []): Promise<StreamingTable | undefined> {
    return undefined;
  }
}
