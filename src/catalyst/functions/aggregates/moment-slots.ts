// Running means and sums of products of deviations: Welford's update, and the merges of Chan and of Pébay.
import { BLOCK_ROWS } from "../../../runtime/kernels.js";
import { caseWhen, double } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import type { Slot } from "../declaration.js";
import { BLOCK_N, blockSum, IS_EMPTY, MERGED_N, N, NEXT_N, type SlotName, slotName } from "./formula.js";
import { math } from "./math.js";

const { own: n, other: otherN } = N;

/**
 * The block form sums deviations from the running means, with no division for each row. It waits until the buffer holds
 * two blocks' worth of rows. The correction that it subtracts is then at most a third of the sum, so less than one bit
 * is lost to cancellation.
 */
const BLOCK_READY = math`${n} >= ${double(2 * BLOCK_ROWS)}`;

/** A merge with an empty buffer gives the other side unchanged, so a constant keeps a variance of exactly 0. */
const unlessEmpty = (slot: SlotName, merged: Expression): Expression =>
  caseWhen([math`${otherN} = 0`, slot.own, IS_EMPTY, slot.other, merged]);

/** An input with its running mean. */
export interface Variable {
  readonly mean: Expression;
  readonly slot: Slot;
  /** The row's distance from the mean so far, and how far the row moves the mean. */
  readonly deviation: Expression;
  readonly step: Expression;
  /** In a merge, the distance between the two means, and that over the merged count. */
  readonly gap: Expression;
  readonly gapStep: Expression;
}

export function variable(name: string, value: Expression): Variable {
  const mean = slotName(name);
  const deviation = math`${value} - ${mean.own}`;
  const step = math`${deviation} / ${NEXT_N}`;
  const gap = math`${mean.other} - ${mean.own}`;
  const gapStep = math`${gap} / ${MERGED_N}`;
  const slot = mean.define({
    initial: 0,
    ignoresOrder: true,
    update: math`${mean.own} + ${step}`,
    merge: unlessEmpty(mean, math`${mean.own} + ${gapStep} * ${otherN}`),
    block: { update: math`${mean.own} + ${blockSum(deviation)} / ${BLOCK_N}`, ready: BLOCK_READY },
  });
  return { mean: mean.own, slot, deviation, step, gap, gapStep };
}

/** Σ(a - mean a)(b - mean b). With one variable twice it is the second moment. */
export function coMoment(moment: SlotName, a: Variable, b: Variable): Slot {
  const { own, other } = moment;
  const products = blockSum(math`${a.deviation} * ${b.deviation}`);
  const correction = math`${blockSum(a.deviation)} * (${blockSum(b.deviation)} / ${BLOCK_N})`;
  return moment.define({
    initial: 0,
    ignoresOrder: true,
    update: math`${own} + ${a.deviation} * (${b.deviation} - ${b.step})`,
    merge: unlessEmpty(moment, math`${own} + ${other} + ${a.gap} * ${b.gapStep} * ${n} * ${otherN}`),
    block: { update: math`${own} + (${products} - ${correction})`, ready: BLOCK_READY },
  });
}

/** Σ(x - mean)³ and Σ(x - mean)⁴. */
export function higherMoments(
  { deviation, step, gap, gapStep }: Variable,
  m2: SlotName,
  m3: SlotName,
  m4: SlotName,
): readonly [Slot, Slot] {
  // What a row, or a merge, adds to the second moment.
  const added = math`${deviation} * (${deviation} - ${step})`;
  const mergeAdded = math`${gap} * ${gapStep} * ${n} * ${otherN}`;
  return [
    m3.define({
      initial: 0,
      ignoresOrder: true,
      update: math`${m3.own} + ${added} * ${step} * (${n} - 1) - 3 * ${step} * ${m2.own}`,
      merge: unlessEmpty(
        m3,
        math`${m3.own} + ${m3.other}
          + ${mergeAdded} * ${gapStep} * (${n} - ${otherN})
          + 3 * ${gapStep} * (${n} * ${m2.other} - ${otherN} * ${m2.own})`,
      ),
    }),
    m4.define({
      initial: 0,
      ignoresOrder: true,
      update: math`${m4.own}
        + ${added} * ${step} * ${step} * (${n} * (${n} - 1) + 1)
        + 6 * ${m2.own} * ${step} * ${step}
        - 4 * ${step} * ${m3.own}`,
      merge: unlessEmpty(
        m4,
        math`${m4.own} + ${m4.other}
          + ${mergeAdded} * ${gapStep} * ${gapStep} * (${n} * (${n} - ${otherN}) + ${otherN} * ${otherN})
          + 6 * (${n} * ${n} * ${m2.other} + ${otherN} * ${otherN} * ${m2.own}) * ${gapStep} * ${gapStep}
          + 4 * ${gapStep} * (${n} * ${m3.other} - ${otherN} * ${m3.own})`,
      ),
    }),
  ];
}
