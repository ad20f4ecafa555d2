// Calls of aggregates and window functions. Each rule says under what conditions its answer is determined.
import type { Grammar } from "./grammar.js";
import { RISKY } from "./risky-expressions.js";

const MOMENTS = "stddev;std;stddev_samp;stddev_pop;variance;var_samp;var_pop;skewness;kurtosis";
const PAIRS = "covar_pop;covar_samp;regr_slope;regr_intercept;regr_r2;regr_sxy;regr_count";
/** Spark computes these from one of their arguments, and applies DISTINCT to that one alone. */
const ONE_SIDED = "regr_avgx;regr_avgy;regr_sxx;regr_syy";

export const AGGREGATES: Grammar = {
  ...RISKY,
  filter: { leaves: ["", "", "", " FILTER (WHERE {condition})"] },
  /** Exact whatever the order of rows, so they can also filter and sort. */
  exactAggregate: {
    leaves: ["count(*)", "count({column})", "{sum;min;max}({count})", "count_if({condition})", "sum({money})"],
  },
  /** Never infinite, since Spark's covariance of an infinite value depends on the order of the rows. */
  finite: { leaves: ["{count}", "{money}", "y", "(y * y)", "if(abs(z) = double('inf'), 0, z)"] },
  /** Those that take any frame. */
  framedAggregate: {
    leaves: [
      "{exactAggregate}",
      "{min;max}({value})",
      "{sum;avg;mean;try_sum;try_avg}({moderate})",
      "{sum;avg;try_sum;try_avg}({ti;si;i;d})",
      `{${MOMENTS}}({moderate})`,
      `{${PAIRS};${ONE_SIDED}}({finite}, {finite})`,
      "corr({finite}, id)",
      "{min_by;max_by}({value}, {id;-id;string(id)})",
      "{bool_and;bool_or;every;any;some}({condition})",
      "{bit_and;bit_or;bit_xor}({ti;si;i;l;k})",
    ],
  },
  /** Those that Spark computes only over a whole group or partition. */
  wholeAggregate: {
    leaves: [
      "median({moderate})",
      "median({i;l;f;x;d;w})",
      "percentile({moderate}, {0;0.25;0.5;0.9;1;array(0.1, 0.5)}{;;, 2;, id})",
      "{percentile_cont;percentile_disc}({0;0.3;0.5;1}) WITHIN GROUP (ORDER BY {moderate}{; DESC})",
      "mode({value}, true)",
    ],
  },
  listAggregate: {
    leaves: [
      "{listagg;string_agg}({word}{;, ', '}) WITHIN GROUP (ORDER BY {key}{; DESC; NULLS LAST}, id)",
      "listagg(DISTINCT g, '|') WITHIN GROUP (ORDER BY g{; DESC})",
    ],
  },
  distinctAggregate: {
    leaves: [
      "count(DISTINCT {value})",
      "count(DISTINCT {key}, {key})",
      "{sum;avg;try_sum;median}(DISTINCT {moderate})",
      "{min;max}(DISTINCT {column})",
      `{${MOMENTS}}(DISTINCT {count})`,
      `{${PAIRS}}(DISTINCT k, {count})`,
      "bit_xor(DISTINCT {count})",
    ],
  },
  aggregate: {
    leaves: [
      "{framedAggregate}{filter}",
      "{framedAggregate}{filter}",
      "{framedAggregate}{filter}",
      "{framedAggregate}{filter}",
      "sort_array({collect_list;array_agg;collect_set}({value}){filter}{;; RESPECT NULLS})",
      `{${PAIRS};${ONE_SIDED}}({finite}, {finite}){filter}`,
      "{wholeAggregate}{filter}",
      "mode() WITHIN GROUP (ORDER BY {column}{; DESC})",
      "{approx_percentile;percentile_approx}({k;n;y;i;dt;timestamp_seconds(i)}, {0;0.5;1;array(0.25, 0.75)})",
      "round(approx_percentile(m, {0.1;0.5}), 2)",
      "(abs(approx_count_distinct(n) - size(collect_set(n))) <= 1 + 0.15 * size(collect_set(n)))",
      "({exactAggregate} {+;-;*} {exactAggregate})",
      "try_divide({exactAggregate}, {exactAggregate})",
    ],
  },
  /** Determined only if the rows come in a known order. */
  orderedAggregate: {
    leaves: [
      "{first;last;first_value;last_value;any_value}({value}){; IGNORE NULLS; RESPECT NULLS}",
      "{first;last;any_value}({column}, {true;false})",
      "{collect_list;array_agg}({value})",
    ],
  },
  /** Evaluates its argument on every row, and sums only values of one sign, so an overflow is never undone. */
  riskyAggregate: {
    leaves: ["{min;max}({risky})", "{sum;try_sum;avg;try_avg}({greatest;least}({l;w;d;x;f}, 0))"],
  },
  mixedAggregate: {
    leaves: [
      `{sum;avg;try_sum;median;bit_or;bool_and;count_if;${MOMENTS}}({loose})`,
      `{${PAIRS};${ONE_SIDED}}({loose}, {loose})`,
      "{min;max;count;first;last;collect_list;listagg}({any})",
      "percentile({loose}, {0.5;2;-0.1;NULL;y;'0.5';array()})",
      "approx_percentile({k;g;b;dt;NULL;'2'}, {0.5;2;NULL;y;'0.5';array()})",
      "{sum;corr;count_if;mode;median}({;k, k, k})",
    ],
  },
  /** Of any type, but of moderate size. */
  loose: {
    leaves: ["k", "y", "m", "ti", "g", "b", "dt", "NULL", "'2'", "string(n)", "timestamp_seconds(n)", "array(k)"],
  },
  rowsFrame: {
    leaves: [
      "",
      "ROWS {UNBOUNDED PRECEDING;2 PRECEDING;CURRENT ROW}",
      "ROWS BETWEEN {UNBOUNDED PRECEDING;3 PRECEDING;1 PRECEDING;CURRENT ROW} AND {CURRENT ROW;1 FOLLOWING;4 FOLLOWING;UNBOUNDED FOLLOWING}",
      "ROWS BETWEEN {3 PRECEDING AND 1 PRECEDING;1 FOLLOWING AND 2 FOLLOWING;UNBOUNDED PRECEDING AND 1 PRECEDING;2 FOLLOWING AND UNBOUNDED FOLLOWING}",
    ],
  },
  direction: { leaves: ["", "", " DESC", " ASC NULLS LAST", " DESC NULLS FIRST"] },
  partition: { leaves: ["", "PARTITION BY {key} ", "PARTITION BY {k;b} ", "PARTITION BY {key}, b "] },
  totalOrder: { leaves: ["ORDER BY id{direction}", "ORDER BY {key}{direction}, id"] },
  rangeFrame: {
    leaves: [
      "ORDER BY {key}{direction}{; RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING; RANGE CURRENT ROW}",
      "ORDER BY {k;n;y;z;m;dt}{direction} RANGE BETWEEN {UNBOUNDED;1;10} PRECEDING AND {CURRENT ROW;1 PRECEDING;5 FOLLOWING;UNBOUNDED FOLLOWING}",
      "ORDER BY {y;z;m}{direction} RANGE BETWEEN {0.5;20.25} PRECEDING AND {0.25;10} FOLLOWING",
      "ORDER BY {dt;ts}{direction} RANGE BETWEEN INTERVAL {7;30} DAYS PRECEDING AND {CURRENT ROW;INTERVAL 2 DAYS FOLLOWING}",
      "ORDER BY {f;x}{direction} RANGE BETWEEN {100;0.1} PRECEDING AND {CURRENT ROW;250.5 FOLLOWING}",
      "ORDER BY {dt;ts}{direction} RANGE INTERVAL 1 MONTH PRECEDING",
    ],
  },
  window: {
    leaves: [
      "{framedAggregate} OVER ({partition})",
      "{framedAggregate} OVER ({partition}{totalOrder} {rowsFrame})",
      "{framedAggregate} OVER ({partition}{totalOrder} {rowsFrame})",
      "{framedAggregate} OVER ({partition}{rangeFrame})",
      "{framedAggregate} OVER ({partition}{rangeFrame})",
      "{framedAggregate} OVER named",
      "{orderedAggregate} OVER ({partition}{totalOrder} {rowsFrame})",
      "{wholeAggregate} OVER ({partition})",
      "{framedAggregate}{filter} OVER ({partition}{totalOrder} {rowsFrame})",
      "{percentile;approx_percentile}({k;n;y}, 0.5) OVER ({partition}{rangeFrame})",
      "listagg({word}, '-') OVER ({partition}{totalOrder} {rowsFrame})",
      "({sum;max}({count}) OVER ({partition}) - {count})",
      "sort_array(collect_set({value}) OVER ({partition}{rangeFrame}))",
      "{rank;dense_rank;percent_rank;cume_dist}() OVER ({partition}ORDER BY {key}{direction})",
      "{row_number();ntile(3);ntile(7);rank()} OVER named",
      "{lag;lead}({value}{;, 0;, 2;, -1;, 1, NULL}){; IGNORE NULLS} OVER ({partition}{totalOrder})",
      "{lag;lead}({count}, {1;3}, {0;k}) OVER named",
      "nth_value({value}, {1;2;5}){; IGNORE NULLS} OVER ({partition}{totalOrder} {rowsFrame})",
    ],
  },
};
