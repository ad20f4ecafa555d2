import {
  type KernelPlanOf,
  rowExpressions,
  type Section,
  sectionExpressions,
  type UpdatePlan,
} from "../catalyst/plans/kernels.js";
import { keyBlock } from "../runtime/groups/scratch.js";
import type { GroupedFunctions, ListFunctions, UngroupedFunctions } from "../runtime/kernels.js";
import { writeKey } from "../runtime/keys/key-columns.js";
import { keyLayout } from "../runtime/keys/layout.js";
import { BufferMachine } from "./buffer-machine.js";
import { Evaluator } from "./evaluator.js";

/** Follows the block form as generated code does, so that the two give the same bits. */
export function interpretUngrouped(plan: KernelPlanOf<"ungrouped">): UngroupedFunctions {
  const { block } = plan;
  const machine = new BufferMachine(plan, rowExpressions(plan));
  const { evaluator } = machine;
  const passes = evaluator.allTrue(plan.filter);
  const totals = new Array<number>(block?.sumCount ?? 0);
  const overRows = (sections: readonly Section[]): NonNullable<UngroupedFunctions["updateByRow"]> => {
    const update = machine.updater(sections, totals);
    return (columns, start, end, buffers) => {
      evaluator.columns = columns;
      machine.own.buffers = buffers;
      for (let row = start; row < end; row++) {
        evaluator.moveTo(row);
        if (passes()) update();
      }
    };
  };
  const updateRows = overRows(plan.sections);
  const isReady = evaluator.allTrue(block ? [block.ready] : []);
  const takeBlock = machine.assigner(block?.assignments ?? []);
  evaluator.sums = totals;
  return {
    update(...args) {
      totals.fill(0);
      updateRows(...args);
      evaluator.moveTo(0);
      const usesBlock = isReady() && totals.every(Number.isFinite);
      if (usesBlock) takeBlock();
      return usesBlock;
    },
    updateByRow: overRows(block?.byRow ?? []),
  };
}

export function interpretListed(plan: UpdatePlan): ListFunctions {
  const machine = new BufferMachine(plan, sectionExpressions(plan.sections));
  const update = machine.updater(plan.sections);
  return {
    updateListed(columns, rows, groups, count, buffers) {
      machine.evaluator.columns = columns;
      machine.own.buffers = buffers;
      for (let at = 0; at < count; at++) {
        machine.evaluator.moveTo(rows[at]);
        machine.own.group = groups[at];
        update();
      }
    },
  };
}

export function interpretGrouped(plan: KernelPlanOf<"grouped">): GroupedFunctions {
  const evaluator = new Evaluator([...plan.filter, ...plan.keys]);
  const passes = evaluator.allTrue(plan.filter);
  const values = plan.keys.map(evaluator.closure);
  const layout = keyLayout(plan.keys.map(({ type }) => type));
  return {
    ...interpretListed(plan),
    collectKeys(columns, start, end, interners) {
      const { keys, rows } = keyBlock();
      evaluator.columns = columns;
      keys.fill(0, 0, layout.width * layout.blockRows);
      let count = 0;
      for (let row = start; row < end; row++) {
        evaluator.moveTo(row);
        if (!passes()) continue;
        for (let key = 0; key < values.length; key++) writeKey(layout, key, values[key](), interners[key], keys, count);
        rows[count++] = row;
      }
      return count;
    },
  };
}
