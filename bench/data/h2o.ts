// The group-by table of the H2O db-benchmark.
import { type Column, coded, type Dataset, doubles, integers, labels, withNulls } from "./dataset.js";
import { Random } from "./random.js";

const FEW = 100;
const NULL_SHARE = 0.05;

/** Builds only the columns that the query names. Each has a seed of its own, so it is the same for every query. */
export function h2oTable(rows: number, hasNulls: boolean, query: string): Dataset {
  const many = Math.ceil(rows / FEW);
  const key = (random: Random, count: number, digits?: number): Column => {
    const first = digits ? 0 : 1;
    const numbers = integers(rows, () => first + random.below(count));
    const column = digits ? coded(numbers, labels(count, digits)) : numbers;
    if (!hasNulls) return column;
    const missing = new Set<unknown>();
    while (missing.size < Math.floor(count * NULL_SHARE)) missing.add(first + random.below(count));
    return withNulls(column, (row) => missing.has(column.values[row]));
  };
  const measure = (random: Random, column: Column): Column =>
    hasNulls ? withNulls(column, () => random.fraction() < NULL_SHARE) : column;
  const upTo = (random: Random, most: number): Column => integers(rows, () => 1 + random.below(most));
  const percentages = (random: Random): Column => doubles(rows, () => random.below(1e8) / 1e6);
  const makers: Record<string, (random: Random) => Column> = {
    id1: (random) => key(random, FEW, 3),
    id2: (random) => key(random, FEW, 3),
    id3: (random) => key(random, many, 10),
    id4: (random) => key(random, FEW),
    id5: (random) => key(random, FEW),
    id6: (random) => key(random, many),
    v1: (random) => measure(random, upTo(random, 5)),
    v2: (random) => measure(random, upTo(random, 15)),
    v3: (random) => measure(random, percentages(random)),
  };
  return Object.fromEntries(
    Object.entries(makers).flatMap(([name, make], at) =>
      query.includes(name) ? [[name, make(new Random(10 + at))]] : [],
    ),
  );
}
