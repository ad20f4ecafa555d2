// The entry of the script that script.ts runs.
import { loadThreadsWith } from "../api/threads.js";

// By name, the script would load the library's modules as a second copy.
loadThreadsWith(() => import("../node/threads/index.js"));

export const run = async (): Promise<void> => (await import("./run.js")).run();

export const loadWorker = () => import("../node/threads/worker.js");
