// The entry of the command's script.
export { run } from "./run.js";

export const loadWorker = () => import("../node/threads/worker.js");
