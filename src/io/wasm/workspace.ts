import type { FastText } from "../../runtime/text/fast-text.js";
import { MachineText } from "./fast-text.js";
import { loadModule, Machine } from "./machine.js";

/**
 * A machine that has used at most this much is wiped and kept for the next scan. A fresh page costs some twenty times
 * as much as wiping one.
 */
const MOST_KEPT_BYTES = 48 << 20;

/** The machine of the last scan. A larger one is not wiped, and is held weakly so that no file's bytes stay. */
let spare: { deref(): Machine | undefined } | undefined;

/** The machines that have ever gone beyond `MOST_KEPT_BYTES`. */
const large = /* @__PURE__ */ new WeakSet<Machine>();

/** The WebAssembly of one scan. */
export interface Workspace {
  readonly machine: Machine;
  /** For the scan's text columns. */
  readonly fast: FastText;
  /** Ends the scan. No batch that views the machine's memory may be read afterwards. */
  release(): void;
}

/** Undefined where WebAssembly cannot be had. */
export async function openWorkspace(): Promise<Workspace | undefined> {
  const module = await loadModule();
  const machine = module && (spare?.deref() ?? Machine.create(module));
  if (!machine) return undefined;
  spare = undefined;
  const fast = new MachineText(machine);
  return {
    machine,
    fast,
    release() {
      fast.close();
      const isKept = !large.has(machine) && machine.top <= MOST_KEPT_BYTES;
      machine.clear(isKept);
      if (!isKept) large.add(machine);
      spare = isKept ? { deref: () => machine } : new WeakRef(machine);
    },
  };
}
