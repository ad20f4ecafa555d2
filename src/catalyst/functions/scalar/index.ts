import type { ScalarDeclaration } from "../declaration.js";
import { ARITHMETIC } from "./arithmetic.js";
import { ARRAYS } from "./arrays.js";
import { BITWISE } from "./bitwise.js";
import { CONDITIONALS } from "./conditionals.js";
import { CONVERSIONS } from "./conversions.js";
import { DATE_FIELDS } from "./date-fields.js";
import { DATE_TEXT } from "./date-text.js";
import { DATES } from "./dates.js";
import { EPOCH } from "./epoch.js";
import { FORMATS } from "./formats.js";
import { LIKE } from "./like.js";
import { MATHS } from "./maths.js";
import { PREDICATES } from "./predicates.js";
import { REGULAR_EXPRESSIONS } from "./regex.js";
import { ROUNDING } from "./rounding.js";
import { SEQUENCE } from "./sequence.js";
import { STRINGS } from "./strings.js";
import { TIMES } from "./times.js";

/** The scalar functions, under the headings of the reference. */
export const SCALAR_FUNCTIONS: Readonly<Record<string, readonly ScalarDeclaration[]>> = {
  Arithmetic: ARITHMETIC,
  Predicates: [...PREDICATES, ...LIKE],
  "Nulls and conditions": CONDITIONALS,
  Casts: CONVERSIONS,
  Rounding: ROUNDING,
  Maths: MATHS,
  Bits: BITWISE,
  Strings: STRINGS,
  "Regular expressions": REGULAR_EXPRESSIONS,
  "JSON, URLs and formatted numbers": FORMATS,
  "Dates and timestamps": [...DATE_FIELDS, ...DATES, ...TIMES, ...EPOCH, ...DATE_TEXT],
  Arrays: [...ARRAYS, SEQUENCE],
};
