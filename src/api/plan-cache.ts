import { dataKey, objectNumber } from "../catalyst/expressions/identity.js";
import { nodesOf } from "../catalyst/plans/traverse.js";
import type { PlanRequest } from "./compilation.js";
import { Plan } from "./plan.js";

const MAX_CACHED_PLANS = 64;

/** The plans of recent queries, the least recently used first. A kept plan also keeps its code optimised. */
const recentPlans = new Map<string, Plan>();

/**
 * Equal for equal values. Objects of other kinds are refused when the query is analysed, so any key serves for them.
 */
const parameterKey = (value: unknown): unknown =>
  Array.isArray(value)
    ? value.map((item) => (Array.isArray(item) ? 0 : parameterKey(item)))
    : [typeof value, value instanceof Date ? value.toJSON() : typeof value === "object" ? value && 0 : value];

function keyOf({ text, tables, settings }: PlanRequest): string {
  const { aggregates, params = {}, ...rest } = settings;
  const values = Object.entries(params).map(([name, value]) => [name, parameterKey(value)]);
  const columns = tables.map(({ fields, isRepeatable }) => [
    isRepeatable,
    fields.map(({ nullable: _, ...field }) => field),
  ]);
  return dataKey([text, columns, rest, values, aggregates.map(objectNumber)]);
}

function kept(key: string, request: PlanRequest): Plan {
  const plan = recentPlans.get(key) ?? new Plan(request);
  recentPlans.delete(key);
  recentPlans.set(key, plan);
  if (recentPlans.size > MAX_CACHED_PLANS) recentPlans.delete(recentPlans.keys().next().value as string);
  return plan;
}

const sizesOf = ({ tables }: PlanRequest): string => tables.map(({ rows }) => rows).join();

export function cachedPlan(request: PlanRequest): Plan {
  if (request.text === undefined) return new Plan(request);
  const key = keyOf(request);
  const plan = kept(key, request);
  // Only the plan of a join depends on the tables' sizes.
  const fits =
    sizesOf(plan.compilation) === sizesOf(request) ||
    !nodesOf(plan.compilation.optimized).some(({ kind }) => kind === "join");
  return fits ? plan : kept(key + sizesOf(request), request);
}
