// Where each of a stage's slots lives.

import type { SlotPlace } from "../../runtime/aggregates/buffers.js";
import { EXACT_SLOT, TOTAL_SLOT } from "../../runtime/aggregates/exact-slots.js";
import { appendPaged, mergePaged, PAGED_SLOT, readPaged } from "../../runtime/aggregates/pages.js";
import { DOUBLE, isReference, isWide, OBJECT } from "../../runtime/types.js";
import { call } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import { collect } from "../expressions/traverse.js";
import { slotName } from "../functions/aggregates/formula.js";
import type { BufferPlan } from "../plans/kernels.js";
import type { StagePlan } from "../plans/physical.js";

/** `header` numbers at the start of each row are left to the table. */
export function planBuffer({ slots, uses }: StagePlan, header: number): BufferPlan {
  let width = header;
  let objectWidth = 0;
  const places = slots.map(({ slot, names }): SlotPlace => {
    const { type, nullable, initial, check } = slot;
    if (slot.isNumberList) return { type, paged: PAGED_SLOT, offset: width++, flag: -1, initial, check, names };
    if (isReference(type)) return { type, isObject: true, offset: objectWidth++, flag: -1, initial, check, names };
    const exact = type.kind === "total" ? TOTAL_SLOT : isWide(type) ? EXACT_SLOT : undefined;
    return { type, exact, offset: width++, flag: nullable ? width++ : -1, initial, names };
  });
  const seen = new Set<string>();

  // A name that is taken gets that of its aggregate's first column, and then a number.
  const slotNames = [...slots, undefined].map((planned, at) => {
    const name = planned?.slot.name ?? "pages";
    const ofColumn = `${name} ${(planned && collect(uses[planned.use].inputs, "column")[0]?.name) ?? "rows"}`;
    const chosen = [name, ofColumn].find((candidate) => !seen.has(candidate)) ?? `${ofColumn}\n${at}`;
    seen.add(chosen);
    return chosen;
  });
  return {
    layout: { slots: places, width, header, objectWidth },
    slotNames,
  };
}

/** What stands for a list of doubles that is kept in pages, and for its update and merge. */
export function pagedFormulas({ slotNames }: BufferPlan, slot: number) {
  const pages = slotName(slotNames[slotNames.length - 1], OBJECT);
  const end = slotName(slotNames[slot]);
  return {
    /**
     * `readPaged` ignores `use`, which only keeps the nodes of two uses from being shared. The array that it gives is
     * good only until the next list is read.
     */
    list: (use: number): Expression =>
      call("list", OBJECT, [pages.own, end.own], { run: readPaged, constants: [use], returnsNull: true }),
    update: (value: Expression): Expression =>
      call("end", DOUBLE, [pages.own, end.own, value], { run: appendPaged, throws: true }),
    merge: call("end", DOUBLE, [pages.own, end.own, pages.other, end.other], { run: mergePaged, throws: true }),
  };
}
