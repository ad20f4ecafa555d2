import {
  BIGINT,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TINYINT,
  typeName,
} from "../../../runtime/types.js";
import { literal } from "../../expressions/build.js";
import { cast } from "../../types/cast.js";
import { unsupportedInterval } from "../../types/coercion.js";
import { regardlessOf } from "../../types/unevaluated.js";
import type { ScalarDeclaration } from "../declaration.js";

const conversion = (type: DataType, value: string, result: string): ScalarDeclaration => ({
  kind: "scalar",
  names: [type.kind],
  arity: [1, 1],
  doc: {
    syntax: "value",
    summary: `The same as \`CAST(value AS ${typeName(type)})\`.`,
    types: `any → ${typeName(type)}`,
    example: [`${type.kind}(${value})`, result],
  },
  columnName: ([name]) => name,
  bind: (site) => cast(site, site.args[0], type),
});

export const CONVERSIONS: readonly ScalarDeclaration[] = [
  conversion(BOOLEAN, "'yes'", "true"),
  conversion(TINYINT, "'12'", "12"),
  conversion(SMALLINT, "true", "1"),
  conversion(INT, "-1.9", "-1"),
  conversion(BIGINT, "1e10", "10000000000"),
  conversion(FLOAT, "1 / 3", "0.33333334"),
  conversion(DOUBLE, "'1e3'", "1000.0"),
  conversion(decimalType(10, 0), "1.5", "2"),
  conversion(STRING, "1e7", "1.0E7"),
  conversion(DATE, "'2024-3-1'", "2024-03-01"),
  conversion(TIMESTAMP, "'2024-03-01T12:00:00+02:00'", "2024-03-01 10:00:00"),
  {
    kind: "scalar",
    names: ["typeof"],
    arity: [1, 1],
    doc: {
      syntax: "value",
      summary: "The name of the value's type. The value is not evaluated.",
      types: "any → string",
      nulls: "Never NULL.",
      example: ["typeof(1.5 * 2)", "decimal(4,1)"],
    },
    bind: (site) => {
      const { type } = site.args[0];
      if (type.kind === "interval") throw unsupportedInterval(site);
      return regardlessOf(site.args, literal(typeName(type), STRING));
    },
  },
];
