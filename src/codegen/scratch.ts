// How generated code names the scratch memory: each thread's arrays that never move, whose addresses V8 can build into
// a loop. A bench is the room there for one indexed table while the fused loop works on it.
import { benches } from "../runtime/groups/benches.js";
import { lendScratch, type Scratch } from "../runtime/groups/scratch.js";
import { type Code, constant, invoke, type Name, property } from "./estree.js";
import type { ProgramBuilder } from "./program.js";

const scratchOf = (program: ProgramBuilder): Name =>
  program.once("scratch memory", "scratch memory", () => program.call(lendScratch, []));

export const scratchPart = (program: ProgramBuilder, make: (scratch: Scratch) => object): Code =>
  invoke(property(scratchOf(program), "part"), [program.value(make, make.name)]);

/** One of the scratch memory's arrays, as a constant of the program. */
export const scratchArray = (program: ProgramBuilder, name: "keys" | "rows"): Name =>
  program.once(name, `block ${name}`, () => property(scratchOf(program), name));

export const benchOf = (program: ProgramBuilder, index: number): Name =>
  program.once("bench", "bench", () => invoke(property(scratchPart(program, benches), "at"), [constant(index)]));

/** One of a bench's arrays, as a constant of the program. */
export const benchArray = (program: ProgramBuilder, index: number, name: "numbers" | "ranges" | "opened"): Name =>
  program.once(name, name, () => property(benchOf(program, index), name));
