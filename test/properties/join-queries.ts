// Random queries over the tables p, q and r, each of which has the columns a, b, x and s. So has every subquery.
import { oneOf } from "../support/random.js";

export const SCHEMAS = Object.fromEntries(["p", "q", "r"].map((name) => [name, "a int, b bigint, x double, s string"]));

export function randomRows(random) {
  const cell = (values) => (random() < 0.15 ? null : oneOf(random, values));
  return Array.from({ length: oneOf(random, [0, 1, 3, 5, 5, 8, 8]) }, () => ({
    a: cell([0, 1, 2, 3]),
    b: cell([0, 1, 2, 5]),
    x: cell([0, -0, 1, 2, 0.5, Number.NaN]),
    s: cell(["0", "1", "2", "01", "one"]),
  }));
}

const JOINS = ["JOIN", "JOIN", "JOIN", "JOIN", "LEFT JOIN", "LEFT JOIN", "RIGHT JOIN", "FULL JOIN"];

export function randomQuery(random) {
  let aliases = 0;
  const any = (...choices) => oneOf(random, choices);
  const made = (...makers) => oneOf(random, makers)();
  const column = (names, ...columns) => `${any(...names)}.${any(...columns)}`;

  const safeNumber = (names) =>
    random() < 0.85
      ? column(names, "a", "a", "b", "x")
      : any(`coalesce(${column(names, "a", "b")}, 1)`, `${column(names, "a", "b")} + 1`);

  /** A value that fails on some rows, and the test that the others pass. */
  function risky(names) {
    const [divisor, text] = [column(names, "a", "b"), column(names, "s")];
    return any([`2 div ${divisor}`, `${divisor} <> 0`], [`int(${text})`, `${text} <> 'one'`]);
  }

  const number = (names) => (random() < 0.85 ? safeNumber(names) : risky(names)[0]);

  /** As in Spark, a key is computed for all the rows of its side, even if the other has none. So a risky one is guarded. */
  function equality(left, right) {
    if (random() < 0.15) return `${column(left, "s")} = ${column(right, "s")}`;
    const start = `${safeNumber(left)} ${any("=", "=", "=", "=", "<=>")}`;
    const [value, guard] = risky(right);
    return random() < 0.85 ? `${start} ${safeNumber(right)}` : `${guard} AND ${start} ${value}`;
  }

  function subqueryTest(names, depth) {
    const alias = `t${aliases++}`;
    const from = `FROM ${table(depth - 1)} ${alias} WHERE ${any(equality(names, [alias]), condition([...names, alias], 0))}`;
    return made(
      () => `${any("", "NOT")} EXISTS (SELECT 1 ${from})`,
      () => `${safeNumber(names)} ${any("", "NOT")} IN (SELECT ${alias}.a ${from})`,
      () => `${number(names)} >= (SELECT ${any("count", "max")}(${alias}.a) ${from})`,
    );
  }

  const test = (names) =>
    made(
      () => `${number(names)} ${any("<", ">=", "<>")} ${any(0, 1, 2)}`,
      () => `${safeNumber(names)} ${any("<", "=")} ${any(0, 1, 2)}`,
      () => `${number(names)} ${any("<=", "<>")} ${number(names)}`,
      () => equality(names, names),
      () => `${column(names, "a", "s")} ${any("IS", "IS NOT")} NULL`,
      () => `${column(names, "a", "b")} ${any("IN", "NOT IN")} (1, 2)`,
      () => `string(${column(names, "x")}) <> '-0.0'`,
    );

  function condition(names, depth) {
    if (depth > 0 && random() < 0.15) return subqueryTest(names, depth);
    const [p, q, r] = [test(names), test(names), any(test(names), equality(names, names))];
    return any(p, p, p, `${p} AND ${q}`, `${p} AND ${q}`, `(${p} OR ${q})`, `(${r} AND ${p} OR ${q} AND ${r})`);
  }

  /** A FROM and perhaps a WHERE, and the names of the tables that can be selected from. */
  function joined(depth) {
    const names = [`t${aliases++}`];
    let from = `FROM ${table(depth - 1)} ${names[0]}`;
    for (let count = any(0, 1, 1, 1, 1, 2, 2, depth + 1); count > 0; count--) {
      const alias = `t${aliases++}`;
      const join = random() < 0.15 ? any("SEMI JOIN", "ANTI JOIN") : any(...JOINS);
      const rest = () => condition([...names, alias], 0);
      const key = equality(names, [alias]);
      from += ` ${join} ${table(depth - 1)} ${alias} ON ${any(key, key, key, `${key} AND ${rest()}`, `${rest()} AND ${key}`, rest())}`;
      if (JOINS.includes(join)) names.push(alias);
    }
    return { names, from: random() < 0.6 ? `${from} WHERE ${condition(names, depth)}` : from };
  }

  /** The order of rows is open, so nothing here depends on it. Adding 0 to x hides which zero stands for a group. */
  function select(depth) {
    const { names, from } = joined(depth);
    const [a, b, x, s] = ["a", "b", "x", "s"].map((name) => column(names, name));
    return made(
      () => `SELECT ${a}, ${b}, ${x}, ${s} ${from}`,
      () => `SELECT ${a}, ${b}, ${x}, ${s} ${from}`,
      () => `SELECT 1 a, coalesce(${b}, 2) b, ${x}, ${s} ${from}`,
      () => `SELECT DISTINCT ${a}, ${b}, ${x} + 0 x, ${s} ${from}`,
      () => `SELECT ${a}, count(*) b, sum(${x}) x, min(${s}) s ${from} GROUP BY ${any(a, a, `ROLLUP(${a})`)}`,
      () => `SELECT max(${a}) a, sum(${b}) b, sum(double(${number(names)})) x, max(${s}) s ${from}`,
      () => `SELECT ${a}, count(*) OVER (PARTITION BY ${any(a, x, s)}) b, ${x}, ${s} ${from}`,
      () => `SELECT ${a}, ${b}, ${x} + 0 x, ${s} ${from} ORDER BY 1, 2, 3, 4 LIMIT 3`,
    );
  }

  /** Aggregates of one side by a column of the other, which may be taken before the join. */
  function summary(depth) {
    const [large, small] = [[`t${aliases++}`], [`t${aliases++}`]];
    const key = () => `${column(large, "a", "b", "x")} = ${safeNumber(small)}`;
    const on = any(key(), key(), `${key()} AND ${key()}`, `${key()} AND ${condition([...large, ...small], 0)}`);
    const values = `count(*) b, sum(double(${number(large)})) x, max(${large}.s) s`;
    const from = `FROM ${table(depth - 1)} ${large} ${any(...JOINS)} ${table(depth - 1)} ${small} ON ${on}`;
    return any(`SELECT ${small}.a, ${values} ${from} GROUP BY 1`, `SELECT min(${large}.a) a, ${values} ${from}`);
  }

  function table(depth) {
    if (depth <= 0 || random() < 0.75) return any("p", "q", "r");
    if (random() < 0.7) return `(${any(select, select, summary)(depth)})`;
    const operator = any("UNION ALL", "UNION ALL", "UNION", "EXCEPT", "INTERSECT ALL");
    return `(SELECT a, b, x + 0 x, s FROM ((${select(depth - 1)}) ${operator} (${select(depth - 1)})))`;
  }

  // The name p then stands for a WITH table, which may be read several times.
  return random() < 0.15 ? `WITH p AS (${select(1)}) ${select(1)}` : any(select, select, select, summary)(2);
}
