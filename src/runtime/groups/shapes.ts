// V8 forgets the shape of a class when a full collection finds no instance of it, as between two runs, and discards all
// machine code that knew the shape. The next run then takes up to twice as long. So one empty instance of each class
// that hot loops meet stays alive. None holds anything of the user's.

import { Buffers } from "../aggregates/buffers.js";
import { ColumnBuilder } from "../columns/builder.js";
import type { Run } from "../execution/run.js";
import type { TextInterner } from "../keys/text-interner.js";
import { DOUBLE, STRING } from "../types.js";
import { distinctKeys } from "./distinct-keys.js";
import type { Stage } from "./groups.js";
import { HashedTable } from "./hashed-table.js";
import { IndexedTable } from "./indexed-table.js";
import { KeySet } from "./key-set.js";
import { KeyedGroups } from "./keyed.js";

let instances: readonly object[] = [];
let runs = 0;

/** Called after each run. A run may change a shape, so the instances are made anew after runs 1, 2, 4, 8 and so on. */
export function keepShapes(emptyRun: () => Run): void {
  runs++;
  if ((runs & (runs - 1)) !== 0 && instances.length > 0) return;
  const run = emptyRun();
  const layout = { slots: [], width: 1, header: 1, objectWidth: 0 };
  const stage = { layout } as unknown as Stage<never>;
  const fused = { kernel: stage.update, pin: 0 };
  const spec = { keyTypes: [STRING], stage, fused };
  const groups = new KeyedGroups(spec, run);
  const keys = groups.table.layout;
  instances = [
    groups,
    distinctKeys(spec).open(run, groups.interners),
    (groups.interners[0] as TextInterner).entries(),
    new HashedTable(keys, new Buffers(layout), 0, run.thresholds),
    new IndexedTable(keys, [[0, 0, 0]], 0, new Buffers(layout), run.thresholds),
    new KeySet(keys, new Buffers(layout), run.scratch.block, run.thresholds),
    new ColumnBuilder(DOUBLE, 0),
  ];
}
