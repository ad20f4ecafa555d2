// What `runtime` is inside a bundle. The named exports take the place of those of `sinter/runtime`.
export * from "../../runtime/index.js";
export { clusterOf } from "./serve.js";
export { trackedProjectStep as projectStep, trackedTopRowsStep as topRowsStep } from "./split.js";
