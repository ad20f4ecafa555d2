import type { Workload } from "../harness/workload.js";
import { ARROW_STRINGS } from "./arrow-strings.js";
import { COMPILE_GROWTH } from "./compile-growth.js";
import { CUSTOM } from "./custom.js";
import { EVERYDAY } from "./everyday.js";
import { CSV_MEMORY, JOIN_MEMORY, TEXT_MEMORY } from "./file-memory.js";
import { FILES, THREADS_ON_FILES } from "./files.js";
import { GROUPING } from "./grouping.js";
import { H2O, H2O_WITH_NULLS } from "./h2o.js";
import { JOIN_GROWTH } from "./join-growth.js";
import { JOIN_ORDER } from "./join-order.js";
import { JOIN_SHAPES } from "./join-shapes.js";
import { JOINS } from "./joins.js";
import { LEAST_SQUARES } from "./least-squares.js";
import { LOCAL_TIME } from "./local-time.js";
import { OBJECTS } from "./objects.js";
import { KEY_KINDS, REGRESSION, THREADS } from "./regression.js";
import { SCALING } from "./scaling.js";
import { SMALL_HEAP } from "./small-heap.js";
import { STEADY } from "./steady.js";
import { TPCH } from "./tpch.js";
import { UNSEEN, UNSEEN_JOIN } from "./unseen.js";
import { WINDOW_GROWTH } from "./window-growth.js";
import { WINDOWS } from "./windows.js";
import { WRITING } from "./writing.js";

/** A full run, in the order of the published table. */
export const PUBLISHED: readonly Workload[] = [
  ...EVERYDAY,
  ...FILES,
  CSV_MEMORY,
  ...WRITING,
  ...REGRESSION,
  UNSEEN,
  ...KEY_KINDS,
  ...THREADS,
  ...LEAST_SQUARES,
  ...H2O,
  ...TPCH,
  ...JOINS,
  UNSEEN_JOIN,
  ...JOIN_SHAPES,
  ...GROUPING,
  ...LOCAL_TIME,
  ...WINDOWS,
  ...CUSTOM,
  OBJECTS,
  ...ARROW_STRINGS,
];

/** These look for a cliff, or help to set a threshold. They run only when they are named. */
const DIAGNOSTICS: readonly Workload[] = [
  ...H2O_WITH_NULLS,
  ...THREADS_ON_FILES,
  ...TEXT_MEMORY,
  ...STEADY,
  ...SCALING,
  COMPILE_GROWTH,
  SMALL_HEAP,
  ...WINDOW_GROWTH,
  ...JOIN_GROWTH,
  ...JOIN_ORDER,
  JOIN_MEMORY,
];

export const WORKLOADS = [...PUBLISHED, ...DIAGNOSTICS];
