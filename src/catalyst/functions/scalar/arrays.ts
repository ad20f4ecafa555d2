import type { ErrorCode } from "../../../runtime/codes/catalogue.js";
import {
  arraySize,
  containsElement,
  distinctElements,
  elementAt,
  elementIndex,
  extremeElement,
  itemIndex,
  joinElements,
  sliceArray,
  sortArray,
} from "../../../runtime/functions/arrays.js";
import { nonZero } from "../../../runtime/functions/index.js";
import { arrayType, BOOLEAN, type DataType, INT, isIntegral, STRING, VOID } from "../../../runtime/types.js";
import { call, coalesce, int, literal } from "../../expressions/build.js";
import type { Expression, RuntimeFunction } from "../../expressions/expression.js";
import { arrayOf } from "../../types/array.js";
import { cast } from "../../types/cast.js";
import {
  argumentAs,
  constantArgument,
  strictArgument,
  typeMismatch,
  unify,
  widerType,
  wrongArgument,
} from "../../types/coercion.js";
import { checked, lenientIfTry } from "../checked.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";
import { withDefaults } from "./simple.js";

function arrayArgument(site: CallSite): Expression {
  const [value] = site.args;
  if (value.type.kind === "void") return cast(site, value, arrayType(VOID));
  if (value.type.kind !== "array") throw wrongArgument(site, 0, "an array");
  return value;
}

const elementType = (array: Expression): DataType => (array.type as { element: DataType }).element;

function contains(site: CallSite): Expression {
  const [array, value] = site.args;
  const type =
    array.type.kind === "array" && value.type.kind !== "void" && widerType(site.mode, array.type.element, value.type);
  if (!type) throw typeMismatch(site, "needs an array, and a value of its elements' type. Add a CAST.");
  const args = [cast(site, array, arrayType(type)), cast(site, value, type)];
  return call("array_contains", BOOLEAN, args, { run: containsElement, returnsNull: true });
}

const extreme = (name: string, which: string, sign: number, result: string): ScalarDeclaration => ({
  kind: "scalar",
  names: [name],
  arity: [1, 1],
  doc: {
    syntax: "array",
    summary: `The ${which} element.`,
    types: "array → the element's type",
    nulls: "Skips NULL elements. NULL if none is left.",
    example: [`${name}(array(2, NULL, 1))`, result],
  },
  bind: (site) => {
    const array = arrayArgument(site);
    return call(name, elementType(array), [array], { run: extremeElement, constants: [sign], returnsNull: true });
  },
});

function isAscending(site: CallSite): boolean | null {
  if (site.args.length === 1) return true;
  strictArgument(site, 1, BOOLEAN);
  return constantArgument(site, 1, BOOLEAN) as boolean | null;
}

/** `index` is checked apart from the element, which may be NULL. */
function element(site: CallSite, index: Expression, run: RuntimeFunction, code: ErrorCode): Expression {
  const array = arrayArgument(site);
  const message = "The index {1} is outside the array. Use try_element_at to get NULL.";
  const args = [array, checked(site, "index", INT, [array, index], { run, code, message })];
  return call("element_at", elementType(array), args, { run: elementAt, returnsNull: true });
}

function elementByPosition(site: CallSite): Expression {
  const position = checked(site, "nonzero", INT, [argumentAs(site, 1, INT)], {
    run: nonZero,
    always: true,
    code: "INVALID_INDEX_OF_ZERO",
    message: "The first element has the index 1, not 0.",
  });
  return element(lenientIfTry(site), position, elementIndex, "INVALID_ARRAY_INDEX_IN_ELEMENT_AT");
}

export function bindArray(site: CallSite): Expression {
  const elements = unify(site, site.args);
  return arrayOf(elements, elements[0]?.type ?? VOID);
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
    bind: bindArray,
  },
  {
    kind: "scalar",
    names: ["size", "cardinality", "array_size"],
    arity: [1, 1],
    doc: {
      syntax: "array",
      summary: "The number of elements.",
      types: "array → int",
      nulls: "For a NULL array: NULL in ANSI mode, and otherwise -1, except from `array_size`.",
      example: ["size(array(1, NULL))", "2"],
    },
    bind: (site) => {
      const size = call("size", INT, [arrayArgument(site)], { run: arraySize });
      return site.mode === "legacy" && site.name !== "array_size" ? coalesce([size, int(-1)]) : size;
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
    names: ["get"],
    arity: [2, 2],
    doc: {
      syntax: "array, index",
      summary: "The element at an index from 0, or NULL outside the array.",
      types: "array, int → the element's type",
      example: ["get(array(5, 6), 2)", "NULL"],
    },
    bind: (site) => element({ ...site, mode: "try" }, argumentAs(site, 1, INT), itemIndex, "INVALID_ARRAY_INDEX"),
  },
  {
    kind: "scalar",
    names: ["slice"],
    arity: [3, 3],
    doc: {
      syntax: "array, position, length",
      summary: "So many elements from a position, which counts from 1, or from -1 at the end.",
      types: "array, int, int → the same type",
      example: ["slice(array(5, 6, 7), -2, 2)", "[6, 7]"],
    },
    bind: (site) => {
      const array = arrayArgument(site);
      return checked(site, "slice", array.type, [array, argumentAs(site, 1, INT), argumentAs(site, 2, INT)], {
        run: sliceArray,
        always: true,
        code: "INVALID_PARAMETER_VALUE",
        message: "A slice cannot start at 0 or have a negative length, but has the position {1} and the length {2}.",
      });
    },
  },
  {
    kind: "scalar",
    names: ["array_contains"],
    arity: [2, 2],
    doc: {
      syntax: "array, value",
      summary: "Whether an element equals the value.",
      types: "array, any → boolean",
      nulls: "Also NULL if none does, but one is NULL.",
      example: ["array_contains(array(5, 6), 6)", "true"],
    },
    bind: contains,
  },
  {
    kind: "scalar",
    names: ["array_distinct"],
    arity: [1, 1],
    doc: {
      syntax: "array",
      summary: "Keeps the first of equal elements.",
      types: "array → the same type",
      example: ["array_distinct(array(2, 1, 2))", "[2, 1]"],
    },
    bind: (site) => {
      const array = arrayArgument(site);
      return call("array_distinct", array.type, [array], { run: distinctElements });
    },
  },
  extreme("array_min", "least", -1, "1"),
  extreme("array_max", "greatest", 1, "2"),
  {
    kind: "scalar",
    names: ["array_join"],
    arity: [2, 3],
    doc: {
      syntax: "array, separator[, filler]",
      summary: "Joins the elements. A NULL one is skipped, or replaced with `filler`.",
      types: "array, string, string → string",
      example: ["array_join(array('a', NULL, 'b'), '-')", "a-b"],
    },
    bind: (site) => {
      const args = site.args.map((_, at) =>
        at === 0 ? cast(site, arrayArgument(site), arrayType(STRING)) : argumentAs(site, at, STRING),
      );
      return call("array_join", STRING, args, { run: joinElements, throws: true });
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
