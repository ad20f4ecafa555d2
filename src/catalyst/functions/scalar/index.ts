import type { ScalarDeclaration } from "../declaration.js";
import { ARITHMETIC } from "./arithmetic.js";
import { PREDICATES } from "./predicates.js";

/** The scalar functions, under the headings of the reference. */
export const SCALAR_FUNCTIONS: Readonly<Record<string, readonly ScalarDeclaration[]>> = {
  Arithmetic: ARITHMETIC,
  Predicates: PREDICATES,
};
