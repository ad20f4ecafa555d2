// Data as programs hold it.
import { describe, expect, test } from "vitest";
import { col, compile, createDataFrame, sql, sqlAsync } from "../../../src/index.js";
import { errorOf, rowsOf } from "../../support/engines.js";

function* refilled() {
  const batch = { x: new Float64Array(2), late: [null, null] };
  for (let turn = 1; turn <= 3; turn++) {
    batch.x.fill(turn);
    batch.late.fill(turn === 3 ? "a" : null);
    yield batch;
  }
}

describe("a generator", () => {
  const QUERY = "SELECT sum(x), count(late) FROM t";

  test("may fill one batch again and again", async () => {
    async function* slowly() {
      yield* refilled();
    }
    expect(sql(QUERY, { tables: { t: refilled() } }).toText()).toEqual([["12.0", "2"]]);
    expect((await sqlAsync(QUERY, { tables: { t: slowly() } })).toText()).toEqual([["12.0", "2"]]);
    expect(createDataFrame(refilled()).selectExpr("sum(x) AS s").collect()).toEqual([{ s: 12 }]);
  });

  test("loses no batch to compile", () => {
    const t = refilled();
    expect(compile(QUERY, { tables: { t } }).run({ t }).toText()).toEqual([["12.0", "2"]]);
  });

  test("is closed if the query fails to compile, or stops early", async () => {
    let closed = 0;
    function* endless() {
      try {
        for (;;) yield [{ x: 1 }];
      } finally {
        closed++;
      }
    }
    async function* slowly() {
      yield* endless();
    }
    expect(() => sql("SELECT y FROM t", { tables: { t: endless() } })).toThrow("UNRESOLVED_COLUMN");
    await expect(sqlAsync("SELECT y FROM t", { tables: { t: slowly() } })).rejects.toThrow("UNRESOLVED_COLUMN");
    sql("SELECT x FROM t LIMIT 1", { tables: { t: endless() } });
    expect(closed).toBe(3);
  });
});

describe("hidden columns", () => {
  class Line {
    #rate = 2;
    constructor(readonly units) {}
    get total() {
      return this.units * this.#rate;
    }
    get broken() {
      throw new TypeError("its own error");
    }
  }
  const tables = { t: [new Line(1), new Line(4)] };

  test("a getter resolves a name that nothing else does, and is not in *", () => {
    expect(rowsOf("SELECT sum(TOTAL) FROM t", { tables })).toEqual([["10.0"]]);
    expect(rowsOf("SELECT * FROM t WHERE total > 2", { tables })).toEqual([["4.0"]]);
    expect(rowsOf("SELECT -units AS total, 1 AS broken FROM t ORDER BY total, broken", { tables })[0]).toEqual([
      "-4.0",
      "1",
    ]);
    expect(() => sql("SELECT broken FROM t", { tables })).toThrow("its own error");
    expect(errorOf("SELECT constructor FROM t", { tables }).code).toBe("UNRESOLVED_COLUMN");
    expect(createDataFrame(tables.t).filter("units > 1").select(col("total")).collect()).toEqual([{ total: 8 }]);
  });

  test("a schema may name only some columns", () => {
    const options = { tables: { t: [{ price: "1.50", shop: "a" }] }, schemas: { t: "price decimal(5,2)" } };
    expect(rowsOf("SELECT upper(shop) AS shop, sum(price) FROM t GROUP BY 1", options)).toEqual([["A", "1.50"]]);
    expect(rowsOf("SELECT * FROM t WHERE shop = 'a'", options)).toEqual([["1.50"]]);
    expect(createDataFrame(options.tables.t, "price decimal(5,2)").selectExpr("shop").collect()).toEqual([
      { shop: "a" },
    ]);
  });
});

test("under a schema, digits are numbers and numbers are strings", () => {
  const t = [
    { id: "9007199254740993", x: "1.5e3", zip: 94110 },
    { id: 2, x: "NaN", zip: "02134" },
  ];
  expect(rowsOf("SELECT * FROM t", { tables: { t }, schemas: { t: "id bigint, x double, zip string" } })).toEqual([
    ["9007199254740993", "1500.0", "94110"],
    ["2", "NaN", "02134"],
  ]);
  expect(errorOf("SELECT zip FROM t", { tables: { t } }).code).toBe("COLUMN_TYPE_MISMATCH");
});

test("a user's own overflow of the stack is not taken for the query's", () => {
  const endless = () => endless() + 1;
  function* t() {
    yield [{ x: 1 }];
    endless();
  }
  expect(() => sql("SELECT sum(x) FROM t", { tables: { t: t() } })).toThrow(RangeError);
});

describe("warnings", () => {
  const tables = { t: { n: ["9", "100"], zip: ["94110", "02134"], word: ["9", "ten"] } };
  const codes = (query) => sql(query, { tables }).warnings.map(({ code }) => code);

  test.each([
    "SELECT max(n) FROM t",
    "SELECT m FROM (SELECT n AS m FROM t) ORDER BY m",
    "SELECT rank() OVER (ORDER BY n) FROM t",
  ])("%s orders numbers as text", (query) => expect(codes(query)).toEqual(["NUMBERS_ORDERED_AS_TEXT"]));

  test.each([
    "SELECT max(zip), min(word), count(n) FROM t",
    "SELECT n FROM t ORDER BY int(n), concat(n)",
    `SELECT "m", 'n' FROM t`,
  ])("%s is quiet", (query) => expect(codes(query)).toEqual([]));

  test("have a place, and are errors if the query is strict", () => {
    const query = 'SELECT 1 FROM t WHERE "Zip" = 1 OR true';
    const options = { tables, ansi: false };
    expect(sql(query, options).warnings).toMatchObject([
      {
        code: "STRING_NAMES_COLUMN",
        message: expect.stringContaining("backticks"),
        place: "the query, line 1, column 23",
        fragment: '"Zip"',
      },
    ]);
    expect(errorOf(query, { ...options, strict: true }).code).toBe("STRING_NAMES_COLUMN");
    expect(errorOf("SELECT max(n) FROM t", { tables, strict: true }).code).toBe("NUMBERS_ORDERED_AS_TEXT");
  });
});
