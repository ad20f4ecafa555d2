import { appendNumber, mergeLists } from "../../../runtime/aggregates/imperative/lists.js";
import { countedPercentiles, listPercentiles } from "../../../runtime/aggregates/imperative/percentiles.js";
import {
  addQuantile,
  estimateQuantiles,
  isSummary,
  mergeQuantiles,
} from "../../../runtime/aggregates/imperative/quantile-sketch.js";
import { SinterError } from "../../../runtime/errors.js";
import { arrayType, BIGINT, type DataType, DOUBLE, isDatetime, isIntegral } from "../../../runtime/types.js";
import { isListOf } from "../../../runtime/values/validate.js";
import { trackPercentiles, trackQuantiles } from "../../../runtime/windows/trackers/ranks.js";
import { double } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { constantValue } from "../../expressions/fold.js";
import { cast } from "../../types/cast.js";
import { constantArgument, numericArgument, typeMismatch, wrongArgument } from "../../types/coercion.js";
import type { AggregateCallSite, AggregateDeclaration } from "../declaration.js";
import { countsOf, invalidWithinGroup } from "./collections.js";
import { allPresent, imperative, input, inputsOf } from "./formula.js";

type Binding = ReturnType<AggregateDeclaration["bind"]>;
type Fractions = number | number[];

function fractionsArgument(site: AggregateCallSite, index: number): Fractions {
  const { type } = site.args[index];
  const value =
    type.kind === "array"
      ? constantValue(cast(site, site.args[index], arrayType(DOUBLE)))
      : constantArgument(site, index, DOUBLE);
  if ([value].flat().every((fraction) => typeof fraction === "number" && fraction >= 0 && fraction <= 1))
    return value as Fractions;
  throw typeMismatch(site, "needs a constant fraction from 0 to 1, or an array of them.");
}

const resultType = (fractions: Fractions, type: DataType): DataType =>
  Array.isArray(fractions) ? arrayType(type) : type;

function exactPercentile(
  site: AggregateCallSite,
  inputs: readonly Expression[],
  fractions: Fractions,
  isDiscrete = false,
  descending = false,
): Binding {
  const [x, frequency] = inputsOf(inputs);
  const functions = frequency
    ? { ...countsOf(DOUBLE), evaluate: countedPercentiles }
    : {
        isNumberList: true,
        add: appendNumber,
        merge: mergeLists,
        evaluate: listPercentiles,
        check: { run: isListOf, constants: [DOUBLE] },
      };
  const result = {
    constants: [fractions, isDiscrete, descending],
    track: trackPercentiles,
    ignoresOrder: true,
    type: resultType(fractions, DOUBLE),
    nullable: true,
  };
  const values = frequency ? [x, frequency] : [x];
  return {
    inputs,
    body: imperative(
      values.map((value) => cast(site, value, DOUBLE)),
      allPresent(values),
      { ...functions, ...result },
    ),
  };
}

/** The values to rank. In ANSI mode Spark refuses a date or a timestamp under a class of its own. */
function rankedArgument(site: AggregateCallSite): Expression {
  if (site.mode !== "ansi" || !isDatetime(site.args[0].type)) return numericArgument(site, 0);
  throw new SinterError("UNSUPPORTED_TIME_TYPE", wrongArgument(site, 0, "a numeric type").reason, site);
}

function bindPercentile(site: AggregateCallSite): Binding {
  const inputs = [rankedArgument(site)];
  const frequency = site.args[2];
  if (frequency && !isIntegral(frequency.type) && frequency.type.kind !== "void")
    throw wrongArgument(site, 2, "an integer");
  return exactPercentile(
    site,
    frequency ? [...inputs, cast(site, frequency, BIGINT)] : inputs,
    fractionsArgument(site, 1),
  );
}

const ordered = (name: string, isDiscrete: boolean, summary: string, result: string): AggregateDeclaration => ({
  kind: "aggregate",
  names: [name],
  arity: [1, 1],
  clauses: ["WITHIN GROUP"],
  doc: {
    syntax: `${name}(fraction) WITHIN GROUP (ORDER BY x [DESC])`,
    summary,
    types: "constant double, numeric → double",
    example: [`${name}(0.5) WITHIN GROUP (ORDER BY y)`, result],
  },
  bind(site) {
    const [key, another] = site.withinGroup;
    if (!key || another || site.distinct)
      throw invalidWithinGroup(site, "needs WITHIN GROUP (ORDER BY x) with one key, and takes no DISTINCT.");
    const value = rankedArgument({ ...site, args: [key.expression] });
    return exactPercentile(site, [value], fractionsArgument(site, 0), isDiscrete, key.descending);
  },
});

function bindApproximate(site: AggregateCallSite): Binding {
  const value = isDatetime(site.args[0].type) ? site.args[0] : numericArgument(site, 0);
  const fractions = fractionsArgument(site, 1);
  if (site.args.length > 2 && !isIntegral(site.args[2].type)) throw wrongArgument(site, 2, "an integer");
  const accuracy = Number(site.args.length > 2 ? constantArgument(site, 2, BIGINT) : 10_000);
  if (!(accuracy > 0 && accuracy < 2 ** 31)) throw typeMismatch(site, "needs an accuracy from 1 to 2147483647.");
  const x = input(0, value.type);
  const functions = {
    add: addQuantile,
    merge: mergeQuantiles,
    evaluate: estimateQuantiles,
    track: trackQuantiles,
    check: { run: isSummary, constants: [value.type, accuracy] },
    constants: [fractions],
  };
  return {
    inputs: [value],
    body: imperative([x, double(accuracy)], allPresent([x]), {
      ...functions,
      type: resultType(fractions, value.type),
      nullable: true,
    }),
  };
}

export const PERCENTILES: readonly AggregateDeclaration[] = [
  {
    kind: "aggregate",
    names: ["median"],
    arity: [1, 1],
    doc: {
      syntax: "x",
      summary: "The middle value, or the mean of the two in the middle.",
      types: "numeric → double",
      example: ["median(y)", "6.0"],
    },
    bind: (site) => exactPercentile(site, [rankedArgument(site)], 0.5),
  },
  {
    kind: "aggregate",
    names: ["percentile"],
    arity: [2, 3],
    doc: {
      syntax: "x, fraction[, frequency]",
      summary:
        "The exact percentile, interpolated. An array of fractions gives an array. Each row counts `frequency` times.",
      types: "numeric, constant double or array, integer → double or array",
      example: ["percentile(y, array(0.25, 1))", "[4.5, 9.0]"],
    },
    columnName: (args) => `percentile(${args[0]}, ${args[1]}, ${args[2] ?? 1})`,
    bind: bindPercentile,
  },
  ordered("percentile_cont", false, "The exact percentile, interpolated.", "6.0"),
  ordered("percentile_disc", true, "The first value whose cumulative share reaches the fraction.", "5.0"),
  {
    kind: "aggregate",
    names: ["approx_percentile", "percentile_approx"],
    arity: [2, 3],
    doc: {
      syntax: "x, fraction[, accuracy]",
      summary:
        "A value whose rank is within 1/accuracy of the fraction, in bounded memory. The default accuracy is 10000.",
      types: "numeric, date or timestamp, constant double or array, constant integer → the type of `x`, or an array",
      example: ["approx_percentile(x, 0.5)", "3"],
    },
    columnName: (args, name) => `${name}(${args[0]}, ${args[1]}, ${args[2] ?? 10_000})`,
    bind: bindApproximate,
  },
];
