import { describe, expect, test } from "vitest";
import { compile, compileModule } from "../../../src/index.js";
import { crc32 } from "../../../src/runtime/values/crc32.js";
import { thrownBy } from "../../support/engines.js";
import { loadModule } from "../../support/modules.js";

const schemas = { t: "g string, x double" };
const QUERY = "SELECT g, sum(8 / x) AS s, collect_list(x) AS xs, count(DISTINCT x) AS n FROM t GROUP BY g";
const plan = compile(QUERY, { schemas });
const started = () => plan.createState().update([{ g: "a", x: 2 }]);
const STARTED = [{ g: "a", s: 4, xs: [2], n: 1 }];

test("a result may be taken between updates, and does not change afterwards", () => {
  const state = started();
  const early = state.result();
  expect(
    state
      .update({ g: ["b", "a"], x: [1, 4] })
      .result()
      .toRows(),
  ).toEqual([
    { g: "a", s: 6, xs: [2, 4], n: 2 },
    { g: "b", s: 8, xs: [1], n: 1 },
  ]);
  expect(early.toRows()).toEqual(STARTED);
});

test("a merge leaves the other state alone, and a state can take in itself", () => {
  const other = started();
  const state = plan
    .createState()
    .merge(other)
    .update([{ g: "a", x: 8 }]);
  expect(other.result().toRows()).toEqual(STARTED);
  expect(state.merge(state).result().toRows()).toEqual([{ g: "a", s: 10, xs: [2, 8, 2, 8], n: 2 }]);
});

test("states move between a module and a plan, however the query is spelt", () => {
  const module = loadModule(
    compileModule(`-- at the edge\n${QUERY.toLowerCase()};`, { schemas: { t: "other int, X double, g string" } }).code,
  );
  const state = module.createState().merge(started());
  expect(plan.createState().merge(state.serialize()).result().toRows()).toEqual(STARTED);
});

describe("refused bytes leave the receiver as it was", () => {
  const bytes = started().serialize();
  const codeFor = (other) => {
    const state = started();
    const { code } = thrownBy(() => state.merge(other));
    expect(state.result().toRows()).toEqual(STARTED);
    return code;
  };

  test("cut short or with any byte damaged", () => {
    for (let at = 0; at < bytes.length; at++) {
      expect(codeFor(bytes.subarray(0, at))).toBe("INVALID_STATE");
      expect(codeFor(bytes.with(at, bytes[at] ^ 4))).toBe("INVALID_STATE");
    }
    expect(codeFor("text")).toBe("INVALID_STATE");
  });

  test("of another plan", () => {
    const others = [
      compile(QUERY.replace("8", "9"), { schemas }),
      compile(QUERY, { schemas, ansi: false }),
      compile(QUERY, { schemas: { t: "g string, x float" } }),
    ];
    for (const other of others) expect(codeFor(other.createState())).toBe("STATE_PLAN_MISMATCH");
  });

  test("of a later format", () => {
    const later = bytes.with(4, 2);
    new DataView(later.buffer).setUint32(later.length - 4, crc32(later.subarray(0, -4)), true);
    expect(codeFor(later)).toBe("UNSUPPORTED_STATE_VERSION");
  });
});

test("a parameter's value is part of the plan", () => {
  const stateFor = (least) =>
    compile("SELECT count(*) FROM t WHERE x > :least", { schemas, params: { least } }).createState();
  expect(stateFor(1).merge(stateFor(1)).result().numRows).toBe(1);
  expect(thrownBy(() => stateFor(1).merge(stateFor(2))).code).toBe("STATE_PLAN_MISMATCH");
});

test("a batch that fails halfway leaves a state that refuses to answer", () => {
  const state = started();
  expect(thrownBy(() => state.update({ g: ["a", "a"], x: [1, 0] })).code).toBe("DIVIDE_BY_ZERO");
  for (const use of [
    () => state.result(),
    () => state.serialize(),
    () => state.update([]),
    () => started().merge(state),
  ]) {
    expect(thrownBy(use).code).toBe("STATE_FAILED");
  }
});

test("a batch that is refused before its first row leaves the state whole", () => {
  const state = started();
  expect(thrownBy(() => state.update({ g: ["a"] })).code).toBe("UNRESOLVED_COLUMN");
  expect(state.result().toRows()).toEqual(STARTED);
});

test.each(["SELECT x FROM t", "SELECT sum(x) FROM (SELECT x FROM t LIMIT 3)", "SELECT sum(x) OVER () FROM t"])(
  "%s has no state",
  (query) => {
    expect(thrownBy(() => compile(query, { schemas }).createState()).code).toBe("UNSUPPORTED_FEATURE");
  },
);
