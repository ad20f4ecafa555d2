import { arraySize, sortArray } from "../../../runtime/functions/arrays.js";
import { arrayType, BOOLEAN, INT, VOID } from "../../../runtime/types.js";
import { call, coalesce, int, literal } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { arrayOf } from "../../types/array.js";
import { cast } from "../../types/cast.js";
import { constantArgument, strictArgument, unify, wrongArgument } from "../../types/coercion.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";
import { withDefaults } from "./simple.js";

function arrayArgument(site: CallSite): Expression {
  const [value] = site.args;
  if (value.type.kind === "void") return cast(site, value, arrayType(VOID));
  if (value.type.kind !== "array") throw wrongArgument(site, 0, "an array");
  return value;
}

function isAscending(site: CallSite): boolean | null {
  if (site.args.length === 1) return true;
  strictArgument(site, 1, BOOLEAN);
  return constantArgument(site, 1, BOOLEAN) as boolean | null;
}

export const ARRAYS: readonly ScalarDeclaration[] = [
  {
    kind: "scalar",
    names: ["array"],
    arity: [0, Infinity],
    doc: {
      syntax: "a, ...",
      summary: "An array of the arguments.",
      types: "any, ... → array of the common type",
      nulls: "NULL stays as an element.",
      example: ["array(1, NULL)", "[1, null]"],
    },
    bind: (site) => {
      const elements = unify(site, site.args);
      return arrayOf(elements, elements[0]?.type ?? VOID);
    },
  },
  {
    kind: "scalar",
    names: ["size"],
    arity: [1, 1],
    doc: {
      syntax: "array",
      summary: "The number of elements.",
      types: "array → int",
      nulls: "For a NULL array: NULL in ANSI mode, and -1 otherwise.",
      example: ["size(array(1, NULL))", "2"],
    },
    bind: (site) => {
      const size = call("size", INT, [arrayArgument(site)], { run: arraySize });
      return site.mode === "legacy" ? coalesce([size, int(-1)]) : size;
    },
  },
  {
    kind: "scalar",
    names: ["sort_array"],
    arity: [1, 2],
    doc: {
      syntax: "array[, ascending]",
      summary: "Sorts the elements, with NULL as the least.",
      types: "array[, constant boolean] → the same type",
      example: ["sort_array(array(2, NULL, 1))", "[null, 1, 2]"],
    },
    columnName: withDefaults(2, [true]),
    bind: (site) => {
      const array = arrayArgument(site);
      return call("sort_array", array.type, [array, literal(isAscending(site), BOOLEAN)], { run: sortArray });
    },
  },
];
