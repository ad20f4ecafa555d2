import { SinterError } from "../../../runtime/errors.js";
import { ANY_TEXT, like, matchesLike, parseLike } from "../../../runtime/functions/like.js";
import { containsText, endsWith, lower, startsWith } from "../../../runtime/functions/strings.js";
import { BOOLEAN, STRING } from "../../../runtime/types.js";
import { call, literal } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { constantValue, foldNode } from "../../expressions/fold.js";
import { argumentAs } from "../../types/coercion.js";
import { compare } from "../../types/comparison.js";
import { checked } from "../checked.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";

function escapeCharacter(site: CallSite): string {
  const character = site.args.length < 3 ? "\\" : constantValue(site.args[2]);
  if (typeof character === "string" && character.length === 1) return character;
  throw new SinterError("INVALID_ESCAPE_CHAR", "The escape character must be a constant of one character.", site);
}

/** Plain text with `%` only at its ends is left to the engine's own string search. */
function matchConstant(text: Expression, tokens: readonly number[]): Expression {
  const opens = tokens[0] === ANY_TEXT;
  const rest = tokens.slice(opens ? 1 : 0);
  const closes = rest.at(-1) === ANY_TEXT;
  const middle = closes ? rest.slice(0, -1) : rest;
  if (middle.some((token) => token < 0))
    return call("like", BOOLEAN, [text], { run: matchesLike, constants: [tokens] });
  const part = literal(middle.map((token) => String.fromCodePoint(token)).join(""), STRING);
  if (!opens && !closes) return compare("=", text, part);
  const run = opens && closes ? containsText : opens ? endsWith : startsWith;
  return call(opens && closes ? "contains" : opens ? "endswith" : "startswith", BOOLEAN, [text, part], { run });
}

function match(site: CallSite, normalize: (text: Expression) => Expression): Expression {
  const character = escapeCharacter(site);
  const [text, pattern] = [0, 1].map((at) => normalize(argumentAs(site, at, STRING)));
  const tokens = pattern.kind === "literal" && typeof pattern.value === "string" && parseLike(pattern.value, character);
  if (tokens) return matchConstant(text, tokens);
  return checked(site, "like", BOOLEAN, [text, pattern], {
    run: like,
    constants: [character],
    always: true,
    code: "INVALID_FORMAT",
    message: "In the pattern {1}, the escape character must come before %, _ or itself.",
  });
}

export const LIKE: readonly ScalarDeclaration[] = [
  {
    kind: "scalar",
    names: ["like"],
    arity: [2, 3],
    doc: {
      syntax: "text [NOT] LIKE pattern [ESCAPE character]",
      summary: "Whether the whole text fits. `%` stands for any text, `_` for one character, and `\\` escapes them.",
      types: "string, string → boolean",
      example: ["'sinter' LIKE 's_n%'", "true"],
    },
    columnName: ([text, pattern]) => `${text} LIKE ${pattern}`,
    bind: (site) => match(site, (text) => text),
  },
  {
    kind: "scalar",
    names: ["ilike"],
    arity: [2, 3],
    doc: {
      syntax: "text [NOT] ILIKE pattern [ESCAPE character]",
      summary: "LIKE, with both sides in lower case.",
      types: "string, string → boolean",
      example: ["'Sinter' ILIKE 's%R'", "true"],
    },
    columnName: ([text, pattern]) => `ilike(${text}, ${pattern})`,
    bind: (site) => match(site, (text) => foldNode(call("lower", STRING, [text], { run: lower }))),
  },
];
