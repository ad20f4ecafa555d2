import { SinterError } from "../../runtime/errors.js";
import { BIGINT, TINYINT } from "../../runtime/types.js";
import { exact, quotientExact, remainderExact } from "../../runtime/values/exact.js";
import { call, literal } from "../expressions/build.js";
import type { GroupingDeclaration } from "./declaration.js";

export const GROUPING_FUNCTIONS: readonly GroupingDeclaration[] = [
  {
    kind: "grouping",
    names: ["grouping"],
    arity: [1, 1],
    doc: {
      syntax: "key",
      summary: "1 in a row of a grouping set that lacks the key, otherwise 0.",
      types: "a grouping key → tinyint",
      nulls: "Never NULL.",
      example: ["grouping(g)", "0, 0, 1"],
    },
    bind(site, { id, keyCount, indexOfKey }) {
      const index = indexOfKey(site.args[0]);
      if (index < 0)
        throw new SinterError("GROUPING_COLUMN_MISMATCH", "The argument of grouping must be a grouping key.", site);
      const bit = literal(exact(1n << BigInt(keyCount - 1 - index)), BIGINT);
      return call("%", TINYINT, [call("div", BIGINT, [id, bit], { run: quotientExact }), literal(2, BIGINT)], {
        run: remainderExact,
      });
    },
  },
  {
    kind: "grouping",
    names: ["grouping_id"],
    arity: [0, Infinity],
    doc: {
      syntax: "[key, ...]",
      summary: "The `grouping` of every key as the bits of one number, the first key's highest.",
      types: "all the grouping keys, or none → bigint",
      nulls: "Never NULL.",
      example: ["grouping_id()", "0, 0, 1"],
    },
    bind(site, { id, keyCount, indexOfKey }) {
      const { args } = site;
      if (args.length === 0 || (args.length === keyCount && args.every((arg, at) => indexOfKey(arg) === at))) return id;
      throw new SinterError(
        "GROUPING_ID_COLUMN_MISMATCH",
        "grouping_id takes no arguments, or all the grouping keys in their order.",
        site,
      );
    },
  },
];
