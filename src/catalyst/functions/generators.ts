// Functions that give rows. Each stands alone in a SELECT list, or in FROM or LATERAL VIEW.

import { INT, sameType, VOID } from "../../runtime/types.js";
import { nullOf } from "../expressions/build.js";
import { MAX_GROUPING_SETS } from "../limits.js";
import { cast } from "../types/cast.js";
import { constantArgument, typeMismatch, wrongArgument } from "../types/coercion.js";
import type { GeneratorDeclaration } from "./declaration.js";

function exploding(name: string, summary: string, example: readonly [string, string]): GeneratorDeclaration {
  const isOuter = name.endsWith("_outer");
  return {
    kind: "generator",
    names: [name],
    arity: [1, 1],
    doc: {
      syntax: "array",
      summary,
      types: name.startsWith("pos") ? "array → int, the element's type" : "array → the element's type",
      nulls: isOuter ? "One row of NULLs for a NULL or an empty array." : "No row for a NULL or an empty array.",
      example,
    },
    bind(site) {
      const [array] = site.args;
      if (array.type.kind !== "array") throw wrongArgument(site, 0, "an array");
      const position = name.startsWith("pos") ? [{ name: "pos", type: INT, nullable: isOuter }] : [];
      const columns = [...position, { name: "col", type: array.type.element, nullable: true }];
      return { inputs: [array], body: { columns, isOuter } };
    },
  };
}

const STACK: GeneratorDeclaration = {
  kind: "generator",
  names: ["stack"],
  arity: [2, Infinity],
  doc: {
    syntax: "n, x, ...",
    summary: "The values as `n` rows, filled one after another.",
    types: "int, any, ... → a column for each place in a row",
    nulls: "The last row is filled up with NULLs.",
    example: ["stack(2, 1, 2)", "1, 2"],
  },
  bind(site) {
    const [, ...values] = site.args;
    const count = site.args[0].type.kind === "int" ? constantArgument(site, 0, INT) : null;
    if (typeof count !== "number" || count < 1 || count > MAX_GROUPING_SETS)
      throw typeMismatch(site, `needs a constant from 1 to ${MAX_GROUPING_SETS} as argument 1.`);
    const width = Math.ceil(values.length / count);
    const columns = Array.from({ length: width }, (_, at) => {
      const types = values
        .filter((value, index) => index % width === at && value.type.kind !== "void")
        .map(({ type }) => type);
      if (types.some((type) => !sameType(type, types[0])))
        throw typeMismatch(site, `needs values of one type in column ${at + 1}.`);
      return { name: `col${at}`, type: types[0] ?? VOID, nullable: true };
    });
    const rows = Array.from({ length: count }, (_, row) =>
      columns.map(({ type }, at) => cast(site, values[row * width + at] ?? nullOf(type), type)),
    );
    return { inputs: values, body: { columns, rows } };
  },
};

export const GENERATORS: readonly GeneratorDeclaration[] = [
  exploding("explode", "A row for each element, in the column `col`.", ["explode(array(10, 20))", "10, 20"]),
  exploding("explode_outer", "As `explode`, but it keeps a row that has no elements.", [
    "explode_outer(array(10, 20))",
    "10, 20",
  ]),
  exploding("posexplode", "As `explode`, after a column `pos` that counts from 0.", [
    "posexplode(array(10, 20))",
    "0, 10, 1, 20",
  ]),
  exploding("posexplode_outer", "As `posexplode`, but it keeps a row that has no elements.", [
    "posexplode_outer(array(10))",
    "0, 10",
  ]),
  STACK,
];
