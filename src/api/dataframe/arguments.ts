import { Cursor } from "../../catalyst/parser/cursor.js";
import { parseType } from "../../catalyst/parser/types.js";
import { SinterError } from "../../runtime/errors.js";
import type { DataType } from "../../runtime/types.js";

export const invalidArgument = (problem: string): SinterError => new SinterError("INVALID_ARGUMENT", problem);

export function requireString(value: unknown, what: string): string {
  if (typeof value === "string") return value;
  throw invalidArgument(`${what} must be a string, not ${value === null ? "null" : typeof value}.`);
}

export function parseTypeText(text: unknown): DataType {
  const cursor = new Cursor(requireString(text, "A type"));
  const type = parseType(cursor);
  cursor.expectEnd();
  return type;
}
