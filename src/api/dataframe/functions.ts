// Functions under Spark's names. In their arguments a string is a column's name: `lit` makes it a value.

import { NAMED } from "../../catalyst/parser/calls.js";
import type { TypedAggregate } from "../define/types.js";
import { invalidArgument, requireString } from "./arguments.js";
import { apply, Column, expr, lit, namedPartsOf } from "./column.js";
import type {
  ArithmeticOn,
  Decimal,
  ListOf,
  MadeUpName,
  NamedReadsOf,
  NamedValueOf,
  Operand,
  ReadsOf,
} from "./types.js";

/** The type of each kind of result. `First` is the type of the first argument, and `Any` the union of all of them. */
interface Results<First, Any> {
  count: number;
  double: number | null;
  boolean: boolean | null;
  string: string | null;
  same: First | null;
  any: Any | null;
  arithmetic: ArithmeticOn<First> | null;
  arithmeticOfAny: ArithmeticOn<Any> | null;
  rounded: ArithmeticOn<First> | number | null;
  quantile: First | number | ListOf<First | number> | null;
  list: ListOf<First>;
  strings: ListOf<string> | null;
  element: (First extends readonly (infer Element)[] ? Element : never) | null;
  date: Date | null;
  decimal: Decimal | null;
}

type Call<Value, Args extends readonly Operand[]> = Column<Value, MadeUpName, NamedReadsOf<Args[number]>>;

type Caller<Kind extends keyof Results<never, never>> = <const Args extends readonly Operand[]>(
  ...args: Args
) => Call<Results<NamedValueOf<Args[0]>, NamedValueOf<Args[number]>>[Kind], Args>;

const caller =
  <Kind extends keyof Results<never, never>>(name: string): Caller<Kind> =>
  (...args) =>
    apply(name, args, namedPartsOf);

/** After its first argument, a string is a value, such as a pattern or a zone. */
const withValues =
  <Kind extends keyof Results<never, never>>(name: string) =>
  <const First extends Operand, const Rest extends readonly Operand[]>(
    first: First,
    ...rest: Rest
  ): Column<Results<NamedValueOf<First>, never>[Kind], MadeUpName, NamedReadsOf<First> | ReadsOf<Rest[number]>> =>
    apply(name, [new Column(namedPartsOf(first)), ...rest]);

/** Its first argument is a unit, such as "day". Its result has the type of its last. */
const afterUnit =
  <Kind extends keyof Results<never, never>>(name: string) =>
  <const Args extends readonly Operand[]>(
    unit: string,
    ...args: Args
  ): Call<
    Results<Args extends readonly [...unknown[], infer Last extends Operand] ? NamedValueOf<Last> : never, never>[Kind],
    Args
  > =>
    apply(name, [lit(requireString(unit, "A unit")), ...args], namedPartsOf);

/** For `min_by` and `max_by`. With a count as the third argument, the result is an array. */
const extremeBy =
  (name: string) =>
  <const Args extends readonly Operand[]>(
    ...args: Args
  ): Call<(Args["length"] extends 3 ? ListOf<NamedValueOf<Args[0]>> : NamedValueOf<Args[0]>) | null, Args> =>
    apply(name, args, namedPartsOf);

interface FitOptions {
  readonly weight?: Operand;
  readonly intercept?: boolean;
}

/** For the `ols_` aggregates. They take y and the predictors, and then perhaps an object of SQL's named arguments. */
const fitter =
  <Value, Options = FitOptions>(name: string) =>
  <const Args extends readonly [Operand, Operand, ...Operand[]] | readonly [Operand, Operand, ...Operand[], Options]>(
    ...args: Args
  ): Column<Value, MadeUpName, NamedReadsOf<Args[number] | Extract<Args[number], { weight: unknown }>["weight"]>> => {
    const last = args.at(-1);
    const hasOptions = last?.constructor === Object;
    const named = Object.entries(hasOptions ? last : {}).flatMap(([key, value]) =>
      value === undefined ? [] : apply(NAMED, [lit(key), value], namedPartsOf),
    );
    return apply(name, [...(hasOptions ? args.slice(0, -1) : args), ...named], namedPartsOf);
  };

type ByTerm = number[] | null;
type BoundOptions = FitOptions & { readonly level?: number };

/** Calls any function by its name in SQL, or an aggregate from `defineAggregate`. */
export function call_function<const Args extends readonly Operand[], Value = unknown>(
  callee: string | TypedAggregate<Value>,
  ...args: Args
): Call<NoInfer<Value>, Args> {
  const own = typeof callee === "object" && callee?.declaration ? [callee] : [];
  const name = requireString(own[0]?.name ?? callee, "A function's name");
  const { value, aggregates } = apply(name.toLowerCase(), args, namedPartsOf).parts;
  return new Column({ value, aggregates: [...aggregates, ...own] });
}

// Aggregates
export const count = /* @__PURE__ */ caller<"count">("count");
export const count_if = /* @__PURE__ */ caller<"count">("count_if");
export const approx_count_distinct = /* @__PURE__ */ caller<"count">("approx_count_distinct");
export const regr_count = /* @__PURE__ */ caller<"count">("regr_count");
export const sum = /* @__PURE__ */ caller<"arithmetic">("sum");
export const avg = /* @__PURE__ */ caller<"arithmetic">("avg");
export const regr_avgy = /* @__PURE__ */ caller<"arithmetic">("regr_avgy");
export const min = /* @__PURE__ */ caller<"same">("min");
export const max = /* @__PURE__ */ caller<"same">("max");
export const min_by = /* @__PURE__ */ extremeBy("min_by");
export const max_by = /* @__PURE__ */ extremeBy("max_by");
export const first = /* @__PURE__ */ caller<"same">("first");
export const last = /* @__PURE__ */ caller<"same">("last");
export const any_value = /* @__PURE__ */ caller<"same">("any_value");
export const mode = /* @__PURE__ */ caller<"same">("mode");
export const stddev = /* @__PURE__ */ caller<"double">("stddev");
export const stddev_pop = /* @__PURE__ */ caller<"double">("stddev_pop");
export const stddev_samp = /* @__PURE__ */ caller<"double">("stddev_samp");
export const variance = /* @__PURE__ */ caller<"double">("variance");
export const var_pop = /* @__PURE__ */ caller<"double">("var_pop");
export const var_samp = /* @__PURE__ */ caller<"double">("var_samp");
export const skewness = /* @__PURE__ */ caller<"double">("skewness");
export const kurtosis = /* @__PURE__ */ caller<"double">("kurtosis");
export const corr = /* @__PURE__ */ caller<"double">("corr");
export const covar_pop = /* @__PURE__ */ caller<"double">("covar_pop");
export const covar_samp = /* @__PURE__ */ caller<"double">("covar_samp");
export const regr_slope = /* @__PURE__ */ caller<"double">("regr_slope");
export const regr_intercept = /* @__PURE__ */ caller<"double">("regr_intercept");
export const regr_r2 = /* @__PURE__ */ caller<"double">("regr_r2");
export const regr_slope_stderr = /* @__PURE__ */ caller<"double">("regr_slope_stderr");
export const regr_intercept_stderr = /* @__PURE__ */ caller<"double">("regr_intercept_stderr");
export const regr_slope_p_value = /* @__PURE__ */ caller<"double">("regr_slope_p_value");
export const regr_sxx = /* @__PURE__ */ caller<"double">("regr_sxx");
export const regr_syy = /* @__PURE__ */ caller<"double">("regr_syy");
export const regr_sxy = /* @__PURE__ */ caller<"double">("regr_sxy");
export const median = /* @__PURE__ */ caller<"double">("median");
export const regr_avgx = /* @__PURE__ */ caller<"arithmeticOfAny">("regr_avgx");
export const percentile = /* @__PURE__ */ caller<"quantile">("percentile");
export const percentile_approx = /* @__PURE__ */ caller<"quantile">("percentile_approx");
export const bool_and = /* @__PURE__ */ caller<"boolean">("bool_and");
export const bool_or = /* @__PURE__ */ caller<"boolean">("bool_or");
export const collect_list = /* @__PURE__ */ caller<"list">("collect_list");
export const collect_set = /* @__PURE__ */ caller<"list">("collect_set");
export const grouping = /* @__PURE__ */ caller<"count">("grouping");
export const grouping_id = /* @__PURE__ */ caller<"count">("grouping_id");

// Least squares
export const ols_coefficients = /* @__PURE__ */ fitter<ByTerm>("ols_coefficients");
export const ols_std_errors = /* @__PURE__ */ fitter<ByTerm>("ols_std_errors");
export const ols_t_values = /* @__PURE__ */ fitter<(number | null)[] | null>("ols_t_values");
export const ols_p_values = /* @__PURE__ */ fitter<(number | null)[] | null>("ols_p_values");
export const ols_lower = /* @__PURE__ */ fitter<ByTerm, BoundOptions>("ols_lower");
export const ols_upper = /* @__PURE__ */ fitter<ByTerm, BoundOptions>("ols_upper");
export const ols_r2 = /* @__PURE__ */ fitter<number | null>("ols_r2");
export const ols_adj_r2 = /* @__PURE__ */ fitter<number | null>("ols_adj_r2");
export const ols_sigma = /* @__PURE__ */ fitter<number | null>("ols_sigma");
export const ols_f_p_value = /* @__PURE__ */ fitter<number | null>("ols_f_p_value");
export const ols_count = /* @__PURE__ */ fitter<number>("ols_count");

// Window functions
export const row_number = /* @__PURE__ */ caller<"count">("row_number");
export const rank = /* @__PURE__ */ caller<"count">("rank");
export const dense_rank = /* @__PURE__ */ caller<"count">("dense_rank");
export const percent_rank = /* @__PURE__ */ caller<"count">("percent_rank");
export const cume_dist = /* @__PURE__ */ caller<"count">("cume_dist");
export const ntile = /* @__PURE__ */ caller<"count">("ntile");
export const lag = /* @__PURE__ */ caller<"any">("lag");
export const lead = /* @__PURE__ */ caller<"any">("lead");
export const nth_value = /* @__PURE__ */ caller<"same">("nth_value");

// Scalar functions
export const abs = /* @__PURE__ */ caller<"arithmetic">("abs");
export const round = /* @__PURE__ */ caller<"arithmetic">("round");
export const floor = /* @__PURE__ */ caller<"rounded">("floor");
export const ceil = /* @__PURE__ */ caller<"rounded">("ceil");
export const sqrt = /* @__PURE__ */ caller<"double">("sqrt");
export const exp = /* @__PURE__ */ caller<"double">("exp");
export const ln = /* @__PURE__ */ caller<"double">("ln");
export const pow = /* @__PURE__ */ caller<"double">("pow");
export const length = /* @__PURE__ */ caller<"double">("length");
export const year = /* @__PURE__ */ caller<"double">("year");
export const month = /* @__PURE__ */ caller<"double">("month");
export const day = /* @__PURE__ */ caller<"double">("day");
export const coalesce = /* @__PURE__ */ caller<"any">("coalesce");
export const greatest = /* @__PURE__ */ caller<"any">("greatest");
export const least = /* @__PURE__ */ caller<"any">("least");
export const lower = /* @__PURE__ */ caller<"string">("lower");
export const upper = /* @__PURE__ */ caller<"string">("upper");
export const concat = /* @__PURE__ */ caller<"string">("concat");
export const substring = /* @__PURE__ */ caller<"string">("substring");
export const not = /* @__PURE__ */ caller<"boolean">("not");

// Times
export const hour = /* @__PURE__ */ caller<"double">("hour");
export const months_between = /* @__PURE__ */ caller<"double">("months_between");
export const date_trunc = /* @__PURE__ */ afterUnit<"date">("date_trunc");
export const timestamp_add = /* @__PURE__ */ afterUnit<"same">("timestampadd");
export const timestamp_diff = /* @__PURE__ */ afterUnit<"double">("timestampdiff");
export const date_format = /* @__PURE__ */ withValues<"string">("date_format");
export const to_date = /* @__PURE__ */ withValues<"date">("to_date");
export const to_timestamp = /* @__PURE__ */ withValues<"date">("to_timestamp");
export const from_utc_timestamp = /* @__PURE__ */ withValues<"date">("from_utc_timestamp");
export const to_utc_timestamp = /* @__PURE__ */ withValues<"date">("to_utc_timestamp");

/** `size` is an interval as SQL writes it, such as "15 minutes". */
export const time_bucket = <const Args extends readonly [time: Operand, origin?: Operand]>(
  size: string,
  ...args: Args
): Call<NamedValueOf<Args[0]> | null, readonly Extract<Args[number], Operand>[]> => {
  const text = requireString(size, "A bucket's size");
  if (!/^[\w .+-]+$/.test(text)) throw invalidArgument('A bucket\'s size is an interval, such as "15 minutes".');
  return apply("time_bucket", [expr(`INTERVAL '${text}'`), ...args], namedPartsOf);
};

// Text
export const regexp_extract = /* @__PURE__ */ withValues<"string">("regexp_extract");
export const regexp_replace = /* @__PURE__ */ withValues<"string">("regexp_replace");
export const get_json_object = /* @__PURE__ */ withValues<"string">("get_json_object");
export const parse_url = /* @__PURE__ */ withValues<"string">("parse_url");
export const regexp_extract_all = /* @__PURE__ */ withValues<"strings">("regexp_extract_all");
export const split = /* @__PURE__ */ withValues<"strings">("split");
export const to_number = /* @__PURE__ */ withValues<"decimal">("to_number");

// Arrays
export const size = /* @__PURE__ */ caller<"double">("size");
export const element_at = /* @__PURE__ */ withValues<"element">("element_at");
export const array_contains = /* @__PURE__ */ withValues<"boolean">("array_contains");
