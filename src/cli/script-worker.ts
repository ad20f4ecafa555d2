// The package's private import `#worker`: the entry of every worker thread, the library's too.
import { CAN_RUN_SCRIPT, loadScript } from "./script.js";

const worker = CAN_RUN_SCRIPT ? await loadScript().loadWorker() : await import("../node/threads/worker.js");

export default worker.default;
