// Users' aggregates on their way to another thread.
import { load } from "../../codegen/engine.js";
import type { Aggregate } from "../options.js";
import { define } from "./define.js";

/** Survives `structuredClone`. */
export type PortableAggregate = Readonly<Record<string, unknown>>;

/** Undefined if the aggregate cannot be sent: it is, or calls, an imperative one that uses something outside itself. */
export const portableAggregate = (aggregate: Aggregate): PortableAggregate | undefined => aggregate.portable?.();

/** The same aggregate, with the same identity. An imperative one's source is run, so the data must be trusted. */
export function reviveAggregate(data: PortableAggregate): Aggregate {
  if (Array.isArray(data.aggregates)) return define({ ...data, aggregates: data.aggregates.map(reviveAggregate) });
  if (data.create === undefined) return define(data);
  const members = ["create", "update", "merge", "evaluate"].map((role) => `${role}: ${data[role]}`);
  return define({ ...data, ...(load({ source: `return { ${members.join(", ")} };`, bindings: [] }) as object) });
}
