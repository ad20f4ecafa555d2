import { BOOLEAN, type DataType, DOUBLE, INT, integerBits } from "../../runtime/types.js";
import * as algorithms from "../../runtime/windows/algorithms.js";
import type { WindowAlgorithm } from "../../runtime/windows/context.js";
import { nullOf } from "../expressions/build.js";
import { argumentAs, constantArgument, typeMismatch, wrongArgument } from "../types/coercion.js";
import type { CallSite, WindowBody, WindowDeclaration } from "./declaration.js";

const ranking = (run: WindowAlgorithm, type: DataType, isRank = false): WindowBody => ({
  run,
  type,
  isRank,
  nullable: false,
  constants: [],
});

export const ROW_NUMBER: WindowBody = ranking(algorithms.rowNumber, INT, true);

const position = (name: string, body: WindowBody, summary: string, result: string): WindowDeclaration => ({
  kind: "window",
  names: [name],
  // Spark's three ranks take arguments, and ignore them.
  arity: [0, name.endsWith("rank") ? Infinity : 0],
  fixedFrame: body.run === algorithms.cumulativeDistribution ? "running range" : "running rows",
  doc: {
    syntax: "",
    summary,
    types: `→ ${body.type.kind}`,
    nulls: "Never NULL.",
    example: [`${name}() OVER (ORDER BY g)`, result],
  },
  bind: () => ({ inputs: [], body }),
});

function positiveArgument(site: CallSite, index: number): number {
  const value = constantArgument(site, index, INT);
  if (typeof value === "number" && value > 0) return value;
  throw typeMismatch(site, `needs a positive integer as argument ${index + 1}.`);
}

const offsetFunction = (name: string, direction: number, where: string, result: string): WindowDeclaration => ({
  kind: "window",
  names: [name],
  arity: [1, 3],
  picksValue: true,
  clauses: ["IGNORE NULLS"],
  fixedFrame: "none",
  doc: {
    syntax: "x[, offset[, default]]",
    summary: `The value \`offset\` rows ${where} this one in the partition. The default offset is 1.`,
    types: "any, constant int, the type of `x` → the type of `x`",
    nulls: "`default`, or NULL, if there is no such row. With IGNORE NULLS only rows with a value count.",
    example: [`${name}(x) OVER (ORDER BY x)`, result],
  },
  bind(site) {
    const [value] = site.args;
    if (site.args.length > 1 && integerBits(site.args[1].type) !== 32) throw wrongArgument(site, 1, "an int");
    const offset = site.args.length > 1 ? constantArgument(site, 1, INT) : 1;
    if (typeof offset !== "number") throw typeMismatch(site, "needs an offset that is not NULL.");
    const otherwise = site.args.length > 2 ? argumentAs(site, 2, value.type) : nullOf(value.type);
    const body = {
      run: algorithms.offsetValue,
      // Adding 0 turns the -0 of `lag(x, 0)` into 0.
      constants: [direction * offset + 0, site.ignoreNulls],
      type: value.type,
      nullable: true,
    };
    return { inputs: [value, otherwise], body };
  },
});

export const WINDOW_FUNCTIONS: readonly WindowDeclaration[] = [
  position("row_number", ROW_NUMBER, "The row's position in its partition, from 1.", "1, 2, 3, 4, 5"),
  position(
    "rank",
    ranking(algorithms.rank, INT, true),
    "The position of the first row that ties with this one.",
    "1, 1, 1, 4, 4",
  ),
  position("dense_rank", ranking(algorithms.denseRank, INT), "The rank, with no gaps after ties.", "1, 1, 1, 2, 2"),
  position(
    "percent_rank",
    ranking(algorithms.percentRank, DOUBLE),
    "(rank - 1) / (rows - 1), or 0 for one row.",
    "0.0, 0.0, 0.0, 0.75, 0.75",
  ),
  position(
    "cume_dist",
    ranking(algorithms.cumulativeDistribution, DOUBLE),
    "The share of rows up to this one, ties included.",
    "0.6, 0.6, 0.6, 1.0, 1.0",
  ),
  {
    kind: "window",
    names: ["ntile"],
    arity: [0, 1],
    fixedFrame: "running rows",
    doc: {
      syntax: "buckets",
      summary: "The row's bucket, from 1, when the partition is cut into parts of nearly equal size.",
      types: "constant int → int",
      nulls: "Never NULL.",
      example: ["ntile(2) OVER (ORDER BY x)", "1, 1, 1, 2, 2"],
    },
    bind(site) {
      if (site.args.length > 0 && integerBits(site.args[0].type) !== 32) throw wrongArgument(site, 0, "an int");
      return {
        inputs: [],
        body: { ...ranking(algorithms.ntile, INT), constants: [site.args.length > 0 ? positiveArgument(site, 0) : 1] },
      };
    },
  },
  offsetFunction("lag", -1, "before", "NULL, 1, 2, 3, 4"),
  offsetFunction("lead", 1, "after", "2, 3, 4, 5, NULL"),
  {
    kind: "window",
    names: ["nth_value"],
    arity: [2, 3],
    picksValue: true,
    clauses: ["IGNORE NULLS"],
    doc: {
      syntax: "x, n[, ignoreNulls]",
      summary: "The value of the frame's nth row, from 1.",
      types: "any, constant int → the type of `x`",
      nulls: "NULL if the frame has fewer rows. With IGNORE NULLS only rows with a value count.",
      example: ["nth_value(x, 2) OVER (ORDER BY x)", "NULL, 2, 2, 2, 2"],
    },
    bind: (site) => ({
      inputs: [site.args[0]],
      body: {
        run: algorithms.nthValue,
        constants: [
          positiveArgument(site, 1),
          site.ignoreNulls || (site.args.length > 2 && constantArgument(site, 2, BOOLEAN)),
        ],
        type: site.args[0].type,
        nullable: true,
      },
    }),
  },
];
