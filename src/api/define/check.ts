// Tries whether an aggregate gives the same answer however its rows are split.

import { callSyntax } from "../../catalyst/parser/expressions.js";
import { SinterError } from "../../runtime/errors.js";
import type { State } from "../../runtime/state/state.js";
import { type DataType, isDatetime, isFloating, isIntegral } from "../../runtime/types.js";
import { nameSyntax } from "../dataframe/column.js";
import { type Aggregate, invalidOption, settingsOf } from "../options.js";
import { Plan } from "../plan.js";

type Row = Readonly<Record<string, unknown>>;
type Random = (below: number) => number;

export interface CheckOptions {
  /** Rows of inputs, by name, to draw from. By default they are made up, with NULLs among them. */
  readonly rows?: readonly object[] | undefined;
  readonly seed?: number | undefined;
  /** 200 by default. */
  readonly trials?: number | undefined;
  /** By how much doubles may differ, as a share of the greater of them or of 1. 1e-9 by default. */
  readonly tolerance?: number | undefined;
}

const MAX_SMALL_TRIAL = 24;
/** Enough rows for a block form to come into use. */
const LARGE_TRIAL = 4000;
const MAX_SHOWN_ROWS = 24;

function seeded(seed: number): Random {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** Few enough values that they repeat. */
function madeUp(type: DataType, random: Random): unknown {
  if (random(10) === 0) return null;
  const number = random(4) === 0 ? -random(10) : random(40);
  if (isFloating(type)) return number / 4;
  if (isIntegral(type)) return number;
  if (type.kind === "decimal") return `${number % 10}e-${type.scale}`;
  if (isDatetime(type)) return new Date(Date.UTC(2024, 0, number));
  if (type.kind === "array") return Array.from({ length: random(3) }, () => madeUp(type.element, random));
  return type.kind === "boolean" ? number % 2 === 0 : type.kind === "string" ? number.toString(36) : null;
}

function agree(a: unknown, b: unknown, tolerance: number): boolean {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((one, at) => agree(one, b[at], tolerance));
  if (a instanceof Date && b instanceof Date) return a.toISOString() === b.toISOString();
  if (typeof a !== "number" || typeof b !== "number" || !Number.isFinite(a - b)) return Object.is(a, b);
  return Math.abs(a - b) <= tolerance * Math.max(Math.abs(a), Math.abs(b), 1);
}

function planOf(aggregate: Aggregate): Plan {
  const settings = settingsOf({ aggregates: [aggregate], bigint: true });
  const fields = (aggregate.inputs ?? []).map((field) => ({ ...field, nullable: true }));
  const value = callSyntax(
    aggregate.declaration.names[0],
    fields.map(({ name }) => nameSyntax(name)),
  );
  const query = { kind: "select", items: [{ value, alias: "value" }], from: { kind: "table", name: "rows" } } as const;
  return new Plan({ text: undefined, query, tables: [{ name: "rows", fields }], settings });
}

/** Merges neighbours in a random order, some of them through their bytes. */
function mergeAll(states: readonly State[], random: Random): State {
  if (states.length === 1) return states[0];
  const middle = 1 + random(states.length - 1);
  const [earlier, later] = [states.slice(0, middle), states.slice(middle)].map((side) => mergeAll(side, random));
  return earlier.merge(random(2) === 0 ? later : later.serialize());
}

const shown = (value: unknown): string => {
  if (Array.isArray(value)) return `[${value.map(shown).join(", ")}]`;
  if (typeof value === "string" || value instanceof Date) return JSON.stringify(value);
  return typeof value === "object" && value ? `(${Object.values(value).map(shown).join(", ")})` : String(value);
};

/**
 * Throws AGGREGATE_MERGE_MISMATCH, with an example, if merging parts gives another result than updating with all rows.
 */
export function checkAggregate(aggregate: Aggregate, options: CheckOptions = {}): void {
  const { rows: given, seed = 1, trials = 200, tolerance = 1e-9 } = options;
  if (given !== undefined && !(Array.isArray(given) && given.length > 0))
    throw invalidOption("rows", "an array of one or more objects");
  if (!Number.isInteger(seed)) throw invalidOption("seed", "a whole number");
  if (!Number.isInteger(trials) || trials < 1) throw invalidOption("trials", "a positive whole number");
  if (!(tolerance >= 0)) throw invalidOption("tolerance", "a number that is not negative");
  const plan = planOf(aggregate);
  const random = seeded(seed);
  const [{ fields }] = plan.compilation.tables;
  const draw = (): Row =>
    given?.[random(given.length)] ?? Object.fromEntries(fields.map(({ name, type }) => [name, madeUp(type, random)]));
  const stateOf = (rows: readonly Row[]): State => plan.createState().update(rows);

  for (let trial = 1; trial <= trials; trial++) {
    // Small trials come first, so that the example is small.
    const length = trial === trials ? LARGE_TRIAL : random(2 + Math.floor((MAX_SMALL_TRIAL * trial) / trials));
    const rows = Array.from({ length }, draw);
    const cuts = Array.from({ length: 1 + random(length > MAX_SMALL_TRIAL ? 16 : 3) }, () => random(length + 1)).sort(
      (a, b) => a - b,
    );
    const parts = [0, ...cuts].map((start, at) => rows.slice(start, cuts[at]));
    const [whole, merged] = [stateOf(rows), mergeAll(parts.map(stateOf), random)].map(
      (state) => state.result().toRows()[0].value,
    );
    if (agree(whole, merged, tolerance)) continue;
    const example =
      length > MAX_SHOWN_ROWS ? `${parts.length} parts of ${length} rows` : `the parts ${parts.map(shown).join(", ")}`;
    const hint = parts.some((part) => part.length === 0) ? " A merge must also work when either side is empty." : "";
    throw new SinterError(
      "AGGREGATE_MERGE_MISMATCH",
      `The merge of ${aggregate.name} disagrees with its update. For ${example}, one pass gives ${shown(whole)}, but merging gives ${shown(merged)}.${hint}`,
    );
  }
}
