// What is typed lives in the address's fragment. So a reload keeps it and a link shares it, and no server is sent it.
import type { DatasetName } from "../messages.js";
import { EXAMPLE_AGGREGATE, EXAMPLES } from "./examples.js";

export interface Work {
  /** Undefined for the user's own file, which no link holds. */
  readonly dataset: DatasetName | undefined;
  readonly query: string;
  readonly aggregates: string;
}

export function linkTo({ dataset, query, aggregates }: Work): string {
  const parts = new URLSearchParams({ ...(dataset && { data: dataset }), query });
  if (aggregates !== EXAMPLE_AGGREGATE) parts.set("aggregates", aggregates);
  return new URL(`#${parts}`, location.href).href;
}

export function keepInAddress(work: Work): void {
  try {
    history.replaceState(null, "", linkTo(work));
  } catch {
    // Safari refuses many changes in a short time. The next one catches up.
  }
}

export function workInAddress(): Work | undefined {
  const parts = new URLSearchParams(location.hash.slice(1));
  const query = parts.get("query");
  if (query === null) return undefined;
  const dataset = EXAMPLES.find((example) => example.dataset === parts.get("data"))?.dataset;
  return { dataset, query, aggregates: parts.get("aggregates") ?? EXAMPLE_AGGREGATE };
}
