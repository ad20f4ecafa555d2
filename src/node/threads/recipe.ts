// Generated code cannot leave its thread, so each worker compiles the plan again from what it was made of.
import { compileRequest } from "../../api/compilation.js";
import type { Settings } from "../../api/options.js";
import { Plan } from "../../api/plan.js";
import { objectNumber } from "../../catalyst/expressions/identity.js";
import { parseSql } from "../../catalyst/parser/queries.js";
import type { Field } from "../../runtime/types.js";

export interface Recipe {
  /** Stands for the plan among all of the calling thread's. */
  readonly id: number;
  readonly text: string;
  readonly fields: readonly Field[];
  readonly settings: Omit<Settings, "aggregates">;
  readonly aggregateModules: readonly string[];
}

/** Undefined for a plan that only this thread can run. */
export async function recipeOf(plan: Plan, aggregateModules: readonly string[] = []): Promise<Recipe | undefined> {
  const { text, fields } = plan.compilation;
  const { aggregates, ...settings } = plan.compilation.settings;
  if (text === undefined) return undefined;
  if (aggregates.length > 0 && aggregateModules.length === 0) return undefined;
  return { id: objectNumber(plan), text, fields, settings, aggregateModules };
}

export async function planOf({ text, fields, settings, aggregateModules }: Recipe): Promise<Plan> {
  const aggregates =
    aggregateModules.length > 0 ? await (await import("../load-aggregates.js")).loadAggregates(aggregateModules) : [];
  return new Plan(compileRequest({ text, query: parseSql(text), fields, settings: { ...settings, aggregates } }));
}
