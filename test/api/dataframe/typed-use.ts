// Compiled, never run, by types.test.ts.
import {
  avg,
  call_function,
  col,
  collect_list,
  count,
  createDataFrame,
  type DataFrame,
  defineAggregate,
  expr,
  lit,
  max,
  rank,
  sum,
  Window,
  when,
} from "sinter";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function rowsOf<Row>(frame: { collect(): Row[] }): {
  are<Expected>(...proof: Same<Row, Expected> extends true ? [] : [Row]): void;
};
declare const sales: { region: string; day: Date; amount: number; note?: string }[];

const frame = createDataFrame(sales);
rowsOf(frame).are<{ region: string; day: Date; amount: number; note: string | null }>();
// @ts-expect-error The assertion itself can fail.
rowsOf(frame.select("region")).are<{ region: number }>();
rowsOf(frame.select("region", col("day").alias("when"), lit(1).alias("one"))).are<{
  region: string;
  when: Date;
  one: number;
}>();
rowsOf(
  frame.groupBy("region").agg(sum("amount").alias("total"), count("*").alias("n"), max(col("day")).alias("last")),
).are<{ region: string; total: number | null; n: number; last: Date | null }>();
rowsOf(frame.rollup("region").count()).are<{ region: string | null; count: number }>();
rowsOf(frame.agg(collect_list("note").alias("notes"))).are<{ notes: string[] }>();
rowsOf(frame.select("region", "amount").withColumn("amount", col("amount").cast("string"))).are<{
  region: string;
  amount: string | null;
}>();
rowsOf(
  frame.select("day").select(
    "*",
    rank()
      .over(Window.orderBy(col("day").desc()))
      .alias("r"),
  ),
).are<{ day: Date; r: number }>();
rowsOf(frame.select(when(col("amount").gt(1), "big").otherwise(col("region")).alias("size"))).are<{ size: string }>();
rowsOf(frame.select(when(col("amount").gt(1), 1).alias("size"))).are<{ size: number | null }>();
rowsOf(frame.selectExpr("region", "CAST(amount AS int) AS whole")).are<{ region: string; whole: unknown }>();
rowsOf(frame.select(expr("amount * 2").cast("double").alias("twice"))).are<{ twice: number | null }>();
rowsOf(
  createDataFrame([
    [100, "a"],
    [null, "b"],
  ]).toDF("sales", "tag"),
).are<{ sales: number | null; tag: string }>();
rowsOf(createDataFrame([[1, true]], ["n", "on"])).are<{ n: number; on: boolean }>();
rowsOf(createDataFrame({ x: new Float64Array(1), s: ["a", null] })).are<{ x: number; s: string | null }>();
rowsOf(createDataFrame([{ x: 1 }, { x: null }])).are<{ x: number | null }>();
rowsOf(createDataFrame(frame.select("day").toResult())).are<{ day: Date }>();
rowsOf(createDataFrame([], "price decimal(9,2), n INT").agg(sum("price").alias("p"), avg("n").alias("n"))).are<{
  p: `${number}` | null;
  n: number | null;
}>();
rowsOf(createDataFrame(sales, { bigint: true }).groupBy().count()).are<{ count: number | bigint }>();
frame.groupBy("region").agg(sum("amount")).orderBy("sum(amount)").collect()[0]["sum(amount)"];
createDataFrame([] as Record<string, unknown>[]).select("anything", col("at all"));
frame.select(col(String(1)));

// @ts-expect-error
frame.select("regoin");
// @ts-expect-error
frame.select(col("regoin"));
// @ts-expect-error
frame.filter(col("amount").gt(col("amonut")));
// @ts-expect-error
frame.groupBy("region").agg(sum("amonut").alias("total"));
// @ts-expect-error
frame.groupBy(col("regoin"));
// @ts-expect-error
frame.agg(sum("amount").filter(col("regoin").isNull()));
// @ts-expect-error
frame.withColumn("r", rank().over(Window.partitionBy("regoin")));
// @ts-expect-error
frame.withColumn("r", when(col("amount").gt(0), 1).otherwise(col("amonut")));
// @ts-expect-error
frame.groupBy("region").agg(sum("amount")).orderBy("amount");
// @ts-expect-error
frame.select("region").collect()[0].amount;

const weightedMean = defineAggregate({
  name: "weighted_mean",
  inputs: { x: "double", w: "double" },
  buffer: { sum: 0, weight: 0 },
  update: (b, { x, w }) => ({ sum: b.sum + x * w, weight: b.weight + w }),
  merge: (a, b) => ({ sum: a.sum + b.sum, weight: a.weight + b.weight }),
  evaluate: (b) => (b.weight === 0 ? null : b.sum / b.weight),
});
const anyAbove = defineAggregate({
  name: "any_above",
  inputs: { x: "double | null" },
  buffer: { top: null, seen: false },
  constants: { limit: 3 },
  update: (b, { x }) => ({ top: x === null ? b.top : Math.max(x, b.top ?? x), seen: true }),
  merge: (a, b) => ({ top: a.top ?? b.top, seen: a.seen || b.seen }),
  evaluate: (b, { limit }) => b.top !== null && b.top > limit,
});
const longest = defineAggregate({
  name: "longest",
  inputs: { text: "string" },
  returns: "string",
  create: () => new Set<string>(),
  update: (seen, { text }) => seen.add(text),
  merge(seen, later) {
    for (const text of later) seen.add(text);
  },
  evaluate: (seen) => [...seen].sort((a, b) => b.length - a.length)[0],
});
rowsOf(
  frame.agg(
    call_function(weightedMean, "amount", 1).alias("mean"),
    call_function(anyAbove, "amount").alias("any"),
    call_function(longest, "note").alias("note"),
  ),
).are<{ mean: number | null; any: boolean; note: string | null }>();
defineAggregate({ name: "spread", inputs: { x: "double" }, result: max("x").minus(expr("min(x)")) });

const counting = { name: "n", inputs: { x: "double" }, buffer: { n: 0 }, merge: "", evaluate: "" } as const;
// @ts-expect-error
defineAggregate({ ...counting, update: (b, { y }) => ({ n: b.n + y }) });
// @ts-expect-error
defineAggregate({ ...counting, update: (b) => ({ m: b.n }) });
defineAggregate({ ...counting, update: (b, { x }) => ({ n: b.n + x }) });

const left = createDataFrame([] as { k: number; x: string; v: number }[]);
const right = createDataFrame([] as { k: number | null; y: Date; v: string }[]);
const others = right.drop("v");
rowsOf(left.join(others, "k")).are<{ k: number; x: string; v: number; y: Date }>();
rowsOf(left.join(others, ["k"], "left")).are<{ k: number; x: string; v: number; y: Date | null }>();
rowsOf(left.join(others, "k", "right_outer")).are<{ k: number | null; x: string | null; v: number | null; y: Date }>();
rowsOf(left.join(left.select("k"), "k", "outer")).are<{ k: number; x: string | null; v: number | null }>();
rowsOf(left.join(right, "k", "semi")).are<{ k: number; x: string; v: number }>();
rowsOf(left.join(right, col("x").equalTo(col("y")), "left_anti")).are<{ k: number; x: string; v: number }>();
rowsOf(left.crossJoin(right)).are<{ k: number | null; x: string; v: number | string; y: Date }>();
rowsOf(
  left
    .join(others, left.col("k").equalTo(others.col("k")))
    .drop(others.col("k"), "v")
    .select("x", others.col("y")),
).are<{ x: string; y: Date | null }>();

const pairs = left.alias("a").join(right.alias("b"), col("a.k").equalTo(col("b.k")), "left");
rowsOf(pairs.filter(col("b.k").gt(0)).select("a.v", col("b.v").alias("w"))).are<{ v: number; w: string | null }>();
rowsOf(pairs.select("a.*", "y")).are<{ k: number; x: string; v: number; y: Date | null }>();
rowsOf(pairs.groupBy("a.k").agg(max("b.v").alias("top")).orderBy("a.k")).are<{ k: number; top: string | null }>();
rowsOf(createDataFrame([{ "a.b": 1 }]).select("a.b")).are<{ "a.b": number }>();
const unknownRows = createDataFrame([] as Record<string, unknown>[]);
unknownRows.alias("u").join(left, "k").select("u.any", "other");
rowsOf(left.join(unknownRows, "k", "left").select("k", "x")).are<{ k: number; x: unknown }>();
const named: DataFrame<{ k: number; x: string; v: number }> = left.alias("a").filter(col("a.k").gt(0));
named.select("k");

rowsOf(left.union(right)).are<{ k: number | null; x: string | Date; v: number | string }>();
rowsOf(left.select("k").unionByName(right.select("k"))).are<{ k: number | null }>();
rowsOf(left.unionByName(others, { allowMissingColumns: true })).are<{
  k: number | null;
  x: string | null;
  v: number | null;
  y: Date | null;
}>();
rowsOf(left.intersect(right).except(right)).are<{ k: number; x: string; v: number }>();

// @ts-expect-error
left.join(right, "x");
// @ts-expect-error
left.join(right, col("z").isNull());
// @ts-expect-error
left.join(right, "k", "sideways");
// @ts-expect-error
left.join(right, "k", "semi").select("y");
// @ts-expect-error
pairs.select("a.y");
// @ts-expect-error
left.col("y");
