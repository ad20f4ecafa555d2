// The entry of a worker thread that the command's script starts. It runs the same script.
import { loadScript } from "./script.js";

export default (await loadScript(import.meta.url).loadWorker()).default;
