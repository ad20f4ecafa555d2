// Each scan counts its progress from 0. The caller hears of them all as one count.

import type { Sources } from "../sources/source.js";
import type { ScanWatch } from "../tables/request.js";
import type { Pipeline, Scan } from "./program.js";
import { scansOf } from "./program.js";

type Listener = ScanWatch["onProgress"];

/** Gives a function that makes the listener for each scan, as that begins. */
export async function progressByScan(
  pipelines: readonly Pipeline[],
  sources: Sources,
  onProgress: Listener,
): Promise<(scan: Scan) => Listener> {
  const scans = scansOf(pipelines);
  if (!onProgress || scans.length < 2) return () => onProgress;
  const waiting = new Map<Scan, number>();
  for (const scan of scans) waiting.set(scan, (await sources.get(scan.table).storedBytes?.()) ?? 0);
  let reached = 0;
  return (scan) => {
    waiting.delete(scan);
    const before = reached;
    const after = [...waiting.values()].reduce((sum, size) => sum + size, 0);
    return ({ done, total }) => {
      reached = before + done;
      onProgress({ done: reached, total: total === undefined ? undefined : before + total + after });
    };
  };
}
