import { Buffers, pageBytes } from "../aggregates/buffers.js";
import { BLOCK_ROWS, type Kernel, type UngroupedFunctions } from "../kernels.js";
import { offHeap } from "../memory/sizes.js";
import type { Grouping, Stage } from "./groups.js";

export interface UngroupedSpec {
  readonly stage: Stage<UngroupedFunctions>;
  /**
   * The update in **block form**, for long inputs. It sums a block's deviations from the running means and updates the
   * slots once, which saves a division for each row.
   */
  readonly blocks?: Kernel<UngroupedFunctions> | undefined;
}

/** An aggregation without keys: one buffer, which the kernel holds in variables for a block of rows at a time. */
export const ungrouped = ({ stage, blocks }: UngroupedSpec): Grouping => ({
  keyTypes: [],
  stage,
  open({ memory }) {
    const buffers = new Buffers(stage.layout, 1);
    let seen = 0;
    return {
      usage: () => offHeap(pageBytes(buffers)),
      objects: buffers.objects,
      update({ length, columns: given }) {
        // The block form is of no use before the buffer holds two blocks.
        const warmUp = blocks ? Math.max(2 * BLOCK_ROWS - seen, 0) : length;
        const [byRow, byBlock] = [warmUp > 0 && stage.update(given), warmUp < length && blocks?.(given)];
        for (let start = 0; start < length; start += BLOCK_ROWS) {
          const kernel = (start >= warmUp && byBlock) || byRow;
          if (!kernel) break;
          const { columns, functions } = kernel;
          const end = Math.min(start + BLOCK_ROWS, length);
          // `call` keeps V8 from inlining a kernel here, where its loop would lose its registers and half its speed.
          if (!functions.update.call(null, columns, start, end, buffers))
            functions.updateByRow?.call(null, columns, start, end, buffers);
          if (stage.layout.objectWidth > 0) memory.watchHeap(end - start);
        }
        seen += length;
      },
      merge: (other) => stage.merge([]).functions.merge(buffers, Int32Array.of(0), other.buffers, Int32Array.of(0), 1),
      partial: () => ({ keys: { length: 1, columns: [] }, buffers }),
      finished: () => ({ keys: { length: 1, columns: [] }, stage, buffers, rows: undefined }),
    };
  },
});
