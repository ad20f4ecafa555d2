import { analyze } from "../catalyst/analyzer/relations.js";
import { Catalog } from "../catalyst/functions/catalog.js";
import { tooComplex } from "../catalyst/limits.js";
import { applyRules, type Tracer } from "../catalyst/optimizer/rule.js";
import { LOGICAL_RULES, PHYSICAL_RULES } from "../catalyst/optimizer/rules.js";
import type { Query } from "../catalyst/parser/syntax.js";
import { planPhysical } from "../catalyst/planner/plan.js";
import type { LogicalPlan } from "../catalyst/plans/logical.js";
import type { PhysicalPlan } from "../catalyst/plans/physical.js";
import type { Field } from "../runtime/types.js";
import type { Settings } from "./options.js";

/** All that a plan is made from. */
export interface Request {
  /** Undefined for a DataFrame. */
  readonly text: string | undefined;
  readonly query: Query;
  /** The columns of the one table that the query reads. */
  readonly fields: readonly Field[];
  readonly settings: Settings;
}

export interface Compilation extends Request {
  readonly analyzed: LogicalPlan;
  readonly optimized: LogicalPlan;
  readonly physical: PhysicalPlan;
}

export interface Tracers {
  readonly logical?: Tracer<LogicalPlan>;
  readonly physical?: Tracer<PhysicalPlan>;
}

/** The limits keep within Node's default stack. A smaller stack gets the same error. */
export function withinStack<Value>(work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    const overflowed = error instanceof Error && /call stack size|too much recursion/i.test(error.message);
    throw overflowed ? tooComplex("The query is nested too deeply for this host's stack.") : error;
  }
}

export function analyzeRequest({ query, fields, settings }: Request): LogicalPlan {
  const catalog = new Catalog(settings.aggregates.map(({ declaration }) => declaration));
  // The plan may run on other data than the table that its columns were taken from.
  const fieldsOf = (): Field[] => fields.map((field) => ({ ...field, nullable: true }));
  return withinStack(() =>
    analyze(query, { mode: settings.ansi ? "ansi" : "legacy", catalog, params: settings.params, fieldsOf }),
  );
}

export function compileRequest(request: Request, tracers: Tracers = {}): Compilation {
  const { optimize, leftOutRule } = request.settings;
  const analyzed = analyzeRequest(request);
  return withinStack(() => {
    const optimized = applyRules(
      analyzed,
      LOGICAL_RULES.filter(({ name }) => optimize && name !== leftOutRule),
      tracers.logical,
    );
    const physical = applyRules(planPhysical(optimized), optimize ? PHYSICAL_RULES : [], tracers.physical);
    return { ...request, analyzed, optimized, physical };
  });
}
