import { tableFromArrays } from "apache-arrow";
import { describe, expect, test } from "vitest";
import {
  call_function,
  col,
  compile,
  count,
  createDataFrame,
  defineAggregate,
  expr,
  rank,
  sql,
  sqlAsync,
  sum,
  Window,
} from "../../../src/index.js";
import { readTable } from "../../../src/io/index.js";
import { ENGINES, thrownBy } from "../../support/engines.js";

const tables = {
  a: [
    { x: 10, k: 1, v: "a1" },
    { x: 20, k: 2, v: "a2" },
    { x: 20, k: 2, v: "a2" },
    { x: 30, k: null, v: "a3" },
  ],
  b: [
    { y: 20, k: 2, v: "a2" },
    { y: 5, k: 2, v: "b2" },
    { y: 7, k: 3, v: "b3" },
    { y: 30, k: null, v: "a3" },
  ],
};
const framesOf = (options = {}) => [createDataFrame(tables.a, options), createDataFrame(tables.b, options)];
const [a, b] = framesOf();
const onKey = (left, right) => left.col("k").equalTo(right.col("k"));
const aliased = (left, right, how?) => left.alias("a").join(right.alias("b"), col("a.k").equalTo(col("b.k")), how);
const linesOf = (result) => result.toText().map(String).sort();
const namesOf = ({ schema }) => schema.map(({ name }) => name);
const csv = (text) => readTable(new TextEncoder().encode(text), { format: "csv" });

function expectSameAs(query, build) {
  for (const engine of ENGINES) {
    const frame = build(...framesOf({ engine }));
    const plan = compile(query, { tables, engine });
    expect(frame.schema).toEqual(plan.schema);
    expect(linesOf(frame)).toEqual(linesOf(plan.run(tables)));
    expect(frame.count()).toBe(plan.run(tables).numRows);
  }
}

test.each([
  ["INNER", [undefined, "inner", "cross"]],
  ["LEFT", ["left", "leftouter", "LEFT_OUTER"]],
  ["RIGHT", ["right", "rightouter", "right_outer"]],
  ["FULL", ["outer", "full", "fullouter", "full_outer"]],
  ["SEMI", ["semi", "leftsemi", "left_semi"]],
  ["ANTI", ["anti", "leftanti", "left_anti"]],
])("a join of the type %s", (type, spellings) => {
  for (const how of spellings) {
    expectSameAs(`SELECT * FROM a ${type} JOIN b USING (k)`, (a, b) => a.join(b, "k", how));
    expectSameAs(`SELECT * FROM a ${type} JOIN b USING (v, k)`, (a, b) => a.join(b, ["v", "k"], how));
    expectSameAs(`SELECT * FROM a ${type} JOIN b ON a.k = b.k`, (a, b) => a.join(b, onKey(a, b), how));
  }
});

test.each([
  ["SELECT * FROM a, b", (a, b) => a.crossJoin(b)],
  ["SELECT * FROM a, b", (a, b) => a.join(b)],
  ["SELECT * FROM a JOIN b ON a.k = b.k AND x > y", (a, b) => a.join(b, [onKey(a, b), col("x").gt(col("y"))])],
  ["SELECT b.v, a.* FROM a LEFT JOIN b ON a.k = b.k", (a, b) => aliased(a, b, "left").select("b.v", "a.*")],
  ["SELECT b.*, upper(a.v) FROM a JOIN b ON a.k = b.k", (a, b) => aliased(a, b).selectExpr("b.*", "upper(a.v)")],
  [
    "SELECT a.v FROM a JOIN b ON a.k = b.k WHERE a.v < b.v AND b.k > 0",
    (a, b) => aliased(a, b).filter("a.v < b.v").filter(b.col("k").gt(0)).select(a.col("v")),
  ],
  [
    "SELECT b.v, count(a.v) AS n FROM a JOIN b ON a.k = b.k GROUP BY b.v HAVING b.v > 'b'",
    (a, b) => aliased(a, b).groupBy("b.v").agg(count("a.v").alias("n")).filter("b.v > 'b'").orderBy("b.v"),
  ],
  [
    "SELECT rank() OVER (PARTITION BY a.v ORDER BY b.v) AS r FROM a JOIN b ON a.k = b.k",
    (a, b) => aliased(a, b).select(rank().over(Window.partitionBy("a.v").orderBy("b.v")).alias("r")),
  ],
  [
    "SELECT k, a.k, b.k FROM a FULL JOIN b USING (k)",
    (a, b) => a.join(b, "k", "full").select("k", a.col("k"), b.col("k")),
  ],
  [
    "SELECT a.k, x + y AS z FROM a JOIN b ON a.k = b.k",
    (a, b) =>
      a
        .join(b, onKey(a, b))
        .drop(b.col("k"), "v")
        .withColumn("z", a.col("x").plus(b.col("y")))
        .select(a.col("k"), "z"),
  ],
  ["SELECT * FROM a JOIN b USING (k)", (a, b) => a.join(b, "k").drop(b.col("k"))],
  [
    "SELECT a.v FROM a JOIN b ON a.k = b.k WHERE x > 10",
    (a, b) =>
      a
        .alias("a")
        .filter("a.x > 10")
        .select("a.*")
        .join(b, col("a.k").equalTo(b.col("k")))
        .select(a.col("v")),
  ],
  [
    "SELECT l.x, r.x FROM a l JOIN a r ON l.x < r.x",
    (a) => a.alias("l").join(a.alias("r"), expr("l.x < r.x")).select("l.x", "r.x"),
  ],
  ["SELECT * FROM a l JOIN a r USING (k)", (a) => a.join(a, "k")],
  [
    "SELECT * FROM a JOIN (SELECT k, count(*) AS count FROM a GROUP BY k) n ON a.k = n.k",
    (a) => {
      const counts = a.groupBy("k").count();
      return a.join(counts, onKey(a, counts));
    },
  ],
  [
    "SELECT a.v, b.v, c.v FROM a JOIN b ON a.k = b.k LEFT JOIN b c ON c.k = a.k + 1",
    (a, b) => aliased(a, b).join(b.alias("c"), expr("c.k = a.k + 1"), "left").select("a.v", "b.v", "c.v"),
  ],
  [
    "SELECT * FROM (SELECT * FROM a JOIN b USING (k)) j JOIN b c ON j.k = c.k",
    (a, b) => {
      const [first, c] = [a.join(b, "k"), b.alias("c")];
      return first.join(c, onKey(first, c));
    },
  ],
  [
    "SELECT * FROM (SELECT x, b.v FROM a JOIN b ON a.k = b.k) PIVOT (count(*) FOR v IN ('a2', 'b2'))",
    (a, b) => aliased(a, b).groupBy("a.x").pivot("b.v").count(),
  ],
  ["SELECT * FROM a UNION ALL SELECT * FROM b", (a, b) => a.union(b)],
  ["SELECT * FROM a UNION SELECT * FROM b", (a, b) => a.union(b).distinct()],
  ["SELECT * FROM a INTERSECT SELECT * FROM b", (a, b) => a.intersect(b)],
  ["SELECT * FROM a INTERSECT ALL SELECT * FROM a", (a) => a.intersectAll(a)],
  ["SELECT * FROM a EXCEPT SELECT * FROM b", (a, b) => a.except(b)],
  ["SELECT * FROM a EXCEPT ALL SELECT * FROM b", (a, b) => a.exceptAll(b)],
  [
    "SELECT k, v FROM a UNION ALL SELECT k, v FROM b",
    (a, b) => a.select("k", "v").unionByName(b.select(col("v").alias("V"), "k")),
  ],
  [
    "SELECT x, k, v, NULL AS y FROM a UNION ALL SELECT NULL, k, v, y FROM b",
    (a, b) => a.unionByName(b, { allowMissingColumns: true }),
  ],
])("the same rows as %s", expectSameAs);

test("a loop may make more unions than a query may be deep", () => {
  const parts = Array.from({ length: 300 }, (_, x) => createDataFrame([{ x }]));
  expect(parts.reduce((all, next) => all.union(next)).count()).toBe(300);
});

test("explain shows both sides", () => {
  expect(a.join(b, "k").explain()).toMatch(/Join inner using k[\s\S]*Table data1[\s\S]*Table data2/);
});

describe("any inputs", () => {
  async function* stream() {
    yield [{ k: 1, w: 4 }];
    yield [{ k: 2, w: 5 }];
  }
  const inputs = {
    columns: () => ({ k: Int32Array.of(1, 2), w: [4, 5] }),
    arrow: () => tableFromArrays({ k: Float64Array.of(1, 2), w: Int32Array.of(4, 5) }),
    result: () => sql("SELECT id AS k, id + 3 AS w FROM range(1, 3)"),
    frame: () => createDataFrame(csv("k,w\n1,4\n2,5\n")),
    file: () => csv("k,w\n1,4\n2,5\n"),
    stream,
  };
  const totalOf = async (frame) => (await frame.agg(sum("w").alias("total")).collectAsync())[0].total;

  test.each(Object.entries(inputs))("%s, on either side and on both", async (_, input) => {
    const own = () => createDataFrame(input());
    const [twice, table] = [own(), input()];
    expect(await totalOf(a.join(own(), "k"))).toBe(14);
    expect(await totalOf(own().join(a, "k"))).toBe(14);
    expect(await totalOf(own().union(createDataFrame(stream())))).toBe(18);
    expect(await totalOf(twice.join(twice.select("k"), "k"))).toBe(9);
    expect(await totalOf(createDataFrame(table).union(createDataFrame(table)))).toBe(18);
  });

  test("one file makes the whole frame asynchronous", async () => {
    const frame = a.join(createDataFrame(inputs.file()), "k");
    expect(thrownBy(() => frame.collect()).code).toBe("ASYNC_TABLE");
    expect(thrownBy(() => frame.schema).code).toBe("ASYNC_TABLE");
    expect((await sqlAsync("SELECT sum(w) FROM frame", { tables: { frame } })).toText()).toEqual([["14"]]);
    expect(namesOf(a.join(createDataFrame(inputs.file(), "k int, w int"), "k"))).toEqual(["k", "x", "v", "w"]);
  });

  test("a pivot of a file finds its values on either side", async () => {
    const pivot = (text) => createDataFrame(csv(text)).groupBy("k").pivot("c").agg(sum("w"));
    const frame = pivot("k,c,w\n1,p,4\n").join(pivot("k,c,w\n1,q,5\n"), "k");
    expect(await frame.collectAsync()).toEqual([{ k: 1, p: 4, q: 5 }]);
  });

  test("a pivot of a stream needs its values", async () => {
    const groups = a.join(createDataFrame(stream()), "k").groupBy("k");
    expect(thrownBy(() => groups.pivot("w").count()).code).toBe("INVALID_ARGUMENT");
    expect(await groups.pivot("w", [5]).count().filter("k = 2").collectAsync()).toEqual([{ k: 2, 5: 2 }]);
  });

  test("an empty array has the columns that the query needs", async () => {
    const empty = createDataFrame([]);
    const padded = { x: 10, k: 1, v: "a1", w: null };
    expect(empty.join(a, "k").collect()).toEqual([]);
    expect(a.join(empty.distinct(), "k", "anti").count()).toBe(4);
    expect(a.join(empty.toDF("k", "w"), "k", "left").orderBy("x").collect()[0]).toEqual(padded);
    expect(a.join(empty, onKey(a, empty), "left").select("x", a.col("k"), "v", "w").orderBy("x").collect()[0]).toEqual(
      padded,
    );
    expect(empty.join(createDataFrame([]), "k").agg(sum("k").alias("s")).collect()).toEqual([{ s: null }]);
    for (const frame of [empty.union(a), a.union(empty.filter("z > 0")), empty.unionByName(a), a.exceptAll(empty)])
      expect([namesOf(frame), linesOf(frame)]).toEqual([namesOf(a), linesOf(a)]);
    expect([empty.intersect(a).count(), empty.union(empty).filter("z > 0").count()]).toEqual([0, 0]);
    expect(await totalOf(empty.union(createDataFrame(stream())))).toBe(9);
    expect(await totalOf(createDataFrame(inputs.file()).join(empty, "k", "left"))).toBe(9);
  });
});

test("each side keeps its aggregates and parameters, and the left says how results look", () => {
  const doubled = defineAggregate({ name: "doubled", inputs: { x: "double" }, result: sum("x").multiply(2) });
  const left = createDataFrame(tables.a, { bigint: true, params: { keys: [1] } }).filter("k IN (:keys)");
  const right = createDataFrame(tables.b, { params: { keys: [1], least: 20 } }).filter("y >= :least");
  const totals = right.agg(call_function(doubled, "y").alias("d"), count("*").alias("n"));
  expect(left.select("x").crossJoin(totals).collect()).toEqual([{ x: 10, d: 100, n: 2n }]);
});

test.each([
  [() => a.join(b, "x"), "UNRESOLVED_USING_COLUMN_FOR_JOIN"],
  [() => a.join(b, col("x")), "JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE"],
  [() => a.join(b, "k").select("v"), "AMBIGUOUS_REFERENCE"],
  [() => a.join(a, onKey(a, a)), "AMBIGUOUS_REFERENCE"],
  [() => a.alias("t").join(b.alias("t"), "k").select("t.v"), "AMBIGUOUS_REFERENCE"],
  [() => a.select(b.col("k")), "UNRESOLVED_COLUMN"],
  [() => a.join(b, "k", "semi").select(b.col("k")), "UNRESOLVED_COLUMN"],
  // Above the SELECT that reads the join, a side's column is never taken for another of the same name.
  [() => aliased(a, b).limit(9).select("a.v"), "AMBIGUOUS_REFERENCE"],
  [() => a.join(b, "k", "left").limit(9).select(b.col("k")), "UNRESOLVED_COLUMN"],
  [() => aliased(a, b).drop(col("b.v")).filter("b.v > ''"), "UNRESOLVED_COLUMN"],
  [() => aliased(a, b).select("a.v").filter("b.v > ''"), "UNRESOLVED_COLUMN"],
  [() => aliased(a, b).select("a.*").filter("b.v > ''"), "UNRESOLVED_COLUMN"],
  [() => aliased(a, b).withColumn("x", col("y")).select("a.x"), "UNRESOLVED_COLUMN"],
  [() => aliased(a, b).limit(9).select("a.*"), "UNRESOLVED_COLUMN"],
  [() => a.join(b, "k", "sideways"), "INVALID_ARGUMENT"],
  [() => a.join(b, ["k", col("v")]), "INVALID_ARGUMENT"],
  [() => a.join(tables.b, "k"), "INVALID_ARGUMENT"],
  [() => a.drop(col("x").plus(1)), "INVALID_ARGUMENT"],
  [() => a.unionByName(b, true), "INVALID_ARGUMENT"],
  [() => a.union(createDataFrame(tables.b, { timeZone: "Asia/Tokyo" })), "INVALID_ARGUMENT"],
  [() => framesOf({ params: [1] })[0].union(framesOf({ params: [2] })[1]), "INVALID_ARGUMENT"],
  [() => a.union(b.select("k")), "NUM_COLUMNS_MISMATCH"],
  [() => a.unionByName(b), "UNRESOLVED_COLUMN"],
])("a mistake is a coded error: %#", (build, code) => {
  expect(thrownBy(() => build().toResult()).code).toBe(code);
});
