import { lendScratch } from "../runtime/groups/scratch.js";
import { type Name, property } from "./estree.js";
import type { ProgramBuilder } from "./program.js";

export const scratchOf = (program: ProgramBuilder): Name =>
  program.once("scratch", "scratch", () => program.call(lendScratch, []));

/** One of the scratch memory's arrays, as a constant of the program. */
export const scratchArray = (program: ProgramBuilder, name: "keys" | "rows"): Name =>
  program.once(name, `block ${name}`, () => property(scratchOf(program), name));
