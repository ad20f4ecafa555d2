import { quoted } from "../../runtime/errors.js";
import { hiddenField, pathKey } from "../../runtime/tables/hidden.js";
import { seekable } from "../bytes/seekable.js";
import { damaged } from "../failures.js";
import { type BinaryContent, type FileField, type Format, nearest } from "../layout.js";
import { option } from "../options.js";
import { openWorkspace } from "../wasm/workspace.js";
import { durationUnits } from "./durations.js";
import { type Footer, readFooter } from "./footer.js";
import { RowGroupScan } from "./row-groups.js";

/** For a smaller file, loading WebAssembly would take longer than it saves. */
const FAST_ROWS = 16_384;
const FAST_BYTES = 256 << 10;

const TURN_MILLISECONDS = 100;

const footers = /* @__PURE__ */ new WeakMap<BinaryContent, Footer>();

const rowsOf = ({ groups }: Footer): number => groups.reduce((sum, { rows }) => sum + rows, 0);

/**
 * Where each row group would begin if the file's bytes were shared evenly among its rows, and then the file's end.
 * Ranges and progress use these in place of the true offsets.
 */
function groupEdges(footer: Footer, size: number): number[] {
  const total = Math.max(rowsOf(footer), 1);
  let rows = 0;
  const ends = footer.groups.map((group) => {
    rows += group.rows;
    return Math.floor((rows / total) * size);
  });
  return [0, ...ends];
}

/**
 * Makes a function that lets the event loop run now and then, and throws once `signal` aborts. A scan that skips rows
 * may go long without a batch, and signals and timers need their turn all the same.
 */
function turnGiver(signal: AbortSignal | undefined): () => Promise<void> {
  let lastTurn = Date.now();
  return async () => {
    if (Date.now() - lastTurn > TURN_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve, 0));
      lastTurn = Date.now();
    }
    signal?.throwIfAborted();
  };
}

function fieldsOf({ columns, metadata }: Footer): FileField[] {
  const units = durationUnits(metadata);
  return columns.map(({ name, path, type, isOptional }) => {
    const field = path.length > 1 ? hiddenField(path, type) : { name, type, nullable: isOptional };
    const unit = units.get(pathKey(path));
    if (!unit) return field;
    const reason =
      `Column ${quoted(field.name)} is an interval or a duration, and is read as a count of ${unit}. ` +
      `To say that this is meant, declare it with ${option("types")}.`;
    return { ...field, caution: { code: "INTERVAL_AS_INTEGER", reason } };
  });
}

export const parquet: Format<BinaryContent> = {
  async inspect(source) {
    try {
      const footer = await readFooter(await seekable(source));
      const content = {
        format: "parquet",
        hasFooter: true,
        fields: fieldsOf(footer),
        rows: rowsOf(footer),
      } as const;
      footers.set(content, footer);
      return content;
    } catch (cause) {
      throw damaged(source.name, "Parquet", cause);
    }
  },

  async *scan(stored, content, { columns, hints, counts, options, range, watch }) {
    const closers: (() => void)[] = [];
    try {
      const source = await seekable(stored, watch);
      const { size } = source;
      const footer = await readFooter(source, footers.get(content));
      const nodes = columns.map(({ name, position }) => {
        const node = footer.columns[position];
        if (node?.path.join(".") === name && node.type.kind !== "unsupported") return node;
        throw new Error("a column is missing from a row group");
      });
      const isFast = options.fastPaths ?? (nodes.length > 0 && (rowsOf(footer) >= FAST_ROWS || size >= FAST_BYTES));
      const workspace = isFast ? await openWorkspace() : undefined;
      if (workspace) closers.push(workspace.release);
      const reader = source.open();
      closers.push(reader.close);
      if (counts) counts.bytes.read += footer.bytes.length + 8;

      const giveTurn = turnGiver(watch.signal);
      const scan = new RowGroupScan({ reader, size, workspace, counts }, nodes, hints, giveTurn);
      const edges = groupEdges(footer, size);
      const own = [...footer.groups.keys()].filter(
        (at) => !range || (edges[at] >= range.start && edges[at] < range.end),
      );
      await scan.findBound(own.map((at) => footer.groups[at]));
      // Each is skipped until it is read, since a LIMIT may end the scan at any batch.
      const groups = counts?.["row groups"] ?? { read: 0, skipped: 0 };
      groups.skipped += own.length;
      for (const at of own) {
        const isNeeded = scan.isNeeded(footer.groups[at]);
        if (isNeeded && nodes.length > 0) {
          groups.read++;
          groups.skipped--;
        }
        if (isNeeded) yield* scan.batches(footer.groups[at]);
        await giveTurn();
        if (source === stored) watch(edges[at + 1]);
      }
    } catch (cause) {
      throw damaged(stored.name, "Parquet", cause);
    } finally {
      for (const close of closers) close();
    }
  },

  async cuts(stored, content, offsets) {
    const source = await seekable(stored);
    return nearest(groupEdges(await readFooter(source, footers.get(content)), source.size), offsets);
  },
};
