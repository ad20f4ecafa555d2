import * as maths from "../../../runtime/functions/maths.js";
import { BIGINT, DOUBLE } from "../../../runtime/types.js";
import { call, double, operate } from "../../expressions/build.js";
import type { Expression, RuntimeFunction } from "../../expressions/expression.js";
import { argumentsAs } from "../../types/coercion.js";
import type { Documentation, ScalarDeclaration } from "../declaration.js";
import { inCapitals, simple } from "./simple.js";

/** A function of one double. The example is its value at `x`. */
const ofDouble = (
  names: readonly string[],
  summary: string,
  [x, result]: Documentation["example"],
  build: (x: Expression, name: string) => Expression,
): ScalarDeclaration => ({
  kind: "scalar",
  names,
  arity: [1, 1],
  doc: { syntax: "x", summary, types: "double → double", example: [`${names[0]}(${x})`, result] },
  columnName: inCapitals(names[0]),
  bind: (site) => build(argumentsAs(site, [DOUBLE])[0], names[0]),
});

/** A total function has a value for every double. A partial one gives NULL for some. */
const total = (run: RuntimeFunction) => (x: Expression, name: string) => call(name, DOUBLE, [x], { run });
const partial = (run: RuntimeFunction) => (x: Expression, name: string) =>
  call(name, DOUBLE, [x], { run, returnsNull: true });
const times = (factor: number) => (x: Expression) => operate("*", DOUBLE, [x, double(factor)]);

const logarithm = (base: Expression, x: Expression): Expression =>
  call("log", DOUBLE, [base, x], { run: maths.logarithm, returnsNull: true });

const constant = (name: string, summary: string, value: number): ScalarDeclaration => ({
  kind: "scalar",
  names: [name],
  arity: [0, 0],
  doc: { syntax: "", summary, types: "→ double", example: [`${name}()`, String(value)] },
  columnName: inCapitals(name),
  bind: () => double(value),
});

export const MATHS: readonly ScalarDeclaration[] = [
  ofDouble(["signum", "sign"], "-1, 0 or 1.", ["-7", "-1.0"], total(maths.sign)),
  ofDouble(["sqrt"], "The square root. NaN for a negative number.", ["9", "3.0"], total(maths.sqrt)),
  ofDouble(["cbrt"], "The cube root.", ["-8", "-2.0"], total(maths.cbrt)),
  ofDouble(["exp"], "e to the power of `x`.", ["0", "1.0"], total(maths.exp)),
  {
    kind: "scalar",
    names: ["power", "pow"],
    arity: [2, 2],
    doc: {
      syntax: "x, y",
      summary: "`x` to the power of `y`.",
      types: "double, double → double",
      example: ["pow(2, 10)", "1024.0"],
    },
    columnName: inCapitals("power"),
    bind: (site) => operate("**", DOUBLE, argumentsAs(site, [DOUBLE]), "power"),
  },
  simple({
    names: ["ln"],
    syntax: "x",
    summary: "The natural logarithm. NULL unless `x` is positive.",
    example: ["ln(1)", "0.0"],
    takes: [DOUBLE],
    gives: DOUBLE,
    run: maths.ln,
    returnsNull: true,
  }),
  {
    kind: "scalar",
    names: ["log"],
    arity: [1, 2],
    doc: {
      syntax: "[base, ]x",
      summary: "The logarithm, natural unless a base is given. NULL unless the arguments are positive.",
      types: "double, double → double",
      example: ["log(2, 8)", "3.0"],
    },
    columnName: (args) => `LOG(${args.length === 1 ? "E(), " : ""}${args.join(", ")})`,
    bind: (site) => {
      const [first, second] = argumentsAs(site, [DOUBLE]);
      return second ? logarithm(first, second) : partial(maths.ln)(first, "ln");
    },
  },
  ofDouble(["log10"], "The logarithm to base 10. NULL unless `x` is positive.", ["1000", "3.0"], partial(maths.log10)),
  ofDouble(["log2"], "The logarithm to base 2. NULL unless `x` is positive.", ["8", "3.0"], (x) =>
    logarithm(double(2), x),
  ),
  ofDouble(["log1p"], "`ln(1 + x)`, precise near 0. NULL unless `x` is above -1.", ["0", "0.0"], partial(maths.log1p)),
  ofDouble(["sin"], "The sine of an angle in radians.", ["0", "0.0"], total(maths.sin)),
  ofDouble(["cos"], "The cosine of an angle in radians.", ["0", "1.0"], total(maths.cos)),
  ofDouble(["tan"], "The tangent of an angle in radians.", ["0", "0.0"], total(maths.tan)),
  ofDouble(["asin"], "The angle in radians with this sine.", ["1", "1.5707963267948966"], total(maths.asin)),
  ofDouble(["acos"], "The angle in radians with this cosine.", ["1", "0.0"], total(maths.acos)),
  ofDouble(["atan"], "The angle in radians with this tangent.", ["1", "0.7853981633974483"], total(maths.atan)),
  simple({
    names: ["atan2"],
    syntax: "y, x",
    summary: "The angle in radians from the x axis to the point.",
    example: ["atan2(0, -1)", "3.141592653589793"],
    takes: [DOUBLE, DOUBLE],
    gives: DOUBLE,
    columnName: inCapitals("atan2"),
    run: maths.atan2,
  }),
  ofDouble(["sinh"], "The hyperbolic sine.", ["0", "0.0"], total(maths.sinh)),
  ofDouble(["cosh"], "The hyperbolic cosine.", ["0", "1.0"], total(maths.cosh)),
  ofDouble(["tanh"], "The hyperbolic tangent.", ["0", "0.0"], total(maths.tanh)),
  ofDouble(["asinh"], "The inverse of `sinh`.", ["0", "0.0"], total(maths.asinh)),
  ofDouble(["expm1"], "`exp(x) - 1`, precise near 0.", ["0", "0.0"], total(maths.expm1)),
  simple({
    names: ["hypot"],
    syntax: "x, y",
    summary: "The distance of a point from the origin.",
    example: ["hypot(3, 4)", "5.0"],
    takes: [DOUBLE, DOUBLE],
    gives: DOUBLE,
    columnName: inCapitals("hypot"),
    run: maths.hypot,
  }),
  simple({
    names: ["rint"],
    syntax: "x",
    summary: "The nearest whole number, or of two the even one.",
    example: ["rint(2.5)", "2.0"],
    takes: [DOUBLE],
    gives: DOUBLE,
    run: maths.rint,
  }),
  ofDouble(["degrees"], "Radians as degrees.", ["pi()", "180.0"], times(180 / Math.PI)),
  ofDouble(["radians"], "Degrees as radians.", ["180", "3.141592653589793"], times(Math.PI / 180)),
  constant("e", "The base of natural logarithms.", Math.E),
  constant("pi", "Half a turn, in radians.", Math.PI),
  simple({
    names: ["width_bucket"],
    syntax: "x, first, last, buckets",
    summary:
      "Which of equally wide buckets `x` is in, from 1. Before `first` it is 0, and from `last` on `buckets + 1`.",
    nulls: "Also NULL if `x` is NaN, the range is empty or infinite, or `buckets` is not positive.",
    example: ["width_bucket(5.3, 0, 10, 5)", "3"],
    takes: [DOUBLE, DOUBLE, DOUBLE, BIGINT],
    gives: BIGINT,
    run: maths.widthBucket,
    returnsNull: true,
  }),
];
