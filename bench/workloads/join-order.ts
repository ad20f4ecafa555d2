// Whether the planner finds a good order of joins, however the query lists its tables.
import { type Dataset, integers, mapValues } from "../data/dataset.js";
import { Random } from "../data/random.js";
import { shop } from "../data/shop.js";
import { Duck } from "../engines/duckdb.js";
import { loadSinter, resultCells, sinterTable, sinterTablesContender } from "../engines/sinter.js";
import { checkAnswer } from "../harness/answers.js";
import { BRISK, race } from "../harness/race.js";
import { scaled, type Workload } from "../harness/workload.js";

const ORDERS = [
  "sales, products, stores",
  "sales, stores, products",
  "products, sales, stores",
  "products, stores, sales",
  "stores, sales, products",
  "stores, products, sales",
];

const starQuery = (order: string): string => `SELECT region, sum(amount) AS total FROM ${order}
  WHERE sales.product = products.product AND sales.store = stores.store AND category = 'id001' GROUP BY region`;

const EVERY_ORDER: Workload = {
  name: "join-growth/order",
  title: "A star of three tables, in each order of FROM",
  targets: [{ figure: "slowest order", over: "fastest order", atMost: 1.5 }],
  async measure(settings) {
    const data = shop(scaled(5e6, settings));
    const tables = mapValues(data, sinterTable);
    const reference = await (await Duck.loadAll(data)).reference(starQuery(ORDERS[0]));
    const entrants = Object.fromEntries(
      ORDERS.map((order) => [`sinter ${order}`, () => sinterTablesContender(settings, starQuery(order), tables)]),
    );
    const figures = await race(entrants, reference, settings, BRISK);
    const times = Object.values(figures)
      .filter((figure) => typeof figure === "object")
      .sort((left, right) => left.value - right.value);
    return { ...figures, "fastest order": times[0], "slowest order": times[times.length - 1] };
  },
};

const CHAIN_TABLES = 64;
const CHAIN_ROWS = 100;

function link(random: Random): Dataset {
  return { id: integers(CHAIN_ROWS, (row) => row), onward: { type: "int", values: random.permutation(CHAIN_ROWS) } };
}

/** FROM is shuffled, so joining the tables as they are listed would form cross products that never end. */
const CHAIN: Workload = {
  name: "join-growth/chain",
  title: "A chain of 64 tables of 100 rows, as the first query of a process",
  targets: [{ figure: "sinter", atMost: 1000 }],
  async measure(settings) {
    const random = new Random(15);
    const names = Array.from({ length: CHAIN_TABLES }, (_, at) => `t${at}`);
    const data = Object.fromEntries(names.map((name) => [name, link(random)]));
    const shuffled = Array.from(random.permutation(CHAIN_TABLES), (at) => names[at]);
    const conditions = names.slice(1).map((name, at) => `${names[at]}.onward = ${name}.id`);
    const query = `SELECT t0.id, ${names.at(-1)}.onward FROM ${shuffled.join(", ")} WHERE ${conditions.join(" AND ")}`;

    const { sql } = await loadSinter(settings);
    const start = performance.now();
    const result = sql(query, { tables: mapValues(data, sinterTable) });
    const value = performance.now() - start;
    checkAnswer("sinter", resultCells(result), await (await Duck.loadAll(data)).reference(query));
    return { sinter: { value, unit: "ms" } };
  },
};

export const JOIN_ORDER = [EVERY_ORDER, CHAIN];
