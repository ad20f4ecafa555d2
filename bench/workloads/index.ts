import type { Workload } from "../harness/workload.js";
import { ARROW_STRINGS } from "./arrow-strings.js";
import { COMPILE_GROWTH } from "./compile-growth.js";
import { CUSTOM } from "./custom.js";
import { EVERYDAY } from "./everyday.js";
import { FILE_MEMORY } from "./file-memory.js";
import { FILES } from "./files.js";
import { GROUPING } from "./grouping.js";
import { LEAST_SQUARES } from "./least-squares.js";
import { LOCAL_TIME } from "./local-time.js";
import { OBJECTS } from "./objects.js";
import { KEY_KINDS, REGRESSION, THREADS } from "./regression.js";
import { SCALING } from "./scaling.js";
import { SMALL_HEAP } from "./small-heap.js";
import { COUNT_DISTINCT, H2O, TPCH } from "./standard.js";
import { STEADY } from "./steady.js";
import { UNSEEN } from "./unseen.js";
import { WINDOW_GROWTH } from "./window-growth.js";
import { WINDOWS } from "./windows.js";

export const WORKLOADS: readonly Workload[] = [
  ...REGRESSION,
  ...LEAST_SQUARES,
  UNSEEN,
  ...KEY_KINDS,
  ...THREADS,
  ...H2O,
  ...TPCH,
  ...GROUPING,
  ...LOCAL_TIME,
  ...WINDOWS,
  COUNT_DISTINCT,
  ...CUSTOM,
  OBJECTS,
  ...ARROW_STRINGS,
  ...EVERYDAY,
  ...FILES,
  ...FILE_MEMORY,
  ...STEADY,
  ...SCALING,
  COMPILE_GROWTH,
  SMALL_HEAP,
  ...WINDOW_GROWTH,
];
