// UNION, INTERSECT and EXCEPT of two frames.

import type { SetOperation } from "../../catalyst/parser/syntax.js";
import { isObject } from "../../runtime/types.js";
import { invalidArgument } from "./arguments.js";
import { combined, type Definition } from "./definition.js";
import { derived } from "./sides.js";

export type SetKind = Pick<SetOperation, "operator" | "all" | "byName">;

export function unionByName(options: unknown = {}): SetKind {
  const { allowMissingColumns = false, ...others } = { ...(options as Record<string, unknown>) };
  if (!isObject(options) || typeof allowMissingColumns !== "boolean" || Object.keys(others).length > 0)
    throw invalidArgument("The options of unionByName are { allowMissingColumns: true } or false.");
  return { operator: "union", all: true, byName: allowMissingColumns ? "allowMissing" : "exact" };
}

export function setOf(left: Definition, right: Definition, kind: SetKind): Definition {
  const { query } = left;
  // Unions that a loop makes are one operation, so that their number is not bound by the depth of a query.
  const continues =
    query.kind === "set" && query.operator === "union" && kind.operator === "union" && query.byName === kind.byName;
  const inputs = [...(continues ? query.inputs : [query]), right.query];
  return { ...combined(left, right), query: { kind: "set", ...kind, inputs }, sides: derived(left.sides) };
}
