// The points, lines and bands of a regression. They come from the user's own query with more items in its SELECT list, so
// WHERE, FILTER, GROUP BY, HAVING and LIMIT mean for the chart just what they mean for the result.

import type { Compilation } from "../../src/api/compilation.js";
import { Plan } from "../../src/api/plan.js";
import { Catalog } from "../../src/catalyst/functions/catalog.js";
import { SyntaxPrinter } from "../../src/catalyst/parser/print.js";
import type { CallSyntax, Select, Syntax } from "../../src/catalyst/parser/syntax.js";
import { criticalT } from "../../src/runtime/functions/distributions.js";
import { DOUBLE } from "../../src/runtime/types.js";
import type { FittedGroup, Interval, Point, Regression } from "../messages.js";
import { cellText, firstRows } from "./preview.js";
import type { LoadedTable } from "./tables.js";

/** As many as there are colours that can be told apart. */
const MAX_GROUPS = 10;
const MAX_POINTS = 1_500;

const BAND_LEVEL = 0.95;
const BAND_STEPS = 24;

type Fit = readonly [
  slope: number | null,
  intercept: number | null,
  xs: number[],
  ys: number[],
  slopeError: number | null,
];

const callsIn = (syntax: Syntax): CallSyntax[] =>
  syntax.kind === "cast"
    ? callsIn(syntax.value)
    : syntax.kind === "call"
      ? [syntax, ...syntax.args.flatMap(callsIn)]
      : [];

const isRegression = ({ name, args, over, distinct }: CallSyntax): boolean =>
  /^(regr|ols)_/i.test(name) && args.length === 2 && !over && !distinct;

const call = (name: string, args: readonly Syntax[], filter?: Syntax): Syntax => ({ kind: "call", name, args, filter });

/** The items that give a `Fit`. */
function fitItems({ args, filter }: CallSyntax): Syntax[] {
  const [y, x] = args.map((value): Syntax => ({ kind: "cast", value, type: DOUBLE, isTry: false }));
  const isPair = call("and", [call("isnotnull", [y]), call("isnotnull", [x])]);
  const isUsed = filter ? call("and", [filter, isPair]) : isPair;
  return [
    call("regr_slope", [y, x], filter),
    call("regr_intercept", [y, x], filter),
    call("collect_list", [x], isUsed),
    call("collect_list", [y], isUsed),
    call("regr_slope_stderr", [y, x], filter),
  ];
}

/** The keys as SELECT items, with positions and ALL spelled out. */
function keyItems({ groupBy, items }: Select, { settings }: Compilation): Syntax[] {
  const values = items.map(({ value }) => value);
  const catalog = new Catalog(settings.aggregates.map(({ declaration }) => declaration));
  const isScalar = ({ name, span }: CallSyntax): boolean => catalog.find(name, span).kind === "scalar";
  return (groupBy?.keys ?? []).flatMap((key) => {
    if (key.kind === "literal" && key.type.kind === "int") return [values[(key.value as number) - 1]];
    const isAll = key.kind === "name" && key.parts.join().toLowerCase() === "all";
    return isAll ? values.filter((value) => callsIn(value).every(isScalar)) : [key];
  });
}

/** The confidence interval of the mean of y along a line, which is narrowest at the mean of x. */
function bandOf(
  [[left, first], [right, last]]: readonly Point[],
  xs: readonly number[],
  slopeError: number,
): Interval[] {
  const mean = xs.reduce((sum, x) => sum + x, 0) / xs.length;
  const variance = xs.reduce((sum, x) => sum + (x - mean) ** 2, 0) / xs.length;
  const scale = criticalT(1 - BAND_LEVEL, xs.length - 2) * slopeError;
  return Array.from({ length: BAND_STEPS + 1 }, (_, step) => {
    const [x, y] = [left + ((right - left) * step) / BAND_STEPS, first + ((last - first) * step) / BAND_STEPS];
    const margin = scale * Math.sqrt(variance + (x - mean) ** 2);
    return { x, lower: y - margin, upper: y + margin };
  });
}

function groupOf(label: string, [slope, intercept, xs, ys, slopeError]: Fit, maxPoints: number): FittedGroup {
  const count = Math.min(maxPoints, xs.length);
  const sample = Array.from({ length: count }, (_, at) => Math.floor((at * xs.length) / count));
  const points = sample.map((row): Point => [xs[row], ys[row]]).filter((point) => point.every(Number.isFinite));
  if (slope === null || intercept === null || !Number.isFinite(slope + intercept))
    return { label, points, line: [], band: [] };
  const ends = [xs.reduce((least, x) => Math.min(least, x)), xs.reduce((most, x) => Math.max(most, x))];
  const line = ends.map((x): Point => [x, intercept + slope * x]);
  return { label, points, line, band: slopeError === null ? [] : bandOf(line, xs, slopeError) };
}

/** For the first fit of y on one x in the outermost SELECT list, if there is one. */
export function regressionOf({ compilation }: Plan, { tables }: LoadedTable): Regression | undefined {
  const { query } = compilation;
  const select = query.kind === "with" ? query.body : query;
  if (select.kind !== "select" || select.distinct) return undefined;
  const regression = select.items.flatMap(({ value }) => callsIn(value)).find(isRegression);
  if (!regression) return undefined;

  const keys = keyItems(select, compilation);
  const added = [...keys, ...fitItems(regression)].map((value, at) => ({ value, alias: `chart ${at}` }));
  const body = { ...select, items: [...select.items, ...added] };
  const extended = new Plan({ ...compilation, query: query.kind === "with" ? { ...query, body } : body });
  const result = extended.run(tables);

  const fields = result.fields.slice(-added.length);
  const rows = firstRows(result, MAX_GROUPS).map((row) => row.slice(-added.length));
  const fits = rows.map((row) => row.slice(keys.length) as unknown as Fit);
  const groups = rows.map((row, at) => {
    const label = keys.map((_, key) => cellText(row[key], fields[key].type) ?? "NULL").join(", ");
    return groupOf(label, fits[at], Math.floor(MAX_POINTS / rows.length));
  });
  const [y, x] = regression.args.map(new SyntaxPrinter().print);
  return { x, y, groups, groupCount: result.numRows, pairCount: fits.reduce((sum, [, , xs]) => sum + xs.length, 0) };
}
