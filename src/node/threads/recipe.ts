import type { PortableAggregate } from "../../api/define/portable.js";
import { prepare } from "../../api/executable.js";
import { EXTRAS } from "../../api/extras.js";
import type { Aggregate, Settings } from "../../api/options.js";
import { Plan } from "../../api/plan.js";
import { objectNumber } from "../../catalyst/expressions/identity.js";
import { parseSql } from "../../catalyst/parser/queries.js";
import { canGenerateCode } from "../../codegen/engine.js";
import type { Field } from "../../runtime/types.js";
import { loadAggregates } from "../load-aggregates.js";

/** What a worker needs to compile the same plan, as plain data. */
export interface Recipe {
  /** Stands for the plan among all of the calling thread's. */
  readonly id: number;
  readonly text: string;
  readonly fields: readonly Field[];
  readonly settings: Omit<Settings, "aggregates">;
  /** Those that the query may call: as data, or else the modules that export them. */
  readonly aggregates: readonly PortableAggregate[] | { readonly modules: readonly string[] };
}

/** Loaded only for users' aggregates, as it brings a JavaScript parser. */
const portable = () => import("../../api/define/portable.js");

/** Undefined for a plan that only this thread can run. */
export async function recipeOf(plan: Plan, modules: readonly string[] = []): Promise<Recipe | undefined> {
  const { text, fields } = plan.compilation;
  const { aggregates, ...settings } = plan.compilation.settings;
  if (text === undefined) return undefined;
  const recipe = { id: objectNumber(plan.compilation), text, fields, settings };
  const called = aggregates.filter(({ name }) => text.toLowerCase().includes(name.toLowerCase()));
  const sent = called.length > 0 ? called.map((await portable()).portableAggregate) : [];
  // An imperative aggregate is revived from its source.
  const canRevive = sent.length === 0 || canGenerateCode();
  if (canRevive && sent.every((data) => data !== undefined)) return { ...recipe, aggregates: sent };
  return modules.length > 0 ? { ...recipe, aggregates: { modules } } : undefined;
}

async function aggregatesOf({ aggregates }: Recipe): Promise<Aggregate[]> {
  if ("modules" in aggregates) return loadAggregates(aggregates.modules);
  return aggregates.length > 0 ? aggregates.map((await portable()).reviveAggregate) : [];
}

export async function planOf(recipe: Recipe): Promise<Plan> {
  const { text, fields } = recipe;
  const settings = { ...recipe.settings, aggregates: await aggregatesOf(recipe) };
  return new Plan(prepare({ text, query: parseSql(text), fields, settings, extras: EXTRAS }));
}
