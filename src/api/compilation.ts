import { analyze } from "../catalyst/analyzer/relations.js";
import { Catalog } from "../catalyst/functions/catalog.js";
import { withinStack } from "../catalyst/limits.js";
import { applyRules, type Tracer } from "../catalyst/optimizer/rule.js";
import { BASIC_RULES } from "../catalyst/optimizer/rules.js";
import type { Query } from "../catalyst/parser/syntax.js";
import { planPhysical } from "../catalyst/planner/plan.js";
import type { LogicalPlan } from "../catalyst/plans/logical.js";
import type { PhysicalPlan } from "../catalyst/plans/physical.js";
import type { Field } from "../runtime/types.js";
import { inZone } from "../runtime/types.js";
import type { Extras } from "./extras.js";
import type { Settings } from "./options.js";

/** All that a plan is made from. */
export interface Request {
  /** Undefined for a DataFrame. */
  readonly text: string | undefined;
  readonly query: Query;
  /** The columns of the one table that the query reads. */
  readonly fields: readonly Field[];
  readonly settings: Settings;
  /** @internal */
  readonly extras: Extras | undefined;
}

export interface Compilation extends Request {
  readonly analyzed: ReturnType<typeof analyze>;
  readonly optimized: LogicalPlan;
  readonly physical: PhysicalPlan;
}

export interface Tracers {
  readonly logical?: Tracer<LogicalPlan>;
  readonly physical?: Tracer<PhysicalPlan>;
}

/** @internal */
export function analyzeRequest({ query, fields, settings, extras }: Request): Compilation["analyzed"] {
  const catalog = new Catalog(settings.aggregates.map(({ declaration }) => declaration));
  const mode = settings.ansi ? "ansi" : "legacy";
  return withinStack(() =>
    analyze(query, {
      mode,
      zone: settings.timeZone,
      catalog,
      params: settings.params,
      fields,
      Spellings: extras?.Spellings,
    }),
  );
}

export function compileRequest(request: Request, tracers: Tracers = {}): Compilation {
  const { optimize, leftOutRule, timeZone } = request.settings;
  const rules = request.extras?.rules ?? BASIC_RULES;
  const analyzed = analyzeRequest(request);
  return withinStack(() => {
    const optimized = applyRules(
      analyzed,
      rules.logical.filter(({ name }) => optimize && name !== leftOutRule),
      tracers.logical,
    );
    const physical = applyRules(planPhysical(optimized), optimize ? rules.physical : [], tracers.physical);
    const fields = physical.fields.map((field) => ({ ...field, type: inZone(field.type, timeZone) }));
    return { ...request, analyzed, optimized, physical: { ...physical, fields } };
  });
}
