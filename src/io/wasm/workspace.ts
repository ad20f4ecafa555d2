import type { FastText } from "../../runtime/text/fast-text.js";
import { MachineText } from "./fast-text.js";
import { loadModule, Machine } from "./machine.js";

/** The machine of the last scan. It is held weakly, so the next scan finds its pages warm, but no file's bytes stay. */
let spare: WeakRef<Machine> | undefined;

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
      machine.clear();
      spare = new WeakRef(machine);
    },
  };
}
