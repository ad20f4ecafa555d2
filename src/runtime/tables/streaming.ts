import { checkSignal } from "../cancel.js";
import { portableBatch } from "../columns/builder.js";
import type { Batch } from "../columns/column.js";
import type { Result } from "../results/result.js";
import type { Field } from "../types.js";
import { type Finding, warningsOf } from "../warnings.js";
import type { ScanRequest } from "./request.js";
import { withRestarts } from "./widening.js";

/** A table that is read a batch at a time, such as a file. Pass it to `sqlAsync` or `runAsync`. */
export abstract class StreamingTable {
  /** @internal The detected columns. Reads no more than a sample, and loses none of a stream that can be read once. */
  abstract fields(): Promise<readonly Field[]>;

  /** @internal A batch is good until the next is asked for. Its dictionaries are good for ever. */
  abstract scan(request: ScanRequest): AsyncIterable<Batch>;

  /**
   * @internal Calls `run` with a scan's batches, and again if the scan must start over. Bundled modules call it, so it
   * never changes.
   */
  feedModule(request: ScanRequest, run: (batches: AsyncIterable<Batch>) => Promise<Result>): Promise<Result> {
    return withRestarts(this, request.fields, async (table) => {
      const { fields, signal } = request;
      const findings: Finding[] = [];
      async function* batches(): AsyncGenerator<Batch> {
        try {
          for await (const batch of table.scan({ fields, signal, findings })) yield portableBatch(batch);
        } finally {
          checkSignal(signal);
        }
      }
      return Object.assign(await run(batches()), { warnings: warningsOf(findings, false) });
    });
  }

  /**
   * @internal The same table, with a scan that stops to report columns that the sample missed. Undefined if there can
   * be none. `paths` are names from the query that may be nested fields, to look for as well.
   */
  async watchingForColumns(_paths: readonly (readonly string[])[] = []): Promise<StreamingTable | undefined> {
    return undefined;
  }
}
