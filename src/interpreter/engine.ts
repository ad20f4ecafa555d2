// Runs the same kernel plans as generated code does, with closures in its place.

import { withinStack } from "../catalyst/limits.js";
import type { KernelPlan, KernelPlanOf } from "../catalyst/plans/kernels.js";
import type { EvaluateFunctions, Kernel, MergeFunctions, ProjectFunctions, RowFunctions } from "../runtime/kernels.js";
import type { Row } from "../runtime/tables/rows.js";
import type { Value } from "../runtime/types.js";
import { isReference } from "../runtime/types.js";
import { BufferMachine } from "./buffer-machine.js";
import { Evaluator } from "./evaluator.js";
import { interpretGrouped, interpretListed, interpretUngrouped } from "./update.js";

const interpretRows = ({ fields }: KernelPlanOf<"rows">): RowFunctions => ({
  readRows(rows, start, end, names, outputs, readSlowly) {
    // A cell of this JavaScript type needs no check and no conversion.
    const asItIs = fields.map(({ type: { kind } }) => (kind === "double" ? "number" : kind === "string" && kind));
    for (let row = start; row < end; row++) {
      if (typeof rows[row] !== "object" || rows[row] === null) return row;
      for (let field = 0; field < fields.length; field++) {
        const cell = asItIs[field] && (rows[row] as Row)[names[field]];
        if (typeof cell === asItIs[field]) outputs[field].set(row - start, cell as Value);
        else readSlowly(field, row);
      }
    }
    return end;
  },
});

function interpretProject(plan: KernelPlanOf<"project">): ProjectFunctions {
  const evaluator = new Evaluator([...plan.filter, ...plan.outputs]);
  const passes = evaluator.allTrue(plan.filter);
  const values = plan.outputs.map(evaluator.closure);
  return {
    project(columns, length, outputs, rows) {
      evaluator.columns = columns;
      const growing = outputs.filter(({ type }) => isReference(type));
      let count = 0;
      for (let row = 0; row < length; row++) {
        evaluator.moveTo(row);
        if (!passes()) continue;
        for (let at = 0; at < values.length; at++) outputs[at].set(count, values[at]());
        if (plan.filter.length > 0) rows[count] = row;
        count++;
        if (growing.length > 0 && growing.some(({ isFull }) => isFull)) break;
      }
      return count;
    },
  };
}

function interpretMerge(plan: KernelPlanOf<"merge">): MergeFunctions {
  const machine = new BufferMachine(
    plan,
    plan.assignments.map(({ value }) => value),
  );
  const assign = machine.assigner(plan.assignments);
  return {
    merge(buffers, groups, other, otherGroups, count) {
      machine.own.buffers = buffers;
      machine.other.buffers = other;
      for (let at = 0; at < count; at++) {
        machine.evaluator.moveTo(at);
        machine.own.group = groups[at];
        machine.other.group = otherGroups[at];
        assign();
      }
    },
  };
}

function interpretEvaluate(plan: KernelPlanOf<"evaluate">): EvaluateFunctions {
  const machine = new BufferMachine(plan, plan.results);
  const results = plan.results.map(machine.evaluator.closure);
  return {
    evaluate(buffers, count, outputs, first) {
      machine.own.buffers = buffers;
      for (let group = 0; group < count; group++) {
        machine.evaluator.moveTo(group);
        machine.own.group = group;
        for (let at = 0; at < results.length; at++) outputs[at].set(first + group, results[at]());
      }
    },
  };
}

export function interpret(plan: KernelPlan): unknown {
  switch (plan.kind) {
    case "rows":
      return interpretRows(plan);
    case "project":
      return interpretProject(plan);
    case "ungrouped":
      return interpretUngrouped(plan);
    case "grouped":
      return interpretGrouped(plan);
    case "fused":
      // The interpreter has no fused loop. The runtime then gives every row to the "grouped" kernel.
      return {};
    case "listed":
      return interpretListed(plan);
    case "merge":
      return interpretMerge(plan);
    case "evaluate":
      return interpretEvaluate(plan);
  }
}

/** The closures remember their last input, so they are built for each use and a kept plan holds on to no data. */
export function interpretedKernel<Functions>(makePlan: () => KernelPlan): Kernel<Functions> {
  let plan: KernelPlan | undefined;
  return (columns) => {
    plan ??= withinStack(makePlan);
    return { columns, functions: withinStack(() => interpret(plan as KernelPlan)) as Functions };
  };
}
