import * as regex from "../../../runtime/functions/regex/functions.js";
import { arrayType, BOOLEAN, INT, STRING } from "../../../runtime/types.js";
import { call } from "../../expressions/build.js";
import { argumentAs, checkConstant, constantArgument, typeMismatch } from "../../types/coercion.js";
import type { ScalarDeclaration } from "../declaration.js";
import { type SimpleFunction, simple } from "./simple.js";

/** Its second argument is a pattern. One that is a constant is checked at once. */
function withPattern(definition: SimpleFunction): ScalarDeclaration {
  const declaration = simple({ ...definition, throws: true });
  return {
    ...declaration,
    bind(site) {
      const bound = declaration.bind(site);
      const isChecked = checkConstant(site, argumentAs(site, 1, STRING), regex.javaPattern);
      if (
        site.name === "regexp_replace" &&
        site.args[3] &&
        ((constantArgument(site, 3, INT) as number | null) ?? 1) < 1
      )
        throw typeMismatch(site, "needs a positive position.");
      // A test that cannot fail lets a file skip the other columns of a row.
      return isChecked && bound.type === BOOLEAN ? call("rlike", BOOLEAN, bound.args, { run: definition.run }) : bound;
    },
  };
}

export const REGULAR_EXPRESSIONS: readonly ScalarDeclaration[] = [
  withPattern({
    names: ["rlike", "regexp", "regexp_like"],
    syntax: "text, pattern",
    summary:
      "Whether a [regular expression](sql.md#regular-expressions) matches anywhere. Also written `text [NOT] RLIKE pattern`.",
    example: ["'sinter' RLIKE '^s.*r$'", "true"],
    takes: [STRING, STRING],
    gives: BOOLEAN,
    columnName: (args, name) => `${name.toUpperCase()}(${args.join(", ")})`,
    run: regex.matchesPattern,
  }),
  withPattern({
    names: ["regexp_extract"],
    syntax: "text, pattern[, group]",
    summary: "A group of the first match: the first by default, or for 0 the whole match. Empty if there is none.",
    example: ["regexp_extract('100-200', '-([0-9]+)')", "200"],
    takes: [STRING, STRING, INT],
    defaults: [1],
    gives: STRING,
    run: regex.extractFirst,
  }),
  withPattern({
    names: ["regexp_extract_all"],
    syntax: "text, pattern[, group]",
    summary: "That group of every match.",
    example: ["regexp_extract_all('100-200', '[0-9]+', 0)", "[100, 200]"],
    takes: [STRING, STRING, INT],
    defaults: [1],
    gives: arrayType(STRING),
    run: regex.extractAll,
  }),
  withPattern({
    names: ["regexp_substr"],
    syntax: "text, pattern",
    summary: "The first match.",
    nulls: "Also NULL if there is none, or if it is empty.",
    example: ["regexp_substr('100-200', '[0-9]+')", "100"],
    takes: [STRING, STRING],
    gives: STRING,
    run: regex.matchedText,
    returnsNull: true,
  }),
  withPattern({
    names: ["regexp_count"],
    syntax: "text, pattern",
    summary: "The number of matches.",
    example: ["regexp_count('100-200', '0')", "4"],
    takes: [STRING, STRING],
    gives: INT,
    run: regex.countMatches,
  }),
  withPattern({
    names: ["regexp_replace"],
    syntax: "text, pattern, replacement[, position]",
    summary: "Replaces every match from a constant position on. In the replacement, `$1` stands for the first group.",
    example: ["regexp_replace('100-200', '([0-9])0+', '$1')", "1-2"],
    takes: [STRING, STRING, STRING, INT],
    defaults: [1],
    gives: STRING,
    run: regex.replaceMatches,
  }),
  withPattern({
    names: ["split"],
    syntax: "text, pattern[, limit]",
    summary: "The parts between matches. With a positive `limit`, the last of so many parts holds the rest.",
    example: ["split('a.b/c', '[./]')", "[a, b, c]"],
    takes: [STRING, STRING, INT],
    defaults: [-1],
    gives: arrayType(STRING),
    run: regex.splitText,
  }),
];
