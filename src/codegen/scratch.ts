// How generated code names the scratch memory: each thread's arrays that never move, whose addresses V8 can build into
// a loop. Each is a constant of the program.

import { columnCopies, keyBlock, pinnedTable } from "../runtime/groups/scratch.js";
import type { Name } from "./estree.js";
import { constant, property } from "./estree.js";
import type { ProgramBuilder } from "./program.js";

/** The keys or the rows of the block that the passes work on. */
export function blockArray(program: ProgramBuilder, name: "keys" | "rows"): Name {
  const block = program.once("block", "block", () => program.call(keyBlock, []));
  return program.once(name, `block ${name}`, () => property(block, name));
}

/** The table that is pinned for the fused loop. */
export const pinnedOf = (program: ProgramBuilder, pin: number): Name =>
  program.once("pinned", "pinned", () => program.call(pinnedTable, [constant(pin)]));

export const pinnedArray = (program: ProgramBuilder, pin: number, name: "numbers" | "ranges" | "opened"): Name =>
  program.once(name, name, () => property(pinnedOf(program, pin), name));

export const copiesOf = (program: ProgramBuilder): Name =>
  program.once("copies", "scratch copies", () => program.call(columnCopies, []));
