// Text in a format of its own: JSON, URLs and numbers.

import { quoted, SinterError } from "../../../runtime/errors.js";
import { jsonAtPath } from "../../../runtime/functions/json.js";
import { formatGrouped, numberFormat, readNumber } from "../../../runtime/functions/number-text.js";
import { firstMatch } from "../../../runtime/functions/regex/functions.js";
import { concatStrings } from "../../../runtime/functions/strings.js";
import { urlPart, validUrl } from "../../../runtime/functions/url.js";
import { DOUBLE, decimalType, INT, isFloating, isNumeric, MAX_PRECISION, STRING } from "../../../runtime/types.js";
import { call, int, literal, nullOf, when } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { argumentAs, argumentsAs, constantArgument, strictArgument } from "../../types/coercion.js";
import { compare } from "../../types/comparison.js";
import { asDecimalType } from "../../types/decimal.js";
import { regardlessOf } from "../../types/unevaluated.js";
import { checked, lenientIfTry } from "../checked.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";
import { simple } from "./simple.js";

function partOfUrl(site: CallSite): Expression {
  const [given, name, key] = argumentsAs(site, [STRING]);
  const message = "{0} is not a valid URL. Use try_parse_url to get NULL.";
  const url = checked(lenientIfTry(site), "url", STRING, [given], { run: validUrl, code: "INVALID_URL", message });
  const part = call("parse_url", STRING, [url, name], { run: urlPart, returnsNull: true });
  if (!key) return part;
  // Spark takes the key for a regular expression.
  const pieces = [literal("(&|^)", STRING), key, literal("=([^&]*)", STRING)];
  const pattern = call("concat", STRING, pieces, { run: concatStrings, throws: true });
  const value = call("value", STRING, [part, pattern, int(2)], { run: firstMatch, returnsNull: true, throws: true });
  return when(compare("=", name, literal("QUERY", STRING)), value);
}

function numberFromText(site: CallSite): Expression {
  const text = argumentAs(site, 0, STRING);
  const written = constantArgument(site, 1, STRING) as string | null;
  if (written === null) return regardlessOf(site.args, nullOf(decimalType(10, 0)));
  const format = numberFormat(written);
  if (!format || format.precision > MAX_PRECISION)
    throw new SinterError(
      "INVALID_FORMAT",
      `${quoted(written)} is not a format such as 'S$9,999.99', of 1 to 38 digits.`,
      site,
    );
  const type = decimalType(format.precision, format.scale);
  return checked(lenientIfTry({ ...site, mode: "ansi" }), "to_number", type, [text], {
    run: readNumber,
    constants: [format],
    code: "INVALID_FORMAT",
    message: "{0} does not fit the format. Use try_to_number to get NULL.",
  });
}

function numberAsText(site: CallSite): Expression {
  const [{ type }, format] = site.args;
  const value = strictArgument(site, 0, isNumeric(type) ? type : DOUBLE);
  const isPattern = format.type.kind === "string";
  const scale = isFloating(value.type) ? null : asDecimalType(value.type).scale;
  const operation = { run: formatGrouped, constants: [scale], returnsNull: true, throws: isPattern };
  return call("format_number", STRING, [value, isPattern ? format : strictArgument(site, 1, INT)], operation);
}

export const FORMATS: readonly ScalarDeclaration[] = [
  simple({
    names: ["get_json_object"],
    syntax: "json, path",
    summary:
      "What a path of `$`, `.key`, `['key']`, `[0]` and `[*]` leads to: a string as its text, and all else as JSON.",
    nulls: "Also NULL if that is nothing, or if the JSON or the path is not valid.",
    example: ["get_json_object('{\"a\": [5, 6]}', '$.a[1]')", "6"],
    takes: [STRING, STRING],
    gives: STRING,
    run: jsonAtPath,
    returnsNull: true,
  }),
  {
    kind: "scalar",
    names: ["parse_url", "try_parse_url"],
    arity: [2, 3],
    doc: {
      syntax: "url, part[, key]",
      summary:
        "The 'HOST', 'PATH', 'QUERY', 'REF', 'PROTOCOL', 'FILE', 'AUTHORITY' or 'USERINFO', or the value of a key in the query. " +
        "A URL that is not valid is an error in ANSI mode.",
      types: "string, string, string → string",
      nulls: "Also NULL if the URL has no such part.",
      example: ["parse_url('https://example.com/a?p=2', 'QUERY', 'p')", "2"],
    },
    bind: partOfUrl,
  },
  {
    kind: "scalar",
    names: ["to_number", "try_to_number"],
    arity: [2, 2],
    doc: {
      syntax: "text, format",
      summary:
        "Reads a number. In the format, 9 is a digit that may be absent and 0 one that may not. It may also have `,` or G, " +
        "`.` or D, `$`, a sign as S or MI, and PR for angle brackets. Text that does not fit is an error in either mode.",
      types: "string, constant string → decimal",
      example: ["to_number('-$1,234.5', 'S$9,999.99')", "-1234.50"],
    },
    bind: numberFromText,
  },
  {
    kind: "scalar",
    names: ["format_number"],
    arity: [2, 2],
    doc: {
      syntax: "x, decimals",
      summary:
        "As text with commas, rounded half to even. In place of the decimals it takes a pattern such as '$#,##0.0#'.",
      types: "numeric, int or string → string",
      nulls: "Also NULL for negative decimals.",
      example: ["format_number(1234.567, 2)", "1,234.57"],
    },
    bind: numberAsText,
  },
];
