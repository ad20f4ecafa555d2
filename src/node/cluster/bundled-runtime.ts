// What `runtime` is inside a bundle.
export * from "../../runtime/v3.js";
export { clusterOf } from "./serve.js";
