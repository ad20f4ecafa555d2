import type { Result } from "../../src/index.js";
import { type Datasets, integers, mapValues } from "../data/dataset.js";
import { keyedPoints, points } from "../data/points.js";
import { Duck } from "../engines/duckdb.js";
import { loadSinter, resultCells, sinterTable } from "../engines/sinter.js";
import { checkAnswer } from "../harness/answers.js";
import { type Contender, race } from "../harness/race.js";
import { fasterThan, type Workload } from "../harness/workload.js";

/** The index picks operators as well as constants, so that neither a plan nor generated code can be reused. */
function queryOf(from: string, index: number): string {
  const operator = (place: number): string => "+-*/"[(index >> (2 * place)) & 3];
  const chain = (column: string, place: number): string =>
    `((${column} ${operator(place)} 1.5e0) ${operator(place + 1)} 2.5e0) ${operator(place + 2)} ${3 + index / 4096}e0`;
  const pair = `(${chain("y", 0)}, ${chain("x", 3)})`;
  return `SELECT regr_slope${pair} AS a, regr_intercept${pair} AS b, regr_avgy${pair} AS c, regr_count${pair} AS d FROM ${from}`;
}

/** Each engine has answered this many other queries before it is timed, as in a service that is running. */
const EARLIER_QUERIES = 1000;

const unseen = (name: string, title: string, from: string, generate: () => Datasets): Workload => ({
  name,
  title,
  targets: [fasterThan("duckdb", 1)],
  async measure(settings) {
    const data = generate();
    const queryNumber = (index: number): string => queryOf(from, index);
    const [duck, judge] = [await Duck.loadAll(data), await Duck.loadAll(data)];
    const { sql } = await loadSinter(settings);
    const tables = mapValues(data, sinterTable);
    const results: [query: string, result: Result][] = [];
    const counting = async (run: (query: string) => unknown): Promise<Contender> => {
      let index = 0;
      while (index < EARLIER_QUERIES) await run(queryNumber(index++));
      return { run: () => run(queryNumber(index++)), answer: () => null };
    };
    const keeping = (engine: "compiled" | "interpreted"): Promise<Contender> =>
      counting((query) => results.push([query, sql(query, { tables, engine })]));
    const entrants = {
      sinter: () => keeping("compiled"),
      duckdb: () => counting((query) => duck.connection.run(query)),
      interpreter: () => keeping("interpreted"),
    };
    const figures = await race(entrants, await judge.reference(queryNumber(0)), settings);
    for (const [query, result] of results)
      checkAnswer(`sinter on ${query}`, resultCells(result), await judge.reference(query));
    return figures;
  },
});

export const UNSEEN = unseen("regression/unseen", "A new query on 1,000 rows, compiling included", "t", () => ({
  t: points(1000),
}));

export const UNSEEN_JOIN = unseen(
  "joins/unseen",
  "A new join of 1,000 rows with 50, compiling included",
  "t JOIN chosen USING (k)",
  () => ({ t: keyedPoints("dense", 1000, 100), chosen: { k: integers(50, (row) => 2 * row) } }),
);
