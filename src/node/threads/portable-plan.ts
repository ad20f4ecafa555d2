import type { PortableAggregate } from "../../api/define/portable.js";
import type { Aggregate, Settings } from "../../api/options.js";
import { Plan } from "../../api/plan.js";
import type { TableCatalog } from "../../catalyst/analyzer/analysis.js";
import { objectNumber } from "../../catalyst/expressions/identity.js";
import { parseSql } from "../../catalyst/parser/queries.js";
import { canGenerateCode } from "../../codegen/engine.js";
import { loadAggregates } from "../load-aggregates.js";

/** What a worker needs to compile the same plan, as plain data. */
export interface PortablePlan {
  /** Stands for the plan among all of the calling thread's. */
  readonly id: number;
  readonly text: string;
  readonly tables: TableCatalog;
  readonly settings: Omit<Settings, "aggregates">;
  /** Those that the query may call: as data, or else the modules that export them. */
  readonly aggregates: readonly PortableAggregate[] | { readonly modules: readonly string[] };
}

/** Loaded only for users' aggregates, as it brings a JavaScript parser. */
const portable = () => import("../../api/define/portable.js");

/** Undefined for a plan that only this thread can run. */
export async function portablePlan(
  plan: Plan<object>,
  modules: readonly string[] = [],
): Promise<PortablePlan | undefined> {
  const { text, tables } = plan.compilation;
  const { aggregates, ...settings } = plan.compilation.settings;
  if (text === undefined) return undefined;
  const plain = { id: objectNumber(plan.compilation), text, tables, settings };
  const called = aggregates.filter(({ name }) => text.toLowerCase().includes(name.toLowerCase()));
  const sent = called.length > 0 ? called.map((await portable()).portableAggregate) : [];
  // An imperative aggregate is revived from its source.
  const canRevive = sent.length === 0 || canGenerateCode();
  if (canRevive && sent.every((data) => data !== undefined)) return { ...plain, aggregates: sent };
  return modules.length > 0 ? { ...plain, aggregates: { modules } } : undefined;
}

async function aggregatesOf({ aggregates }: PortablePlan): Promise<Aggregate[]> {
  if ("modules" in aggregates) return loadAggregates(aggregates.modules);
  return aggregates.length > 0 ? aggregates.map((await portable()).reviveAggregate) : [];
}

export async function revivePlan(plain: PortablePlan): Promise<Plan> {
  const { text, tables } = plain;
  const settings = { ...plain.settings, aggregates: await aggregatesOf(plain) };
  return new Plan({ text, query: parseSql(text), tables, settings });
}
