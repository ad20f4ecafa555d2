import { makeArray } from "../../runtime/functions/arrays.js";
import { arrayType, type DataType, type Value } from "../../runtime/types.js";
import { call, literal } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";

/** The elements are already of this type. */
export const arrayOf = (elements: readonly Expression[], element: DataType): Expression =>
  elements.length === 0
    ? literal([], arrayType(element))
    : call("array", arrayType(element), elements, { run: makeArray, acceptsNull: true });

/** The elements of an array that is a constant or is made by `arrayOf`. */
export function elementsOf(array: Expression): readonly Expression[] | undefined {
  const { type } = array;
  if (array.kind === "literal" && type.kind === "array") {
    return (array.value as Value[] | null)?.map((value) => literal(value, type.element));
  }
  return array.kind === "call" && "run" in array.operation && array.operation.run === makeArray
    ? array.args
    : undefined;
}
