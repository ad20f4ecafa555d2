// V8 forgets the shape of a class when a full collection finds no instance of it, as between two runs, and discards all
// machine code that knew the shape. The next run then takes up to twice as long. So one empty instance of each class
// that hot loops meet stays alive. None holds anything of the user's.
import { Buffers } from "../runtime/aggregates/buffers.js";
import { ColumnBuilder } from "../runtime/columns/builder.js";
import { HashedTable } from "../runtime/groups/hashed-table.js";
import { keysOnly } from "../runtime/groups/ordinals.js";
import { keyLayout } from "../runtime/keys/layout.js";
import { beginRun } from "../runtime/steps/step.js";
import { DOUBLE, STRING } from "../runtime/types.js";

const specimens: object[] = [];
let runs = 0;

/** For the end of a run. A run may have changed a shape, so the instances are made anew, ever more rarely. */
export function keepShapes(): void {
  runs++;
  if ((runs & (runs - 1)) !== 0) return;
  const execution = beginRun({ memoryLimit: Infinity });
  const keys = keysOnly(keyLayout([STRING]), execution);
  const hashed = new HashedTable(keys.layout, new Buffers(keys.table.buffers.layout), 0, execution);
  specimens.splice(0, specimens.length, keys, hashed, keys.interners[0].entries(), new ColumnBuilder(DOUBLE, 0));
}
