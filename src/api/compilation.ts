import type { TableCatalog } from "../catalyst/analyzer/analysis.js";
import type { Analyzed } from "../catalyst/analyzer/analyze.js";
import { analyze } from "../catalyst/analyzer/analyze.js";
import { Catalog } from "../catalyst/functions/catalog.js";
import { withinStack } from "../catalyst/limits.js";
import type { Tracer } from "../catalyst/optimizer/rule.js";
import { applyRules } from "../catalyst/optimizer/rule.js";
import { LOGICAL_RULES, PHYSICAL_RULES } from "../catalyst/optimizer/rules.js";
import { parseSql } from "../catalyst/parser/queries.js";
import type { Query } from "../catalyst/parser/syntax.js";
import { planPhysical } from "../catalyst/planner/plan.js";
import type { LogicalPlan } from "../catalyst/plans/logical.js";
import type { PhysicalPlan } from "../catalyst/plans/physical.js";
import { inZone } from "../runtime/types.js";
import type { QueryOptions, Settings } from "./options.js";
import { settingsOf } from "./options.js";

/** A query before its tables' columns are known. */
export interface Parsed {
  /** Undefined for a DataFrame. */
  readonly text: string | undefined;
  readonly query: Query;
  readonly settings: Settings;
}

/** All that a plan is made from. */
export interface PlanRequest extends Parsed {
  readonly tables: TableCatalog;
}

export interface Compilation extends PlanRequest {
  readonly analyzed: Analyzed;
  readonly optimized: LogicalPlan;
  readonly physical: PhysicalPlan;
}

export interface Tracers {
  readonly logical?: Tracer<LogicalPlan>;
  readonly physical?: Tracer<PhysicalPlan>;
}

export function parse(text: string, options: QueryOptions): Parsed {
  const settings = settingsOf(options);
  return { text, query: withinStack(() => parseSql(text)), settings };
}

export function compileRequest(request: PlanRequest, tracers: Tracers = {}): Compilation {
  const { query, tables, settings } = request;
  const { optimize, leftOutRule, timeZone: zone, params } = settings;
  const catalog = new Catalog(settings.aggregates.map(({ declaration }) => declaration));
  const isUsed = ({ name }: { readonly name: string }): boolean => optimize && name !== leftOutRule;
  return withinStack(() => {
    const analyzed = analyze(query, { mode: settings.ansi ? "ansi" : "legacy", zone, catalog, params, tables });
    const optimized = applyRules(analyzed.plan, LOGICAL_RULES.filter(isUsed), tracers.logical);
    const physical = applyRules(planPhysical(optimized), PHYSICAL_RULES.filter(isUsed), tracers.physical);
    const fields = physical.fields.map((field) => ({ ...field, type: inZone(field.type, zone) }));
    return { ...request, analyzed, optimized, physical: { ...physical, fields } };
  });
}

/** The request for a plan that can have a state, which is updated with the rows of this table. */
export const feeding = ({ text, query, settings, tables }: PlanRequest, fed: string | undefined): PlanRequest => ({
  text,
  query,
  settings,
  tables: tables.map((table) => ({ ...table, isFed: table.name === fed })),
});
