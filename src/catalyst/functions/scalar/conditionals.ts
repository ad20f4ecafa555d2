import { greatest, least } from "../../../runtime/functions/extremes.js";
import { isNotANumber } from "../../../runtime/functions/maths.js";
import { BOOLEAN, DOUBLE, FLOAT } from "../../../runtime/types.js";
import { call, coalesce, int, isNotNull, nullOf, when } from "../../expressions/build.js";
import type { Expression, RuntimeFunction } from "../../expressions/expression.js";
import { argumentsAs, unify, widerType } from "../../types/coercion.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";
import { comparison, searchedCase } from "./predicates.js";
import { simple } from "./simple.js";

function extreme(name: string, run: RuntimeFunction, result: string): ScalarDeclaration {
  // Halving keeps the tree shallow however many arguments there are.
  const choose = (values: readonly Expression[]): Expression => {
    if (values.length === 1) return values[0];
    const pair = [choose(values.slice(0, values.length >> 1)), choose(values.slice(values.length >> 1))];
    const returnsNull = pair.every(({ nullable }) => nullable);
    return call(name, values[0].type, pair, { run, acceptsNull: true, returnsNull });
  };
  return {
    kind: "scalar",
    names: [name],
    arity: [2, Infinity],
    compares: "order",
    picksValue: true,
    doc: {
      syntax: "a, b, ...",
      summary: `The ${name} argument.`,
      types: "any, any, ... → the common type",
      nulls: "Skips NULL. NULL if all are.",
      example: [`${name}(2, NULL, 5)`, result],
    },
    bind: (site) => choose(unify(site, site.args, widerType)),
  };
}

function replaceNaN(site: CallSite): Expression {
  const [first, second] = site.args.map(({ type }) => type.kind);
  const staysFloat = first === "float" && (second === "float" || second === "void");
  const [value, fallback] = argumentsAs(site, [staysFloat ? FLOAT : DOUBLE]);
  return when(call("isnan", BOOLEAN, [value], { run: isNotANumber }), fallback, value);
}

const nullIfEqual = (site: CallSite, other: Expression): Expression =>
  when(comparison(site, "=", site.args[0], other), nullOf(site.args[0].type), site.args[0]);

const firstPresent = (site: CallSite): Expression => coalesce(unify(site, site.args));

export const CONDITIONALS: readonly ScalarDeclaration[] = [
  {
    kind: "scalar",
    names: ["coalesce"],
    arity: [1, Infinity],
    doc: {
      syntax: "a, ...",
      summary: "The first argument that is not NULL. Later ones are not evaluated.",
      types: "any, ... → the common type",
      nulls: "NULL if all are.",
      example: ["coalesce(NULL, 2, 3)", "2"],
    },
    bind: firstPresent,
  },
  {
    kind: "scalar",
    names: ["nvl", "ifnull"],
    arity: [2, 2],
    doc: {
      syntax: "a, b",
      summary: "The same as `coalesce(a, b)`.",
      types: "any, any → the common type",
      nulls: "NULL if both are.",
      example: ["nvl(NULL, 2)", "2"],
    },
    bind: firstPresent,
  },
  {
    kind: "scalar",
    names: ["nvl2"],
    arity: [3, 3],
    doc: {
      syntax: "a, present, absent",
      summary: "`absent` if `a` is NULL, otherwise `present`.",
      types: "any, any, any → the common type of the last two",
      nulls: "NULL if the chosen argument is.",
      example: ["nvl2(NULL, 1, 2)", "2"],
    },
    bind: (site) => searchedCase({ ...site, args: [isNotNull(site.args[0]), ...site.args.slice(1)] }),
  },
  {
    kind: "scalar",
    names: ["if"],
    arity: [3, 3],
    doc: {
      syntax: "condition, then, otherwise",
      summary: "One of two values. The other is not evaluated.",
      types: "boolean, any, any → the common type",
      nulls: "A NULL condition does not hold.",
      example: ["if(1 > 2, 'a', 'b')", "b"],
    },
    columnName: (args) => `(IF(${args.join(", ")}))`,
    bind: searchedCase,
  },
  {
    kind: "scalar",
    names: ["nullif"],
    arity: [2, 2],
    doc: {
      syntax: "a, b",
      summary: "NULL if `a = b`, otherwise `a`.",
      types: "any, any → the type of `a`",
      nulls: "`a` if `b` is NULL.",
      example: ["nullif(2, 0)", "2"],
    },
    bind: (site) => nullIfEqual(site, site.args[1]),
  },
  {
    kind: "scalar",
    names: ["nullifzero"],
    arity: [1, 1],
    doc: {
      syntax: "x",
      summary: "The same as `nullif(x, 0)`.",
      types: "numeric → the same type",
      example: ["nullifzero(0)", "NULL"],
    },
    bind: (site) => nullIfEqual(site, int(0)),
  },
  {
    kind: "scalar",
    names: ["zeroifnull"],
    arity: [1, 1],
    doc: {
      syntax: "x",
      summary: "The same as `coalesce(x, 0)`.",
      types: "numeric → the type common with int",
      nulls: "Never NULL.",
      example: ["zeroifnull(NULL)", "0"],
    },
    bind: (site) => coalesce(unify(site, [site.args[0], int(0)])),
  },
  simple({
    names: ["isnan"],
    syntax: "x",
    summary: "Whether `x` is NaN.",
    nulls: "False for NULL.",
    example: ["isnan(sqrt(-1))", "true"],
    takes: [DOUBLE],
    gives: BOOLEAN,
    run: isNotANumber,
    acceptsNull: true,
  }),
  {
    kind: "scalar",
    names: ["nanvl"],
    arity: [2, 2],
    doc: {
      syntax: "x, fallback",
      summary: "`fallback` if `x` is NaN, otherwise `x`.",
      types: "double, double → double, or float for floats",
      nulls: "NULL if the chosen argument is.",
      example: ["nanvl(sqrt(-1), 0)", "0.0"],
    },
    bind: replaceNaN,
  },
  extreme("greatest", greatest, "5"),
  extreme("least", least, "2"),
];
