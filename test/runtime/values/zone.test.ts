import * as arrow from "apache-arrow";
import { expect, test } from "vitest";
import { compile, compileModule, defineAggregate, sql } from "../../../src/index.js";
import { offsetsOf } from "../../../src/runtime/values/zone.js";
import { rulesOf } from "../../../src/runtime/values/zone-rules.js";
import { cellOf, errorOf, rowsOf, thrownBy } from "../../support/engines.js";
import { loadModule } from "../../support/modules.js";

const timeZone = "America/New_York";
const t = ["2024-11-03T03:59:00Z", "2024-11-03T04:00:00Z", "2024-11-04T04:59:00Z"].map((text) => ({
  at: new Date(text),
}));
const BY_DAY = "SELECT date_trunc('day', at) AS day, count(*) AS n FROM t GROUP BY 1 ORDER BY 1";

test("a local day may have 25 hours, and a result is still an instant", () => {
  expect(rowsOf(BY_DAY, { tables: { t }, timeZone })).toEqual([
    ["2024-11-02 00:00:00", "1"],
    ["2024-11-03 00:00:00", "2"],
  ]);
  const { run } = loadModule(compileModule(BY_DAY, { tables: { t }, timeZone }).code);
  expect(run({ t }).toColumns().day).toEqual([new Date("2024-11-02T04:00Z"), new Date("2024-11-03T04:00Z")]);
  expect(run({ t }).toText()[0][0]).toBe("2024-11-02 00:00:00");
});

test("the table of offsets agrees with Intl, also where changes lie a week apart", () => {
  const stretches = {
    "America/Boa_Vista": "2000-10-01",
    "Africa/Cairo": "2010-08-01",
    "Europe/Paris": "2999-03-01",
    "Asia/Tokyo": "1500-01-01",
  };
  for (const [zone, day] of Object.entries(stretches)) {
    const seconds = Array.from({ length: 2000 }, (_, hour) => Date.parse(day) / 1000 + 3600 * hour - (hour % 2));
    expect(seconds.map((second) => offsetsOf(zone)(second * 1e6) / 1e6)).toEqual(
      seconds.map((second) => rulesOf(zone)(second)),
    );
  }
});

test.for(["Mars/Olympus", "europe/paris", "+19:00", ""])("%j is no zone", (zone) => {
  expect(errorOf("SELECT 1", { timeZone: zone }).code).toBe("INVALID_TIMEZONE");
});

test("timestamp_ntz comes and goes as text without an offset", () => {
  const options = { tables: { t: [{ a: "2024-03-10T02:30:00.5", b: "2024-03-10 02:30", c: new Date(0) }] }, timeZone };
  const result = sql("SELECT * FROM t", {
    ...options,
    schemas: { t: "a timestamp_ntz, b timestamp, c timestamp_ntz" },
  });
  expect(result.toRows()).toEqual([
    { a: "2024-03-10T02:30:00.5", b: new Date("2024-03-10T07:30Z"), c: "1969-12-31T19:00:00" },
  ]);
  expect(sql("SELECT a, b FROM r", { tables: { r: result }, timeZone: "+01:00" }).toText()).toEqual([
    ["2024-03-10 02:30:00.5", "2024-03-10 08:30:00"],
  ]);
});

test("Arrow's times without a zone are local, and those with one are instants", () => {
  const vector = (zone) => arrow.vectorFromArray([0, null], new arrow.TimestampMillisecond(zone));
  const tables = { t: new arrow.Table({ wall: vector(null), at: vector("UTC") }) };
  const query = "SELECT wall, at FROM t";
  expect(rowsOf(query, { tables, timeZone })).toEqual([
    ["1970-01-01 00:00:00", "1969-12-31 19:00:00"],
    [null, null],
  ]);
  const schemas = { t: "wall timestamp_ntz, at timestamp_ntz" };
  expect(rowsOf(query, { tables, timeZone, schemas })[0]).toEqual(["1970-01-01 00:00:00", "1969-12-31 19:00:00"]);
});

test("a zone other than UTC is part of a plan's identity", () => {
  const state = (zone) => compile(BY_DAY, { tables: { t }, timeZone: zone }).createState();
  const [inUtc, local] = [undefined, timeZone].map((zone) => state(zone).update(t).serialize());
  expect(state("Etc/UTC").merge(inUtc).result().numRows).toBe(2);
  expect(state(timeZone).merge(local).result().toColumns().n).toEqual([1, 2]);
  expect(thrownBy(() => state(timeZone).merge(inUtc)).code).toBe("STATE_PLAN_MISMATCH");
});

test("a user's formulas follow the query's zone", () => {
  const latest = defineAggregate({ name: "latest_hour", inputs: { at: "timestamp" }, result: "max(hour(at))" });
  const options = { tables: { t }, aggregates: [latest] };
  expect([undefined, timeZone].map((zone) => cellOf("latest_hour(at) FROM t", { ...options, timeZone: zone }))).toEqual(
    ["4", "23"],
  );
});
