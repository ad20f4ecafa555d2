import { tableFromArrays } from "apache-arrow";
import { describe, expect, test, vi } from "vitest";
import * as functions from "../../../src/api/dataframe/functions.js";
import { Catalog } from "../../../src/catalyst/functions/catalog.js";
import {
  avg,
  call_function,
  col,
  compile,
  count,
  createDataFrame,
  expr,
  grouping,
  lag,
  lit,
  percentile,
  rank,
  regr_slope,
  sql,
  sqlAsync,
  sum,
  upper,
  Window,
  when,
} from "../../../src/index.js";
import { readTable } from "../../../src/io/index.js";
import { ENGINES, thrownBy } from "../../support/engines.js";

const data = Array.from({ length: 12 }, (_, x) => ({ g: "abc"[x % 3], x, y: x % 5 === 0 ? null : (x * x) % 7 }));
const byX = Window.partitionBy("g").orderBy(col("x").desc());

test.each([
  [
    "SELECT g, x + 1 AS z FROM data WHERE y > 1",
    (d) => d.filter(col("y").gt(1)).select("g", col("x").plus(1).alias("z")),
  ],
  [
    "SELECT g, regr_slope(y, x), count(*) FROM data GROUP BY g ORDER BY g DESC LIMIT 2",
    (d) => d.groupBy("g").agg(regr_slope("y", "x"), count("*")).orderBy(col("g").desc()).limit(2),
  ],
  [
    "SELECT g, sum(x) AS s FROM data GROUP BY g HAVING s > 20",
    (d) => d.groupBy("g").agg(sum("x").alias("s")).where("s > 20"),
  ],
  [
    "SELECT g, y, grouping(g), avg(x) FROM data GROUP BY ROLLUP(g, y)",
    (d) => d.rollup("g", "y").agg(grouping("g"), avg("x")),
  ],
  ["SELECT g, y, count(*) AS count FROM data GROUP BY CUBE(g, y)", (d) => d.cube("g", "y").count()],
  [
    "SELECT count(DISTINCT y), sum(x) FILTER (WHERE y IS NULL), percentile(x, array(0.5D, 1)) FROM data",
    (d) => d.agg(count("y").distinct(), sum("x").filter(col("y").isNull()), percentile("x", [0.5, 1])),
  ],
  ["SELECT *, rank() OVER (PARTITION BY g ORDER BY x DESC) AS r FROM data", (d) => d.withColumn("r", rank().over(byX))],
  [
    "SELECT lag(y, 1) OVER w, sum(y) OVER (PARTITION BY g ORDER BY x DESC ROWS BETWEEN 1 PRECEDING AND UNBOUNDED FOLLOWING), sum(y) OVER () FROM data WINDOW w AS (PARTITION BY g ORDER BY x DESC)",
    (d) =>
      d.select(
        lag("y", 1).over(byX).alias("lag(y, 1) OVER w"),
        sum("y").over(byX.rowsBetween(-1, Window.unboundedFollowing)),
        sum("y").over(),
      ),
  ],
  [
    "SELECT sum(y) OVER (ORDER BY x RANGE BETWEEN 2 PRECEDING AND CURRENT ROW) FROM data",
    (d) => d.select(sum("y").over(Window.orderBy("x").rangeBetween(-2, 0))),
  ],
  ["SELECT g, CAST(x AS int) AS x, y FROM data", (d) => d.withColumn("x", col("x").cast("int"))],
  ["SELECT DISTINCT y FROM data ORDER BY y NULLS LAST", (d) => d.select("y").distinct().orderBy(col("y").asc("last"))],
  ["SELECT g FROM data ORDER BY x DESC", (d) => d.select("g").orderBy(col("x").desc())],
  ["SELECT * FROM (SELECT * FROM data LIMIT 5) WHERE x > 2", (d) => d.limit(5).filter("x > 2")],
  ["SELECT * FROM (SELECT * FROM data LIMIT 5) ORDER BY y", (d) => d.limit(5).orderBy("y")],
  ["SELECT sum(x) FROM (SELECT DISTINCT * FROM data)", (d) => d.distinct().agg(sum("x"))],
  [
    "SELECT CASE WHEN x < 3 THEN 'low' WHEN x BETWEEN 3 AND 5 THEN g ELSE 'high' END, CASE WHEN y IN (1, 2) THEN 1 END FROM data",
    (d) =>
      d.select(
        when(col("x").lt(3), "low").when(col("x").between(3, 5), col("g")).otherwise("high"),
        when(col("y").isin(1, 2), 1),
      ),
  ],
  [
    "SELECT x * 2 AS twice, upper(g), lpad(g, 2, '-') FROM data",
    (d) => d.select(expr("x * 2 AS twice"), upper("g"), call_function("LPAD", "g", 2, lit("-"))),
  ],
  [
    "SELECT x - y, g FROM data WHERE NOT (g = 'a') AND (x >= 2 OR y <= 1)",
    (d) =>
      d
        .where(
          col("g")
            .notEqual("a")
            .and(col("x").geq(2).or(col("y").leq(1))),
        )
        .selectExpr("x - y", "g"),
  ],
])("the same plan and rows as %s", (query, build) => {
  const physical = (text) => text.slice(text.indexOf("== Physical plan"));
  for (const engine of ENGINES) {
    const frame = build(createDataFrame(data, { engine }));
    const plan = compile(query, { tables: { data }, engine });
    expect(physical(frame.explain())).toBe(physical(plan.explain()));
    expect(frame.schema).toEqual(plan.schema);
    expect(frame.collect()).toEqual(plan.run({ data }).toRows());
    expect(frame.count()).toBe(plan.run({ data }).numRows);
  }
});

test("arrays with toDF, shown", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  createDataFrame([
    [100, 10],
    [null, 30],
  ])
    .toDF("sales", "price")
    .groupBy("price")
    .agg(expr("regr_avgy(sales, price)").alias("mean"), count(col("sales"), col("price")))
    .show();
  expect(log.mock.calls[0][0]).toMatch(
    /price \| +mean \| count\(sales, price\)[\s\S]*10.0 \| 100.0 \| +1[\s\S]*30.0 \| +NULL \| +0/,
  );
  log.mockRestore();
});

test("every kind of table, more than once", () => {
  const frames = [
    createDataFrame({ x: Int32Array.of(1, 2) }),
    createDataFrame(tableFromArrays({ x: Float64Array.of(1, 2) })),
    createDataFrame(sql("SELECT id AS x FROM range(3)")),
    createDataFrame([[{ x: 1 }], [{ x: 2 }]].values()),
    createDataFrame(
      [
        [new Date(0), 1],
        [null, 2],
      ],
      ["day", "x"],
    ),
    createDataFrame([[1], [2]], "x int"),
    createDataFrame([{ x: 1, nested: {} }, { x: 2 }]).filter("x > 0"),
  ];
  for (const frame of [...frames, ...frames]) expect(frame.agg(sum("x").alias("s")).collect()).toEqual([{ s: 3 }]);
  const exact = createDataFrame([["0.10"], ["0.20"]], "x decimal(4,2)", { bigint: true });
  expect(exact.agg(sum("x").alias("s"), count("x").alias("n")).collect()).toEqual([{ s: "0.30", n: 2n }]);
});

test("no rows and no schema", () => {
  const empty = createDataFrame([]);
  const total = (frame) => frame.agg(count("z").alias("n"), sum("x").alias("s")).collect();
  expect(total(empty.filter("y > 0").withColumn("z", col("y").plus(1)))).toEqual([{ n: 0, s: null }]);
  expect(total(empty.toDF("x", "z"))).toEqual([{ n: 0, s: null }]);
  expect([empty.count(), empty.collect()]).toEqual([0, []]);
});

test.each(["a.b", "`", "x FROM t; --", "__proto__", "all", "1", "'); throw 1; //", ""])(
  "the name %j stays a name",
  (name) => {
    const frame = createDataFrame([
      [2, name],
      [1, name],
      [2, name],
    ]).toDF(name, "text");
    const rows = frame
      .where(col("text").equalTo(name))
      .withColumn(name, col(name).plus(1))
      .groupBy(name)
      .count()
      .orderBy(name);
    expect(rows.collect().map(Object.entries)).toEqual(
      [
        [2, 1],
        [3, 2],
      ].map(([key, n]) => [
        [name, key],
        ["count", n],
      ]),
    );
  },
);

test("columns are dropped, renamed and replaced in place", () => {
  const frame = createDataFrame([{ a: 1, b: 2, c: 3 }]);
  expect(frame.drop("B", "none").collect()).toEqual([{ a: 1, c: 3 }]);
  const edited = frame.withColumnRenamed("a", "z").withColumnRenamed("none", "y").withColumn("b", col("z").plus(10));
  expect(Object.entries(edited.filter("z = 1").collect()[0]).join(" ")).toBe("z,1 b,11 c,3");
  expect(thrownBy(() => frame.drop("a", "b", "c").collect()).code).toBe("INVALID_ARGUMENT");
});

test("a frame is a table", () => {
  const frame = createDataFrame([{ x: 1 }, { x: 2 }, { x: 4 }]).filter("x > 1");
  expect(sql("SELECT sum(x) FROM frame", { tables: { frame } }).toText()).toEqual([["6.0"]]);
  expect(createDataFrame(frame).count()).toBe(2);
});

describe("a frame of a file", () => {
  const csv = "shop,year,sales\na,1,10\nb,1,20\nTotal,,30\na,2,30\n";
  const frame = () => createDataFrame(readTable(new TextEncoder().encode(csv), { format: "csv" })).filter("year > 0");

  test("runs asynchronously, and says so otherwise", async () => {
    const doubled = frame().drop("year").withColumn("sales", col("sales").multiply(2)).withColumnRenamed("shop", "k");
    expect(await doubled.groupBy("k").agg(sum("sales").alias("s")).orderBy("k").collectAsync()).toEqual([
      { k: "a", s: 80 },
      { k: "b", s: 40 },
    ]);
    expect(thrownBy(() => doubled.collect()).code).toBe("ASYNC_TABLE");
    expect(thrownBy(() => sql("SELECT * FROM t", { tables: { t: doubled } })).code).toBe("ASYNC_TABLE");
  });

  test("finds the values of a pivot", async () => {
    expect(await frame().groupBy("shop").pivot("year").agg(sum("sales")).orderBy("shop").collectAsync()).toEqual([
      { shop: "a", 1: 10, 2: 30 },
      { shop: "b", 1: 20, 2: null },
    ]);
  });

  test("is a table of sqlAsync, which gets its warnings", async () => {
    const result = await sqlAsync("SELECT sum(sales) FROM t", { tables: { t: frame() } });
    expect([result.toText(), result.warnings.map(({ code }) => code)]).toEqual([[["60"]], ["AMBIGUOUS_TOTALS"]]);
  });

  test("may be a stream of batches", async () => {
    async function* batches() {
      yield [{ x: 1 }];
      yield [{ x: 2 }];
    }
    expect(await createDataFrame(batches()).agg(sum("x").alias("s")).collectAsync()).toEqual([{ s: 3 }]);
  });
});

test("a constant is never a position", () => {
  for (const two of [lit(2), expr("2")]) {
    expect(createDataFrame(data).groupBy(two.alias("k")).count().orderBy(two).collect()).toEqual([{ k: 2, count: 12 }]);
  }
});

test("every exported function is in the catalog", () => {
  const { call_function: _, ...named } = functions;
  for (const [name, caller] of Object.entries(named))
    expect(new Catalog().find(caller("1 day", "x").parts.value.name).names).toContain(
      name.replace(/(?<=^timestamp)_(?=add|diff)/, ""),
    );
});

test.each([
  [(d) => d.select("gg"), "UNRESOLVED_COLUMN"],
  [(d) => d.orderBy("all"), "UNRESOLVED_COLUMN"],
  [(d) => d.select("g").filter("x > 1"), "UNRESOLVED_COLUMN"],
  [(d) => d.groupBy("g").agg(col("x")), "MISSING_AGGREGATION"],
  [(d) => d.toDF("a"), "ASSIGNMENT_ARITY_MISMATCH"],
  [(d) => d.limit(-1), "INVALID_LIMIT_LIKE_EXPRESSION"],
  [(d) => d.select(), "INVALID_ARGUMENT"],
  [(d) => d.select(col("x").desc()), "INVALID_ARGUMENT"],
  [(d) => d.select(col("x").over(byX)), "INVALID_ARGUMENT"],
  [(d) => d.select(sum("x").over({})), "INVALID_ARGUMENT"],
  [(d) => d.select(col("x").plus(undefined)), "INVALID_SQL_ARG"],
  [(d) => d.filter((row) => row.x), "INVALID_SQL_ARG"],
  [(d) => d.select(col("x").cast("int) --")), "PARSE_SYNTAX_ERROR"],
  [(d) => d.select(sum()), "WRONG_NUM_ARGS"],
  [(d) => d.select(Array.from({ length: 20_000 }).reduce((column) => column.plus(1), col("x"))), "QUERY_TOO_COMPLEX"],
  [(d) => Array.from({ length: 20_000 }).reduce((frame) => frame.limit(1), d), "QUERY_TOO_COMPLEX"],
  [() => createDataFrame([[1, 2], [3]]), "INVALID_TABLE"],
  [() => createDataFrame(7), "INVALID_TABLE"],
  [() => createDataFrame(data, { fast: true }), "INVALID_OPTION"],
])("a mistake is a coded error: %#", (build, code) => {
  expect(thrownBy(() => build(createDataFrame(data)).collect()).code).toBe(code);
});

test("a pivot of a file has no schema until its values are found", async () => {
  const file = readTable(new TextEncoder().encode("k,c,v\na,x,1\na,y,2\n"));
  const frame = createDataFrame(file, "k string, c string, v int")
    .groupBy("k")
    .pivot("c")
    .agg(sum("v"))
    .orderBy("k")
    .drop("y");
  expect(() => frame.schema).toThrow("ASYNC_TABLE");
  expect(await frame.collectAsync()).toEqual([{ k: "a", x: 1 }]);
  expect(frame.schema.map(({ name }) => name)).toEqual(["k", "x"]);
});
