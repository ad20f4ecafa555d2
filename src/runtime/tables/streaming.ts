import { portableBatch } from "../columns/builder.js";
import type { Batch } from "../columns/column.js";
import type { Field } from "../types.js";
import type { ScanRequest } from "./request.js";

/**
 * A table that is read a batch at a time, such as a file. Pass it to `sqlAsync`, `sqlStream` or a plan.
 *
 * A bundled module has its own copy of the runtime, and calls the tables of any later release. So the members that
 * `FileSource` uses for such a table never change.
 */
export abstract class StreamingTable {
  /** @internal The detected columns. Reads no more than a sample, and loses none of a stream that can be read once. */
  abstract fields(): Promise<readonly Field[]>;

  /**
   * @internal A batch is good until the next is asked for. Its dictionaries are good for ever. If later rows prove the
   * sample wrong, the error carries a `revisedTable`.
   */
  abstract scan(request: ScanRequest): AsyncIterable<Batch>;

  /** @internal As `scan`, in the encodings that every release knows. */
  async *scanPortably({ fields, findings, signal }: ScanRequest): AsyncGenerator<Batch> {
    for await (const batch of this.scan({ fields, findings, signal })) yield portableBatch(batch);
  }

  /**
   * @internal The same table, with a scan that stops to report columns that the sample missed. Undefined if there can
   * be none. `paths` are names from the query that may be nested fields, to look for as well.
   */
  abstract watchingForColumns(paths?: readonly (readonly string[])[]): Promise<StreamingTable | undefined>;

  /** @internal Shares for threads, as plain data. See `Source` for this and the members below. */
  abstract split(count: number, fields: readonly Field[]): Promise<readonly { readonly bytes: number }[] | undefined>;
  /** @internal */
  abstract estimatedRows(): Promise<number | undefined>;
  /** @internal */
  abstract storedBytes(): Promise<number | undefined>;
  /** @internal */
  abstract mayChange(fields: readonly Field[]): Promise<boolean>;
  /** @internal */
  abstract canRestart(): boolean;
  /** @internal */
  abstract isRepeatable(): Promise<boolean>;
  /** @internal */
  abstract abandon(): void;
}

/** The same files, read in the light of the rows that stopped a scan. By shape, as the error may be another copy's. */
export const revisedTable = (error: unknown): StreamingTable | undefined =>
  (error as { readonly revised?: StreamingTable } | null | undefined)?.revised;
