import { checkSignal } from "../cancel.js";
import { portableBatch } from "../columns/builder.js";
import type { Batch } from "../columns/column.js";
import type { Result } from "../results/result.js";
import { FileSource } from "../sources/file-source.js";
import { Sources, withRetries } from "../sources/source.js";
import type { ScanRequest } from "../tables/request.js";
import type { StreamingTable } from "../tables/streaming.js";
import type { Finding } from "../warnings.js";
import { warningsOf } from "../warnings.js";

/**
 * How a bundled module of contract 2 reads a file: `run` is called with a scan's batches, and again if the scan must
 * start over.
 */
export function feedModule(
  table: StreamingTable,
  { fields, signal }: ScanRequest,
  run: (batches: AsyncIterable<Batch>) => Promise<Result>,
): Promise<Result> {
  const source = new FileSource(table, true);
  return withRetries(Sources.of("", source), async () => {
    const findings: Finding[] = [];
    async function* batches(): AsyncGenerator<Batch> {
      try {
        for await (const batch of source.scan({ fields }, { signal, findings })) yield portableBatch(batch);
      } finally {
        checkSignal(signal);
      }
    }
    return Object.assign(await run(batches()), { warnings: warningsOf(findings, false) });
  });
}
