// Statistics of every column, from one pass. Sketches keep the memory the same for any number of rows.

import { parse } from "../api/compilation.js";
import { Plan } from "../api/plan.js";
import { buildColumn } from "../runtime/columns/builder.js";
import { valueAt } from "../runtime/columns/column.js";
import { collectAsync } from "../runtime/execution/collect.js";
import { Result } from "../runtime/results/result.js";
import {
  BIGINT,
  type DataType,
  DOUBLE,
  type Field,
  inZone,
  isFloating,
  isNumeric,
  STRING,
  typeName,
  type Value,
} from "../runtime/types.js";
import { formatValue } from "../runtime/values/format.js";
import { inBackticks } from "./backticks.js";
import { declaredColumns, openTable } from "./input.js";
import { Destination } from "./output.js";
import { withProgress } from "./progress.js";
import { CommandQuery, type RunFlags } from "./query.js";
import { queryOptions } from "./settings.js";
import { plainNumbers } from "./terminal-table.js";

/** The histogram counts this many evenly spaced quantiles, so it needs no second pass. */
const STEPS = 200;
const FRACTIONS = `array(${Array.from({ length: STEPS + 1 }, (_, step) => step / STEPS)})`;
const BINS = 10;
const BARS = "▁▂▃▄▅▆▇█";

const SUMMARY = {
  column: STRING,
  type: STRING,
  count: BIGINT,
  nulls: BIGINT,
  approx_distinct: BIGINT,
  histogram: STRING,
  mean: DOUBLE,
  min: STRING,
  q25: STRING,
  median: STRING,
  q75: STRING,
  max: STRING,
};

type Summary = Partial<Record<keyof typeof SUMMARY, Value>>;
type Statistic = "count" | "distinct" | "min" | "max" | "mean" | "quantiles";

/** The column as a number with the same order, if it has one. A date is its days and a time its microseconds. */
function asNumber(column: string, type: DataType): string | undefined {
  if (type.kind === "date") return `unix_date(${column})`;
  if (type.kind === "timestamp") return `unix_micros(${column})`;
  if (type.kind === "timestamp_ntz")
    return `timestampdiff(MICROSECOND, TIMESTAMP_NTZ '1970-01-01 00:00:00', ${column})`;
  return isNumeric(type) ? column : undefined;
}

function callsOn({ name, path = [name], type }: Field): [Statistic, string][] {
  const column = path.map(inBackticks).join(".");
  if (type.kind === "unsupported") return [];
  const calls: [Statistic, string][] = [["count", `count(${column})`]];
  if (type.kind === "array" || type.kind === "void") return calls;
  calls.push(
    ["distinct", `approx_count_distinct(${column}, 0.01)`],
    ["min", `min(${column})`],
    ["max", `max(${column})`],
  );
  if (isNumeric(type) || type.kind === "boolean") calls.push(["mean", `avg(double(${column}))`]);
  const number = asNumber(column, type);
  return number ? [...calls, ["quantiles", `approx_percentile(${number}, ${FRACTIONS})`]] : calls;
}

/** Bars over equal parts of the range of the finite values. A part with none of the quantiles is blank. */
function histogram(quantiles: readonly Value[]): string | null {
  const points = quantiles.map(Number).filter(Number.isFinite);
  if (points.length === 0) return null;
  // Values are halved, so that the range cannot overflow.
  const [low, high] = [points[0] / 2, points[points.length - 1] / 2];
  const counts = new Array<number>(BINS).fill(0);
  for (const point of points) counts[Math.min(Math.floor(((point / 2 - low) / (high - low)) * BINS) || 0, BINS - 1)]++;
  const most = Math.max(...counts);
  return counts.map((count) => BARS[Math.ceil((count / most) * BARS.length) - 1] ?? " ").join("");
}

function summaryOf(
  { name, path, type }: Field,
  rows: number,
  found: Partial<Record<Statistic, Value>>,
  zone: string,
): Summary {
  const { count = null, distinct = null, mean = null } = found;
  const quantiles = (found.quantiles ?? []) as Value[];
  const text = (value: Value = null): Value => {
    const written = value === null ? null : formatValue(value, inZone(type, zone));
    return written && isFloating(type) ? plainNumbers(written) : written;
  };
  return {
    column: path?.join(".") ?? name,
    type: typeName(type),
    count,
    nulls: count === null ? null : rows - (count as number),
    approx_distinct: distinct === null ? null : Math.min(distinct as number, count as number),
    histogram: histogram(quantiles),
    min: text(found.min),
    q25: text(quantiles[STEPS / 4]),
    median: text(quantiles[STEPS / 2]),
    q75: text(quantiles[(3 * STEPS) / 4]),
    max: text(found.max),
    mean,
  };
}

function tableOf(summaries: readonly Summary[], warnings: Result["warnings"]): Result {
  const fields = Object.entries(SUMMARY).map(([name, type]) => ({ name, type, nullable: true }));
  const { length } = summaries;
  const columns = fields.map(({ name, type }) =>
    buildColumn(type, length, (row) => summaries[row][name as keyof Summary] ?? null),
  );
  return new Result({ fields, bigint: true }, [{ length, columns }], warnings);
}

export async function summarize(paths: readonly string[], flags: RunFlags): Promise<void> {
  const output = new Destination(flags, { wraps: true });
  const t = openTable(
    paths,
    flags,
    declaredColumns(flags, () => true),
  );
  const options = { ...(await queryOptions(flags)), tables: { t } };
  const parsed = parse("SELECT count(*) FROM (SELECT * FROM t)", options);
  const summary = await withProgress((bar) => {
    const query = new CommandQuery({ parsed, options }, flags, bar?.draw);
    // The query depends on the columns' types, which a later row may widen. So it is written anew for each try.
    return query.attempt(async ({ compilation: { tables, settings } }) => {
      const [{ fields }] = tables;
      const calls = fields.map(callsOn);
      const text = `SELECT ${["count(*)", ...calls.flat().map(([, call]) => call)].map((call, at) => `${call} AS _${at}`)} FROM t`;
      const { parts, warnings } = await collectAsync(await query.start(new Plan({ ...parse(text, options), tables })));
      const [rows, ...values] = parts[0].columns.map((column) => valueAt(column, 0));
      const summaries = fields.map((field, at) => {
        const found = Object.fromEntries(calls[at].map(([statistic]) => [statistic, values.shift()]));
        return summaryOf(field, rows as number, found, settings.timeZone);
      });
      return tableOf(summaries, warnings);
    });
  });
  await output.writeResult(summary);
}
