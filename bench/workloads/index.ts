import type { Workload } from "../harness/workload.js";
import { ARROW_STRINGS } from "./arrow-strings.js";
import { CUSTOM } from "./custom.js";
import { EVERYDAY } from "./everyday.js";
import { FILE_MEMORY } from "./file-memory.js";
import { FILES } from "./files.js";
import { OBJECTS } from "./objects.js";
import { KEY_KINDS, REGRESSION, THREADS } from "./regression.js";
import { SCALING } from "./scaling.js";
import { COUNT_DISTINCT, H2O, SLIDING_WINDOW, TPCH } from "./standard.js";
import { STEADY } from "./steady.js";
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
  ...CUSTOM,
  OBJECTS,
  ...ARROW_STRINGS,
  ...EVERYDAY,
  ...FILES,
  ...FILE_MEMORY,
  ...STEADY,
  ...SCALING,
];
