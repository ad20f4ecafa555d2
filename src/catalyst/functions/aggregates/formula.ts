// The words in which aggregates are declared.

import { type DataType, DOUBLE, OBJECT, type Value } from "../../../runtime/types.js";
import type { TrackerMaker } from "../../../runtime/windows/tracking.js";
import { call, double, isNotNull, isNull, nullOf, TRUE, when } from "../../expressions/build.js";
import { type Expression, node, type RuntimeFunction } from "../../expressions/expression.js";
import type { AggregateBody, AggregateCallSite, Slot } from "../declaration.js";
import { math } from "./math.js";

/** One of the aggregate's inputs, in the row at hand. */
export const input = (index: number, type: DataType = DOUBLE): Expression =>
  node({ kind: "input", index, type, nullable: true, args: [] });

export const inputsOf = (values: readonly Expression[]): Expression[] =>
  values.map(({ type }, index) => input(index, type));

/** The guard that skips a row if one of these is NULL. */
export const allPresent = (values: readonly Expression[]): Expression[] => values.map(isNotNull);

/** A slot as formulas name it: `own` in this buffer, and `other` in the later buffer of a merge. */
export interface SlotName {
  readonly own: Expression;
  readonly other: Expression;
  readonly define: (
    formulas: Pick<Slot, "initial" | "check" | "ignoresOrder" | "isNumberList" | "update" | "merge" | "block">,
  ) => Slot;
}

export function slotName(name: string, type: DataType = DOUBLE, nullable = false): SlotName {
  const side = (isOther: boolean): Expression => node({ kind: "slot", name, isOther, type, nullable, args: [] });
  return { own: side(false), other: side(true), define: (formulas) => ({ name, type, nullable, ...formulas }) };
}

export const nullIf = (condition: Expression, value: Expression): Expression =>
  when(condition, nullOf(value.type), value);

export const blockSum = (value: Expression): Expression => node({ kind: "blockSum", type: DOUBLE, args: [value] });

/** How many rows passed the guard. A double counts exactly up to 2^53. */
export const N: SlotName = slotName("n");

/** The count once a row, another buffer or a block of rows has been added. */
export const NEXT_N: Expression = math`${N.own} + 1`;
export const MERGED_N: Expression = math`${N.own} + ${N.other}`;
export const BLOCK_N: Expression = math`${N.own} + ${blockSum(double(1))}`;

export const COUNT_SLOT: Slot = N.define({
  initial: 0,
  ignoresOrder: true,
  update: NEXT_N,
  merge: MERGED_N,
  block: { update: BLOCK_N, ready: TRUE },
});

export const IS_EMPTY: Expression = math`${N.own} = 0`;

/**
 * An aggregate whose state grows. The state is plain data and starts as null. `add` and `merge` may change and return
 * their first argument; nothing may keep or change `merge`'s second. Built-ins use exports of `sinter/runtime`.
 */
export interface Imperative {
  /** (state, ...inputs, ...addConstants) → state */
  readonly add: RuntimeFunction;
  readonly addConstants?: readonly Value[];
  /** (state, a state that is not null, ...mergeConstants) → state */
  readonly merge: RuntimeFunction;
  readonly mergeConstants?: readonly Value[];
  /** (state, ...constants) → result */
  readonly evaluate: RuntimeFunction;
  readonly constants?: readonly Value[];
  readonly check?: Slot["check"];
  readonly ignoresOrder?: boolean;
  readonly isNumberList?: boolean;
  /** (inputs, ...addConstants, ...constants) → tracker. Without one, a window builds a state for each frame. */
  readonly track?: TrackerMaker;
  readonly type: DataType;
  readonly nullable: boolean;
}

/** An imperative aggregate is a declaration with one slot, so it is fused, shared and merged like any other. */
export function imperative(
  inputs: readonly Expression[],
  guard: readonly Expression[],
  functions: Imperative,
): AggregateBody {
  const { add, addConstants, merge, evaluate, constants, track, type, nullable } = functions;
  const state = slotName("state", OBJECT, true);
  const step = { acceptsNull: true, throws: true };
  const slot = state.define({
    initial: null,
    check: functions.check,
    ignoresOrder: functions.ignoresOrder,
    isNumberList: functions.isNumberList,
    update: call("add", OBJECT, [state.own, ...inputs], { ...step, run: add, constants: addConstants }),
    merge: when(
      isNull(state.other),
      state.own,
      call("merge", OBJECT, [state.own, state.other], { ...step, run: merge, constants: functions.mergeConstants }),
    ),
  });
  return {
    guard,
    slots: [slot],
    result: call("evaluate", type, [state.own], { ...step, run: evaluate, constants, returnsNull: nullable }),
    tracker: track && { run: track, inputs, constants: [...(addConstants ?? []), ...(constants ?? [])] },
  };
}

/** The site of an aggregate that another one is rewritten to. */
export const plainSite = (site: AggregateCallSite, name: string, args: readonly Expression[]): AggregateCallSite => ({
  ...site,
  name,
  args,
  named: {},
  distinct: false,
  ignoreNulls: false,
  withinGroup: [],
});
