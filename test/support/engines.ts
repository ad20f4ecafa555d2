import { expect } from "vitest";
import { SinterError, sql } from "../../src/index.js";

export const ENGINES = ["compiled", "interpreted"] as const;

/** The rows as text, after checking that both engines give the very same. */
export function rowsOf(query, options = {}) {
  const [compiled, interpreted] = ENGINES.map((engine) => sql(query, { ...options, engine }).toText());
  expect(interpreted).toEqual(compiled);
  return compiled;
}

/** The one cell of `SELECT <expression>`. */
export const cellOf = (expression, options = {}) => rowsOf(`SELECT ${expression}`, options)[0][0];

/** The SinterError that a function throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(SinterError);
    return error;
  }
  throw new Error("Nothing was thrown.");
}

/** The error of a query, after checking that both engines raise the very same. */
export function errorOf(query, options = {}) {
  const [compiled, interpreted] = ENGINES.map((engine) => thrownBy(() => sql(query, { ...options, engine })));
  expect(interpreted.message).toBe(compiled.message);
  return compiled;
}
