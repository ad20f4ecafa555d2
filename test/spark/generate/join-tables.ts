// Small tables whose values meet often, though their types differ.
import type { Table } from "../cases.js";
import type { Random } from "../random.js";

export type Kind = "number" | "text" | "time";

export interface Column {
  readonly name: string;
  readonly kind: Kind;
}

export const TABLE_NAMES = ["a", "b", "c"];

/** Every table has these. `id` is unique, positive and never NULL. */
export const COLUMNS: readonly Column[] = [
  ...["id", "k", "n", "v"].map((name) => ({ name, kind: "number" as const })),
  { name: "s", kind: "text" },
  { name: "d", kind: "time" },
];

const WHOLE = ["0", "1", "1", "2", "2", "3", "4", "-1"];
const DAYS = ["2024-02-28", "2024-02-29", "2024-03-01"];

/** Halves add exactly in any order. */
const VALUES: Readonly<Record<string, readonly string[]>> = {
  smallint: WHOLE,
  int: WHOLE,
  bigint: [...WHOLE, "5000000000"],
  double: [...WHOLE, "1.5", "NaN"],
  "decimal(5,1)": [...WHOLE, "1.5"],
  "decimal(24,2)": [...WHOLE, "1.5", "5000000000"],
  string: ["x", "x", "y", "X", "", "wést"],
  date: DAYS,
  timestamp: [...DAYS, "2024-02-29 12:00:00"],
};

function joinTable(random: Random, table: string): Table {
  const types = [
    random.pick(["int", "int", "bigint"]),
    "int",
    random.pick(["smallint", "bigint", "double", "double", "decimal(5,1)", "decimal(24,2)"]),
    "string",
    random.pick(["date", "timestamp"]),
  ];
  const nullShares = types.map(() => random.pick([0, 0.15, 0.15, 0.4]));
  const rows = Array.from({ length: random.pick([0, 1, 3, 4, 5, 5, 6, 6, 7, 8, 9, 12]) }, (_, row) => [
    String(row + 1),
    ...types.map((type, at) => (random.chance(nullShares[at]) ? null : random.pick(VALUES[type]))),
  ]);
  return { table, columns: ["int", ...types].map((type, at) => [COLUMNS[at].name, type]), rows };
}

export const joinTables = (random: Random): Table[] => TABLE_NAMES.map((name) => joinTable(random, name));
