import { concatArrays, reverseArray } from "../../../runtime/functions/arrays.js";
import * as strings from "../../../runtime/functions/strings.js";
import { arrayType, BOOLEAN, INT, STRING } from "../../../runtime/types.js";
import { call, int, literal } from "../../expressions/build.js";
import type { Expression, RuntimeFunction } from "../../expressions/expression.js";
import { cast } from "../../types/cast.js";
import { argumentAs, argumentsAs, unify } from "../../types/coercion.js";
import { checked } from "../checked.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";
import { simple, withDefaults } from "./simple.js";

function concatenate(site: CallSite): Expression {
  if (site.args.length === 0) return literal("", STRING);
  if (site.args.every(({ type }) => type.kind === "array")) {
    const arrays = unify(site, site.args);
    return call("concat", arrays[0].type, arrays, { run: concatArrays, throws: true });
  }
  return call("concat", STRING, argumentsAs(site, [STRING]), { run: strings.concatStrings, throws: true });
}

function join(site: CallSite): Expression {
  const args = site.args.map((arg, at) =>
    at > 0 && arg.type.kind === "array" ? cast(site, arg, arrayType(STRING)) : argumentAs(site, at, STRING),
  );
  const operation = { run: strings.joinStrings, acceptsNull: true, returnsNull: args[0].nullable, throws: true };
  return call("concat_ws", STRING, args, operation);
}

function position(site: CallSite): Expression {
  const [text, part, start = int(1), occurrence] = argumentsAs(site, [STRING, STRING, INT]);
  if (!occurrence) return call("instr", INT, [text, part, start, int(1)], { run: strings.positionOf });
  return checked(site, "instr", INT, [text, part, start, occurrence], {
    run: strings.positionOf,
    always: true,
    code: "INVALID_PARAMETER_VALUE",
    message: "The occurrence must be positive, but is {3}.",
  });
}

const search = (name: string, where: string, run: RuntimeFunction, part: string): ScalarDeclaration =>
  simple({
    names: [name],
    syntax: "text, part",
    summary: `Whether \`part\` occurs ${where}.`,
    example: [`${name}('sinter', '${part}')`, "true"],
    takes: [STRING, STRING],
    gives: BOOLEAN,
    run,
  });

const padding = (name: string, side: "left" | "right", result: string): ScalarDeclaration =>
  simple({
    names: [name],
    syntax: "text, length[, filler]",
    summary: `Fills the text on the ${side} up to \`length\`, with spaces unless told otherwise. Longer text is cut.`,
    example: [`${name}('7', 3, '0')`, result],
    takes: [STRING, INT, STRING],
    defaults: [" "],
    gives: STRING,
    run: strings.pad,
    constants: [side === "left"],
    throws: true,
  });

const trimming = (name: string, ends: "BOTH" | "LEADING" | "TRAILING", result: string): ScalarDeclaration => ({
  kind: "scalar",
  names: [name],
  arity: [1, 2],
  doc: {
    syntax: "[characters, ]text",
    summary: `Removes spaces, or any of the given characters. Also written \`trim(${ends} characters FROM text)\`.`,
    types: "string, string → string",
    example: [`${name}('x', 'xxaxx')`, result],
  },
  columnName: ([first, text]) => (text === undefined ? `${name}(${first})` : `TRIM(${ends} ${first} FROM ${text})`),
  bind: (site) => {
    const [text, characters = literal(" ", STRING)] = argumentsAs(site, [STRING]).reverse();
    const constants = [ends !== "TRAILING", ends !== "LEADING"];
    const keepsSpelling = ends === "BOTH";
    return call(name, STRING, [text, characters], { run: strings.trimCharacters, constants, keepsSpelling });
  },
});

export const STRINGS: readonly ScalarDeclaration[] = [
  {
    kind: "scalar",
    names: ["concat"],
    arity: [0, Infinity],
    doc: {
      syntax: "a, ...",
      summary: "Joins strings, or arrays. Also written `a || b`.",
      types: "string, ... → string",
      example: ["concat('Q', 1)", "Q1"],
    },
    bind: concatenate,
  },
  {
    kind: "scalar",
    names: ["concat_ws"],
    arity: [1, Infinity],
    doc: {
      syntax: "separator, a, ...",
      summary: "Joins strings, and the elements of arrays, with a separator.",
      types: "string, string or array, ... → string",
      nulls: "Skips NULL. NULL if the separator is.",
      example: ["concat_ws('-', 'a', NULL, array(1, 2))", "a-1-2"],
    },
    bind: join,
  },
  simple({
    names: ["length", "len", "char_length", "character_length"],
    syntax: "text",
    summary: "The number of code points.",
    example: ["length('día')", "3"],
    takes: [STRING],
    gives: INT,
    run: strings.characterCount,
  }),
  simple({
    names: ["lower", "lcase"],
    syntax: "text",
    summary: "In lower case.",
    example: ["lower('ÉA')", "éa"],
    takes: [STRING],
    gives: STRING,
    run: strings.lower,
  }),
  simple({
    names: ["upper", "ucase"],
    syntax: "text",
    summary: "In upper case.",
    example: ["upper('éa')", "ÉA"],
    takes: [STRING],
    gives: STRING,
    run: strings.upper,
  }),
  simple({
    names: ["octet_length"],
    syntax: "text",
    summary: "The number of bytes in UTF-8.",
    example: ["octet_length('día')", "4"],
    takes: [STRING],
    gives: INT,
    run: strings.byteCount,
  }),
  simple({
    names: ["initcap"],
    syntax: "text",
    summary: "With a capital at the start and after each space, and otherwise in lower case.",
    example: ["initcap('new YORK')", "New York"],
    takes: [STRING],
    gives: STRING,
    run: strings.capitalized,
  }),
  {
    kind: "scalar",
    names: ["reverse"],
    arity: [1, 1],
    doc: {
      syntax: "text",
      summary: "Reverses a string, or an array.",
      types: "string or array → the same type",
      example: ["reverse('abc')", "cba"],
    },
    bind: (site) =>
      site.args[0].type.kind === "array"
        ? call("reverse", site.args[0].type, site.args, { run: reverseArray })
        : call("reverse", STRING, argumentsAs(site, [STRING]), { run: strings.reverseText }),
  },
  simple({
    names: ["locate", "position"],
    syntax: "part, text[, start]",
    summary: "The position of `part`, from 1, or 0 if it does not occur. Also written `position(part IN text)`.",
    nulls: "0 if `start` is NULL, and otherwise NULL if an argument is.",
    example: ["locate('n', 'sinter')", "3"],
    takes: [STRING, STRING, INT],
    defaults: [1],
    gives: INT,
    run: strings.locate,
    acceptsNull: true,
    returnsNull: true,
  }),
  simple({
    names: ["substring_index"],
    syntax: "text, delimiter, count",
    summary: "What comes before so many delimiters, or for a negative count after so many from the end.",
    example: ["substring_index('a.b.c', '.', 2)", "a.b"],
    takes: [STRING, STRING, INT],
    gives: STRING,
    run: strings.substringIndex,
  }),
  simple({
    names: ["translate"],
    syntax: "text, from, to",
    summary: "Replaces each character of `from` with the one at its place in `to`, or removes it if there is none.",
    example: ["translate('1.234,5', ',.', '.')", "1234.5"],
    takes: [STRING, STRING, STRING],
    gives: STRING,
    run: strings.translateText,
  }),
  search("contains", "anywhere in the text", strings.containsText, "int"),
  search("startswith", "at the start of the text", strings.startsWith, "sin"),
  search("endswith", "at the end of the text", strings.endsWith, "ter"),
  {
    kind: "scalar",
    names: ["instr"],
    arity: [2, 4],
    doc: {
      syntax: "text, part[, start[, occurrence]]",
      summary: "The position of `part`, from 1, or 0 if it does not occur. A negative `start` searches backwards.",
      types: "string, string, int, int → int",
      example: ["instr('sinter', 'n')", "3"],
    },
    bind: position,
  },
  simple({
    names: ["substring", "substr"],
    syntax: "text, start[, length]",
    summary: "A part of the text. `start` counts from 1, or from the end if negative.",
    example: ["substring('sinter' FROM 2 FOR 3)", "int"],
    takes: [STRING, INT, INT],
    defaults: [2 ** 31 - 1],
    gives: STRING,
    run: strings.substring,
  }),
  {
    kind: "scalar",
    names: ["left"],
    arity: [2, 2],
    doc: {
      syntax: "text, length",
      summary: "The first characters.",
      types: "string, int → string",
      example: ["left('sinter', 3)", "sin"],
    },
    bind: (site) => {
      const [text, length] = argumentsAs(site, [STRING, INT]);
      return call("substring", STRING, [text, int(1), length], { run: strings.substring });
    },
  },
  simple({
    names: ["right"],
    syntax: "text, length",
    summary: "The last characters.",
    example: ["right('sinter', 3)", "ter"],
    takes: [STRING, INT],
    gives: STRING,
    run: strings.rightPart,
  }),
  padding("lpad", "left", "007"),
  padding("rpad", "right", "700"),
  trimming("trim", "BOTH", "a"),
  trimming("ltrim", "LEADING", "axx"),
  trimming("rtrim", "TRAILING", "xxa"),
  simple({
    names: ["btrim"],
    syntax: "text[, characters]",
    summary: "As `trim`, with the text first.",
    example: ["btrim('xxaxx', 'x')", "a"],
    takes: [STRING, STRING],
    defaults: [" "],
    gives: STRING,
    columnName: withDefaults(0, []),
    run: strings.trimCharacters,
    constants: [true, true],
  }),
  simple({
    names: ["replace"],
    syntax: "text, search[, replacement]",
    summary: "Replaces every occurrence, or removes it.",
    example: ["replace('a-b-c', '-', '+')", "a+b+c"],
    takes: [STRING, STRING, STRING],
    defaults: [""],
    gives: STRING,
    run: strings.replaceText,
    throws: true,
  }),
  {
    kind: "scalar",
    names: ["split_part"],
    arity: [3, 3],
    doc: {
      syntax: "text, delimiter, index",
      summary:
        "One of the parts between delimiters, counted from 1, or from the end if negative. Empty if there is none.",
      types: "string, string, int → string",
      example: ["split_part('a.b.c', '.', -1)", "c"],
    },
    bind: (site) =>
      checked(site, "split_part", STRING, argumentsAs(site, [STRING, STRING, INT]), {
        run: strings.splitPart,
        always: true,
        code: "INVALID_INDEX_OF_ZERO",
        message: "Parts are counted from 1, or from -1 at the end, so the index cannot be 0.",
      }),
  },
];
