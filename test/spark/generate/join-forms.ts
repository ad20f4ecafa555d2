// Queries of fixed shapes, for the constructs that need to know the names or the types of their columns.
// Each gives two numbers and a text.
import type { Grammar } from "./grammar.js";
import { TABLE_NAMES } from "./join-tables.js";

const USING = [
  "SELECT k, {p;q}.{number}, {p;q}.s FROM {table} p {join} {table} q USING ({k;k, s;d, k;v, k})",
  "SELECT v, {p;q;r}.{number}, r.s FROM {table} p {join} {table} q USING (v) {join} {table} r USING (v)",
  "SELECT k, n, s FROM {table} p {SEMI;LEFT SEMI;ANTI;LEFT ANTI} JOIN {table} q USING ({k;v;s, d})",
  "SELECT x, y, s FROM (SELECT {number} AS x, s FROM {table}) p NATURAL {join} (SELECT {number} AS y, s FROM {table}) q",
  "SELECT * FROM (SELECT {number} AS y, {number} AS x FROM {table}) NATURAL {join} (SELECT s, {number} AS x FROM {table})",
];

/** Only the matched value is taken from the right, since rows may tie. */
const AS_OF = [
  "SELECT p.{number}, q.k, p.s FROM {table} p {asOf} {table} q MATCH_CONDITION (p.{k;n;id} {order} q.k){asOfKeys}",
  "SELECT p.id, q.{number}, q.s FROM {table} p {asOf} {table} q MATCH_CONDITION (q.id {order} p.{k;n;id}){asOfKeys}",
  "SELECT p.id, day(q.d), p.s FROM {table} p {asOf} {table} q MATCH_CONDITION (p.d {order} q.d){asOfKeys}",
];

const RECURSIVE = [
  "WITH RECURSIVE r(x, y, z) AS (SELECT id, n, s FROM {table} UNION ALL SELECT x + 2, y + x, z FROM r WHERE x < {0;3;6}) SELECT * FROM r",
  "WITH RECURSIVE r(x, y, z) AS (SELECT n, 0, s FROM {table} WHERE id < 3 UNION ALL SELECT q.n, y + 1, q.s FROM r {;LEFT }JOIN {table} q ON x = q.{id;k} WHERE y < 2) SELECT * FROM r",
  "WITH RECURSIVE r AS (SELECT 1 AS x UNION ALL SELECT x + 1 FROM r WHERE x < 4) SELECT p.x, q.x, 'x' FROM r p {join} r q ON p.x = q.x + 1",
  "WITH RECURSIVE r(x) AS (VALUES (0), (1) UNION ALL SELECT x + 1 FROM r WHERE x IN (SELECT {number} FROM {table})) SELECT x, k, s FROM r {join} {table} ON x = n",
];

const GENERATED = [
  "SELECT {number}, {explode;explode_outer}({array}), s FROM {table}",
  "SELECT {posexplode;posexplode_outer}({array}), s FROM {table}",
  "SELECT {number}, x, s FROM {table} LATERAL VIEW {;OUTER }explode({array}) e AS x",
  "SELECT at, y, s FROM {table} LATERAL VIEW {;OUTER }posexplode({array}) e AS at, x LATERAL VIEW {;OUTER }explode(sequence(at, 1)) f AS y",
  "SELECT {number}, e.col, s FROM {table}{,; JOIN; LEFT JOIN} LATERAL {explode;explode_outer}({array}) e",
  "SELECT {number}, x, s FROM {table} {;LEFT }JOIN LATERAL explode({array}) e(x) ON x {order} {number}",
  "SELECT count(*), explode(collect_list({number})), s FROM {table} GROUP BY s",
  "SELECT x, k, s FROM explode(sequence({0, 3;4, 0, -2})) e(x) {join} {table} ON x = {number}",
  "SELECT id, x, label FROM {table} UNPIVOT {;INCLUDE NULLS ;EXCLUDE NULLS }(x FOR label IN ({k, n;k AS x, v;n, v, k}))",
  "SELECT count(*), x, label FROM {table} UNPIVOT {;INCLUDE NULLS }(x FOR label IN (k, n, id)) GROUP BY x, label",
  "SELECT x, k, y FROM {table}, LATERAL stack(2, id, s, n) e(x, y)",
  "SELECT x, y, label FROM {table} UNPIVOT {;INCLUDE NULLS }((x, y) FOR label IN ((k, n){; AS x}, ({v, id;n, v})))",
];

export const JOIN_FORMS: Grammar = {
  query: { leaves: [...USING, ...AS_OF, ...RECURSIVE, ...GENERATED] },
  table: { leaves: TABLE_NAMES },
  number: { leaves: ["id", "k", "n", "v"] },
  join: { leaves: ["JOIN", "LEFT JOIN", "RIGHT JOIN", "FULL JOIN"] },
  order: { leaves: ["<", "<=", ">", ">="] },
  asOf: { leaves: ["ASOF JOIN", "LEFT ASOF JOIN"] },
  asOfKeys: { leaves: ["", " USING (s)", " ON p.{number} {=;<=>} q.v", " ON p.s = q.s AND {p.n;1} {order} q.n"] },
  array: {
    leaves: [
      "array(k, n)",
      "array(v, 1, NULL)",
      "sequence(n, 2)",
      "sequence(1, id, 3)",
      "if(n > 1, array(n), array())",
    ],
  },
};
