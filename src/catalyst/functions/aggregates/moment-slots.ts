// Running means and sums of products of deviations: Welford's update, and the merges of Chan and of Pébay.
import { BLOCK_ROWS } from "../../../runtime/kernels.js";
import { caseWhen } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import type { Slot } from "../declaration.js";
import { blockSum, IS_EMPTY, minus, N, over, plus, type SlotName, slotName, test, times } from "./formula.js";

const NEXT_N = plus(N.own, 1);
const MERGED_N = plus(N.own, N.other);
const BLOCK_N = plus(N.own, blockSum(1));

/**
 * The block form sums deviations from the running means, with no division a row. It waits until the buffer holds two
 * blocks' worth of rows: the correction that it subtracts is then at most a third of the sum, so less than a bit cancels.
 */
const BLOCK_READY = test(N.own, ">=", 2 * BLOCK_ROWS);

/** A merge with an empty buffer gives the other side unchanged, so a constant keeps a variance of exactly 0. */
const unlessEmpty = (slot: SlotName, merged: Expression): Expression =>
  caseWhen([test(N.other, "===", 0), slot.own, IS_EMPTY, slot.other, merged]);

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
  const deviation = minus(value, mean.own);
  const step = over(deviation, NEXT_N);
  const gap = minus(mean.other, mean.own);
  const gapStep = over(gap, MERGED_N);
  const slot = mean.define({
    initial: 0,
    ignoresOrder: true,
    update: plus(mean.own, step),
    merge: unlessEmpty(mean, plus(mean.own, times(gapStep, N.other))),
    block: { update: plus(mean.own, over(blockSum(deviation), BLOCK_N)), ready: BLOCK_READY },
  });
  return { mean: mean.own, slot, deviation, step, gap, gapStep };
}

/** Σ(a - mean a)(b - mean b). With one variable twice it is the second moment. */
export function coMoment(moment: SlotName, a: Variable, b: Variable): Slot {
  const correction = times(blockSum(a.deviation), over(blockSum(b.deviation), BLOCK_N));
  return moment.define({
    initial: 0,
    ignoresOrder: true,
    update: plus(moment.own, times(a.deviation, minus(b.deviation, b.step))),
    merge: unlessEmpty(moment, plus(moment.own, moment.other, times(a.gap, b.gapStep, N.own, N.other))),
    block: {
      update: plus(moment.own, minus(blockSum(times(a.deviation, b.deviation)), correction)),
      ready: BLOCK_READY,
    },
  });
}

/** Σ(x - mean)³ and Σ(x - mean)⁴. */
export function higherMoments(
  { deviation, step, gap, gapStep }: Variable,
  m2: SlotName,
  m3: SlotName,
  m4: SlotName,
): readonly [Slot, Slot] {
  const [n1, n2] = [N.own, N.other];
  // Both updates start from what the row adds to the second moment.
  const added = times(deviation, minus(deviation, step));
  const mergeAdded = times(gap, gapStep, n1, n2);
  return [
    m3.define({
      initial: 0,
      ignoresOrder: true,
      update: minus(plus(m3.own, times(added, step, minus(n1, 1))), times(3, step, m2.own)),
      merge: unlessEmpty(
        m3,
        plus(
          m3.own,
          m3.other,
          times(mergeAdded, gapStep, minus(n1, n2)),
          times(3, gapStep, minus(times(n1, m2.other), times(n2, m2.own))),
        ),
      ),
    }),
    m4.define({
      initial: 0,
      ignoresOrder: true,
      update: minus(
        plus(m4.own, times(added, step, step, plus(times(n1, minus(n1, 1)), 1)), times(6, m2.own, step, step)),
        times(4, step, m3.own),
      ),
      merge: unlessEmpty(
        m4,
        plus(
          m4.own,
          m4.other,
          times(mergeAdded, gapStep, gapStep, plus(times(n1, minus(n1, n2)), times(n2, n2))),
          times(6, plus(times(n1, n1, m2.other), times(n2, n2, m2.own)), gapStep, gapStep),
          times(4, gapStep, minus(times(n1, m3.other), times(n2, m3.own))),
        ),
      ),
    }),
  ];
}
