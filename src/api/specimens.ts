// V8 forgets the shape of a class when a full collection finds no instance of it, as between two runs, and discards all
// machine code that knew the shape. The next run then takes up to twice as long. So one empty instance of each class
// that hot loops meet stays alive. None holds anything of the user's.

import { Buffers } from "../runtime/aggregates/buffers.js";
import { ColumnBuilder } from "../runtime/columns/builder.js";
import type { Stage } from "../runtime/groups/groups.js";
import { HashedTable } from "../runtime/groups/hashed-table.js";
import { IndexedTable } from "../runtime/groups/indexed-table.js";
import { KeySet } from "../runtime/groups/key-set.js";
import { KeyedGroups } from "../runtime/groups/keyed.js";
import { SHORTCUTS } from "../runtime/groups/shortcuts.js";
import { keyLayout } from "../runtime/keys/layout.js";
import { beginRun } from "../runtime/steps/step.js";
import { DOUBLE, STRING } from "../runtime/types.js";

let specimens: readonly object[] = [];
let runs = 0;

/** Call it after a run. A run may change a shape, so the instances are made anew after runs 1, 2, 4, 8 and so on. */
export function keepShapes(): void {
  runs++;
  if ((runs & (runs - 1)) !== 0 && specimens.length > 0) return;
  const execution = beginRun({ memoryLimit: Infinity });
  const [keys, layout] = [keyLayout([STRING], SHORTCUTS), { slots: [], width: 1, header: 1, objectWidth: 0 }];
  const groups = new KeyedGroups({ keys, stage: { layout } as unknown as Stage<never> }, execution);
  specimens = [
    groups,
    groups.keys.interners[0].entries(),
    new HashedTable(keys, new Buffers(layout), 0, execution),
    new IndexedTable(keys, [[0, 0, 0]], 0, new Buffers(layout), execution),
    new KeySet(keys, new Buffers(layout), execution),
    new ColumnBuilder(DOUBLE, 0),
  ];
}
