import type { Workload } from "../harness/workload.js";
import { KEY_KINDS, REGRESSION, THREADS } from "./regression.js";
import { COUNT_DISTINCT, H2O, SLIDING_WINDOW, TPCH } from "./standard.js";
import { UNSEEN } from "./unseen.js";

export const WORKLOADS: readonly Workload[] = [
  ...REGRESSION,
  UNSEEN,
  ...KEY_KINDS,
  ...THREADS,
  ...H2O,
  ...TPCH,
  SLIDING_WINDOW,
  COUNT_DISTINCT,
];
