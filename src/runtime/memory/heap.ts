// V8 aborts the process when its heap is full. So whatever puts much on the heap asks here first whether there is room.
// Only Node tells how full its heap is. On other hosts the option memoryLimit is the only bound.
import { SinterError } from "../errors.js";

/** Less than this is never what fills a heap. */
export const NOTABLE_BYTES = 2 << 20;

/** V8 collects before garbage fills half of the free room, so a heap that is this full holds mostly live objects. */
const FULL = 0.7;

/** V8 is close to giving up on a heap whose pages take this share, however much of them is gaps or garbage. */
const BRIMFUL = 0.8;

/** The share of the heap that kept rows may take as strings and bigints. */
const CROWDED = 1 / 8;

/** A block of shorter values is not notable, so the checks between blocks are soon enough for them. */
export const LONG_VALUE_BYTES = 2048;

interface HeapSpace {
  readonly space_name: string;
  readonly space_size: number;
  readonly space_used_size: number;
}

interface Heap {
  /** Of the old generation, which is what `--max-old-space-size` sets. */
  readonly limit: number;
  spaces(): readonly HeapSpace[];
}

/** What is used of Node's `process`. */
interface NodeProcess {
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly execArgv: readonly string[];
  getBuiltinModule(name: "node:v8"): {
    getHeapStatistics(): { readonly heap_size_limit: number };
    getHeapSpaceStatistics(): HeapSpace[];
  };
  getBuiltinModule(name: "node:worker_threads"): {
    readonly resourceLimits: { readonly maxOldGenerationSizeMb?: number };
  };
}

function findHeap(): Heap | null {
  const { process } = globalThis as unknown as { readonly process: NodeProcess };
  try {
    const v8 = process.getBuiltinModule("node:v8");
    const { resourceLimits } = process.getBuiltinModule("node:worker_threads");
    const flags = `${process.env.NODE_OPTIONS} ${process.execArgv}`;
    const flag = [...flags.matchAll(/--max.old.space.size=(\d+)/g)].at(-1);
    const mebibytes = Number(flag?.[1]) || resourceLimits.maxOldGenerationSizeMb || Infinity;
    // V8's own figure includes the young generation, which by default is under a tenth of it.
    const limit = Math.min(mebibytes * 2 ** 20, 0.9 * v8.getHeapStatistics().heap_size_limit);
    // Hosts that imitate Node may have stubs, which throw.
    v8.getHeapSpaceStatistics();
    return limit > 0 ? { limit, spaces: v8.getHeapSpaceStatistics } : null;
  } catch {
    return null;
  }
}

let found: Heap | null | undefined;

/** `oldPages` also counts the gaps in the old generation, which long values are too large to fill. */
function measure(): { limit: number; old: number; oldPages: number; young: number } {
  if (found === undefined) found = findHeap();
  const sizes = { limit: found?.limit ?? Infinity, old: 0, oldPages: 0, young: 0 };
  for (const space of found?.spaces() ?? []) {
    const isYoung = space.space_name.startsWith("new_");
    sizes[isYoung ? "young" : "old"] += space.space_used_size;
    if (!isYoung) sizes.oldPages += space.space_size;
  }
  return sizes;
}

/** The most bytes that the old generation may take, or Infinity if the host does not tell. */
export const heapLimit = (): number => measure().limit;

/** The bytes of the old generation, or 0 if the host does not tell. */
export const heapInUse = (): number => measure().old;

export const crowdsHeap = (bytes: number): boolean => bytes >= NOTABLE_BYTES && bytes > CROWDED * heapLimit();

/** The bytes of long values that were made since `checkHeap` was last told what is held, and how many were looked into. */
const unweighed = { bytes: 0, checked: 0 };

/** No `OverBudget`: each thread has a heap of its own, so one thread alone would fill it no less. */
function heapFull(limit: number): SinterError {
  const mebibytes = Math.round(limit / 2 ** 20);
  return new SinterError(
    "MEMORY_LIMIT_EXCEEDED",
    `The query's strings and lists do not fit in the JavaScript heap of ${mebibytes} MiB. ` +
      "Keep fewer of them, or raise Node's --max-old-space-size.",
  );
}

/**
 * Throws if the heap is nearly full and the query is the cause: it holds more than is left. `held` is the query's own
 * estimate, and `growth` what the heap has gained while it ran.
 */
export function checkHeap(held: number, growth = 0): void {
  unweighed.bytes = 0;
  unweighed.checked = 0;
  const ours = Math.max(held, growth);
  if (ours < NOTABLE_BYTES) return;
  const { limit, old, oldPages, young } = measure();
  const passes = (share: number, bytes: number): boolean => {
    const used = bytes + Math.min(young, held);
    return used > share * limit && ours > limit - used;
  };
  if (passes(FULL, old) || passes(BRIMFUL, oldPages)) throw heapFull(limit);
}

/**
 * Throws if a value of so many bytes, and its `copies`, could not be made. Also if the long values before it have filled
 * the heap: a kernel may keep one for each row of a block before it returns.
 */
export function checkRoomFor(bytes: number, copies = 3): void {
  if (bytes < LONG_VALUE_BYTES) return;
  unweighed.bytes += bytes;
  if (unweighed.bytes < unweighed.checked + NOTABLE_BYTES) return;
  unweighed.checked = unweighed.bytes;
  const { limit, old, oldPages, young } = measure();
  const used = oldPages + Math.min(young, unweighed.bytes - bytes);
  const isFilled = used > BRIMFUL * limit && unweighed.bytes > limit - used;
  if (isFilled || (1 + copies) * bytes > limit - old) throw heapFull(limit);
}
