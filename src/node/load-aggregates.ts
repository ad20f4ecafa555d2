import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Aggregate } from "../api/options.js";
import { printable, SinterError } from "../runtime/errors.js";
import { fileFailure } from "./file-failure.js";
import { lendLibrary } from "./lend-library.js";

async function exportedAggregates(url: string): Promise<Aggregate[]> {
  const file = fileURLToPath(url);
  try {
    statSync(file);
  } catch (cause) {
    throw fileFailure("read", file, cause);
  }
  await lendLibrary();
  const { importUrl } = await import("./import-url.js");
  const exported = await importUrl(url).catch((cause) => {
    if (cause?.name === "SinterError") throw cause;
    const reason = `The module of aggregates failed to load: ${printable(String(cause))}`;
    throw new SinterError("INVALID_AGGREGATES_MODULE", reason, { file, cause });
  });
  const aggregates = Object.values(exported)
    .flat()
    .filter((value) => value?.declaration);
  if (aggregates.length > 0) return aggregates;
  const reason = "The module exports no aggregate. Export results of defineAggregate, or an array of them.";
  throw new SinterError("INVALID_AGGREGATES_MODULE", reason, { file });
}

/** Every aggregate that the modules export, alone or in an array. */
export async function loadAggregates(urls: readonly string[]): Promise<Aggregate[]> {
  return [...new Set((await Promise.all(urls.map(exportedAggregates))).flat())];
}
