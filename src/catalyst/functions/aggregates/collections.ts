import {
  addCount,
  countedValues,
  isCounts,
  mergeCounts,
  mostFrequent,
} from "../../../runtime/aggregates/imperative/counts.js";
import {
  addDistinct,
  estimateDistinct,
  isSketch,
  mergeDistinct,
} from "../../../runtime/aggregates/imperative/distinct-sketch.js";
import {
  append,
  appendRow,
  copyList,
  isRowList,
  joinRows,
  mergeLists,
} from "../../../runtime/aggregates/imperative/lists.js";
import { SinterError } from "../../../runtime/errors.js";
import type { DataType } from "../../../runtime/types.js";
import { arrayType, BIGINT, DOUBLE, STRING } from "../../../runtime/types.js";
import { isListOf } from "../../../runtime/values/validate.js";
import { trackDistinct, trackMostFrequent, trackSet } from "../../../runtime/windows/trackers/counts.js";
import { trackJoined, trackList } from "../../../runtime/windows/trackers/lists.js";
import { double } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { constantValue } from "../../expressions/fold.js";
import { ExpressionIds } from "../../expressions/identity.js";
import { cast } from "../../types/cast.js";
import { argumentAs, constantArgument } from "../../types/coercion.js";
import type { AggregateCallSite, AggregateDeclaration } from "../declaration.js";
import { allPresent, type Imperative, imperative, input, inputsOf } from "./formula.js";

type Binding = ReturnType<AggregateDeclaration["bind"]>;

export const invalidWithinGroup = (site: AggregateCallSite, problem: string): SinterError =>
  new SinterError("INVALID_WITHIN_GROUP_EXPRESSION", `${site.name} ${problem}`, site);

/**
 * An imperative aggregate of one value. `extra` follows the value in each call of `add`, as `addCount`'s count does.
 */
function collecting(
  value: Expression,
  functions: Imperative,
  extra: readonly Expression[] = [],
  keepsNulls = false,
): Binding {
  const x = input(0, value.type);
  return { inputs: [value], body: imperative([x, ...extra], keepsNulls ? [] : allPresent([x]), functions) };
}

export const countsOf = (type: DataType, keepsNulls = false): Pick<Imperative, "add" | "merge" | "check"> => ({
  add: addCount,
  merge: mergeCounts,
  check: { run: isCounts, constants: [type, keepsNulls] },
});

function bindListagg(site: AggregateCallSite): Binding {
  const value = argumentAs(site, 0, STRING);
  const delimiter = site.args.length > 1 ? (constantArgument(site, 1, STRING) ?? "") : "";
  const keys = site.withinGroup.map(({ expression }) => expression);
  const ids = new ExpressionIds();
  if (
    site.distinct &&
    keys.some((key) => key.type.kind === "array" || ids.of(cast(site, key, STRING)) !== ids.of(value))
  ) {
    throw invalidWithinGroup(site, "with DISTINCT can be ordered only by its argument.");
  }
  const inputs = inputsOf([value, ...keys]);
  const constants = [delimiter, site.withinGroup.map(({ descending, nullsFirst }) => ({ descending, nullsFirst }))];
  const functions = {
    add: appendRow,
    merge: mergeLists,
    evaluate: joinRows,
    track: trackJoined,
    check: { run: isRowList, constants: [inputs.map(({ type }) => type)] },
    constants,
    type: STRING,
    nullable: true,
  };
  return { inputs: [value, ...keys], body: imperative(inputs, allPresent([inputs[0]]), functions) };
}

function bindMode(site: AggregateCallSite): Binding {
  const [key, another] = site.withinGroup;
  if (another || (site.args.length === 0) === !key || (key && site.distinct)) {
    throw invalidWithinGroup(
      site,
      "takes either an argument, or WITHIN GROUP (ORDER BY x) with one key and no DISTINCT.",
    );
  }
  // The flag asks for a deterministic result. That is always given, so the flag is only checked.
  const flag = site.args[1];
  if (flag && constantValue(flag) === undefined) {
    throw new SinterError("NON_FOLDABLE_ARGUMENT", "The second argument of mode must be a constant.", site);
  }
  if (flag && flag.type.kind !== "boolean") {
    throw new SinterError("UNEXPECTED_INPUT_TYPE", "The second argument of mode must be true or false.", site);
  }
  const value = key?.expression ?? site.args[0];
  return collecting(
    value,
    {
      ...countsOf(value.type),
      evaluate: mostFrequent,
      ignoresOrder: true,
      track: trackMostFrequent,
      constants: [key?.descending ?? false],
      type: value.type,
      nullable: true,
    },
    [double(1)],
  );
}

function bindApproximateCount(site: AggregateCallSite): Binding {
  const error = site.args.length > 1 ? constantArgument(site, 1, DOUBLE) : 0.05;
  // Spark's formula for the size of the sketch, which has 2^bits registers.
  const sparkBits = Math.ceil(2 * Math.log2(1.106 / Number(error)));
  if (!(sparkBits >= 4 && sparkBits <= 24)) {
    throw new SinterError("FAILED_FUNCTION_CALL", `${site.name} needs a relative error from 0.0003 to 0.39.`, site);
  }
  // Four times Spark's registers halve its standard error.
  const functions = {
    add: addDistinct,
    addConstants: [sparkBits + 2],
    merge: mergeDistinct,
    evaluate: estimateDistinct,
    ignoresOrder: true,
    track: trackDistinct,
    check: { run: isSketch, constants: [sparkBits + 2] },
  };
  return collecting(site.args[0], { ...functions, type: BIGINT, nullable: false });
}

export const COLLECTIONS: readonly AggregateDeclaration[] = [
  {
    kind: "aggregate",
    names: ["collect_list", "array_agg"],
    arity: [1, 1],
    clauses: ["IGNORE NULLS"],
    doc: {
      syntax: "x",
      summary: "The values, in the order of the input.",
      types: "any → array",
      nulls: "NULLs are skipped, unless RESPECT NULLS follows. An empty array for no rows.",
      example: ["collect_list(y)", "[3.0, 5.0, 7.0, 9.0]"],
    },
    columnName: (args) => `collect_list(${args.join(", ")})`,
    bind: ({ args: [value], respectNulls }) =>
      collecting(
        value,
        {
          add: append,
          merge: mergeLists,
          evaluate: copyList,
          track: trackList,
          check: { run: isListOf, constants: [value.type, respectNulls === true] },
          type: arrayType(value.type),
          nullable: false,
        },
        [],
        respectNulls,
      ),
  },
  {
    kind: "aggregate",
    names: ["collect_set"],
    arity: [1, 1],
    clauses: ["IGNORE NULLS"],
    doc: {
      syntax: "x",
      summary: "The distinct values, in order of first appearance.",
      types: "any → array",
      nulls: "NULLs are skipped, unless RESPECT NULLS follows. An empty array for no rows.",
      example: ["collect_set(g)", "[a, b]"],
    },
    bind: ({ args: [value], respectNulls }) =>
      collecting(
        value,
        {
          ...countsOf(value.type, respectNulls),
          evaluate: countedValues,
          track: trackSet,
          type: arrayType(value.type),
          nullable: false,
        },
        [double(1)],
        respectNulls,
      ),
  },
  {
    kind: "aggregate",
    names: ["listagg", "string_agg"],
    arity: [1, 2],
    clauses: ["WITHIN GROUP"],
    doc: {
      syntax: "listagg(x[, delimiter]) [WITHIN GROUP (ORDER BY key, ...)]",
      summary: "The values joined into one string.",
      types: "string, constant string → string",
      example: ["listagg(g, '|') WITHIN GROUP (ORDER BY x DESC)", "b|b|a|a|a"],
    },
    columnName: (args, name) => `${name}(${args[0]}, ${args[1] ?? "NULL"})`,
    bind: bindListagg,
  },
  {
    kind: "aggregate",
    names: ["mode"],
    arity: [0, 2],
    picksValue: true,
    clauses: ["WITHIN GROUP"],
    doc: {
      syntax: "mode(x[, deterministic]), mode() WITHIN GROUP (ORDER BY x [DESC])",
      summary: "The most frequent value. Of tied values the least, or with DESC the greatest.",
      types: "any → the same type",
      example: ["mode(g)", "a"],
    },
    columnName: ([x = ""]) => `mode(${x})`,
    bind: bindMode,
  },
  {
    kind: "aggregate",
    names: ["approx_count_distinct"],
    arity: [1, 2],
    doc: {
      syntax: "x[, relativeError]",
      summary:
        "Estimates the number of distinct values by HyperLogLog. The error, 0.05 by default, bounds the standard deviation.",
      types: "any, constant double → bigint",
      nulls: "NULLs are skipped. 0 for no rows.",
      example: ["approx_count_distinct(g)", "2"],
    },
    columnName: ([x]) => `approx_count_distinct(${x})`,
    bind: bindApproximateCount,
  },
];
