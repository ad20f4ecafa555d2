/** A named pure function of a plan, whose result gives the same answer. */
export interface Rule<Plan> {
  readonly name: string;
  readonly apply: (plan: Plan) => Plan;
}

/** Told of each rule with the plan before and after it. */
export type Tracer<Plan> = (rule: string, before: Plan, after: Plan) => void;

export function applyRules<Plan>(plan: Plan, rules: readonly Rule<Plan>[], trace?: Tracer<Plan>): Plan {
  return rules.reduce((before, { name, apply }) => {
    const after = apply(before);
    trace?.(name, before, after);
    return after;
  }, plan);
}
