import { arraySize, elementAt, elementIndex, itemIndex, sortArray } from "../../../runtime/functions/arrays.js";
import { nonZero } from "../../../runtime/functions/index.js";
import { arrayType, BOOLEAN, type DataType, INT, isIntegral, VOID } from "../../../runtime/types.js";
import { call, coalesce, int, literal } from "../../expressions/build.js";
import type { Expression, RuntimeFunction } from "../../expressions/expression.js";
import { arrayOf } from "../../types/array.js";
import { cast } from "../../types/cast.js";
import { argumentAs, constantArgument, strictArgument, unify, wrongArgument } from "../../types/coercion.js";
import { checked } from "../checked.js";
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

/** `index` is checked apart from the element, which may be NULL. */
function element(site: CallSite, index: Expression, run: RuntimeFunction, code: string): Expression {
  const array = arrayArgument(site);
  const message = "The index {1} is outside the array. Use try_element_at to get NULL.";
  const args = [array, checked(site, "index", INT, [array, index], { run, code, message })];
  return call("element_at", (array.type as { element: DataType }).element, args, { run: elementAt, returnsNull: true });
}

function elementByPosition(site: CallSite): Expression {
  const position = checked(site, "nonzero", INT, [argumentAs(site, 1, INT)], {
    run: nonZero,
    always: true,
    code: "INVALID_INDEX_OF_ZERO",
    message: "The first element has the index 1, not 0.",
  });
  const mode = site.name === "try_element_at" ? "try" : site.mode;
  return element({ ...site, mode }, position, elementIndex, "INVALID_ARRAY_INDEX_IN_ELEMENT_AT");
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
    names: ["array item"],
    arity: [2, 2],
    doc: {
      syntax: "array[index]",
      summary: "The element at an index from 0. Outside the array it is an error in ANSI mode, and NULL otherwise.",
      types: "array, integer → the element's type",
      example: ["array(5, 6)[0]", "5"],
    },
    columnName: ([array, index]) => `${array}[${index}]`,
    bind: (site) => element(site, strictArgument(site, 1, INT, isIntegral), itemIndex, "INVALID_ARRAY_INDEX"),
  },
  {
    kind: "scalar",
    names: ["element_at", "try_element_at"],
    arity: [2, 2],
    doc: {
      syntax: "array, position",
      summary:
        "The element at a position from 1, or from -1 at the end. Outside the array, `element_at` is an error in ANSI mode.",
      types: "array, int → the element's type",
      example: ["element_at(array(5, 6), -1)", "6"],
    },
    bind: elementByPosition,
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
