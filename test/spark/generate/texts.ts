// Regular expressions, JSON, URLs, formatted numbers and arrays.
import { type Question, stringLiteral, type Table } from "../cases.js";
import type { Random } from "../random.js";
import { expand, type Grammar } from "./grammar.js";
import { randomPattern } from "./patterns.js";

const LETTERS = [..."aaabbcABéÉ11_- ..\n\r\t]ß", "\r\n", "e\u0301"];

function json(random: Random, depth: number): string {
  const items = (): string[] => random.several(0, 3, () => json(random, depth - 1));
  if (depth > 0 && random.chance(0.4)) return `[${items().join(", ")}]`;
  if (depth > 0 && random.chance(0.8))
    return `{${items().map((item) => `"${random.pick(["a", "a", "b", "c d"])}": ${item}`)}}`;
  return random.pick([
    "1",
    "-0",
    "2.50",
    "1e7",
    "12345678901234567890",
    "true",
    "null",
    '"x"',
    "'y\"'",
    '"\\u00e9\\n\\/"',
    '""',
  ]);
}

const damaged = (random: Random, text: string, marks: string): string => {
  const at = random.between(0, text.length);
  return random.chance(0.2) ? text.slice(0, at) + random.pick([...marks, ""]) + text.slice(at + 1) : text;
};

const URL_FORM =
  "{http://;https://;ftp://;//;;mailto:;file:///}{;;user:pw@}{example.com;a_b.org;10.0.0.1;300.1.1.1;[::1];é.fr;host;a-.b;x.1;}" +
  "{;;:80;:x}{;/;/a/b.html;/a%20b;/é}{;?;?p=1&q=2;?q=&p=a=b;?ap=[1]}{;;#;#top}";
const MONEY_FORM = "{;;;-;+;<}{;;$}{1;12;007;123;1,234;12,34;1 2;12345;}{;;.;.5;.25;.125}{;;;;-;>; }";

function table(random: Random): Table {
  const rows = Array.from({ length: 30 }, (_, id) => {
    const cells = [
      random.several(0, 8, () => random.pick(LETTERS)).join(""),
      damaged(random, json(random, 3), '",]}x0'),
      damaged(random, expand(random, {}, URL_FORM), " %[#|"),
      expand(random, {}, MONEY_FORM),
      String(random.between(-3, 3)),
      random.pick([
        String(random.between(-4000, 4000) / 8),
        "1234567.885",
        "-0.004",
        "1.0E15",
        "0.15",
        "NaN",
        "-Infinity",
      ]),
      (random.between(-4_000_000, 4_000_000) / 1000).toFixed(random.between(1, 3)),
    ];
    return [String(id), ...cells.map((cell) => (id > 0 && random.chance(0.05) ? null : cell))];
  });
  const types = {
    id: "int",
    w: "string",
    doc: "string",
    url: "string",
    money: "string",
    n: "int",
    x: "double",
    d: "decimal(9,3)",
  };
  return { table: "t", columns: Object.entries(types), rows };
}

const GRAMMAR: Grammar = {
  root: { leaves: ["$"] },
  step: { leaves: ["{.a;.a;.b;[0];[1];[*];[*];.*}", "[\\'c d\\']"] },
  array: { leaves: ["split(w, '{a;[ .];}')", "array(n, id % 3, NULL, 1)", "array(x, -x, 0D)", "array(d)"] },
  value: {
    leaves: [
      ...Array<string>(2).fill("get_json_object(doc, '{root}{step}{step}')"),
      "get_json_object(doc, '{$;$;$.;a}{step}')",
      "get_json_object(doc, '{root}{step}{step}{step}')",
      "get_json_object(doc, '$')",
      ...Array<string>(2).fill(
        "try_parse_url(url, '{HOST;HOST;PATH;QUERY;REF;PROTOCOL;FILE;AUTHORITY;USERINFO;host}')",
      ),
      "{parse_url;try_parse_url}(url, '{QUERY;QUERY;PATH}', '{p;q;.p}')",
      ...Array<string>(3).fill(
        "try_to_number(money, '{;;S;MI}{;;$}{9;999;000;099;9,999;0G000;99,99}{;.9;.99;D000;.}{;;;S;MI;PR}')",
      ),
      "to_number(money, '{999;9.9.9;,9;9$;$$9;PR9;S9S}')",
      "format_number({x;d;n;float(d)}, {n;0;2;20})",
      "format_number({x;d;n}, '{#,##0.00;#.##;0.0%;$#,###;000;#.0;#,##.# kg;}')",
      "{initcap;reverse;octet_length;len;lcase;ucase;btrim}({w;w;x})",
      "{btrim;locate;position}({w;'a';''}, {w;'ab'})",
      "locate('{a;b.;}', w, n)",
      "substring_index(w, '{a;aa;.;}', n)",
      "translate(w, '{ab;aab;é.;}', '{xy;x;}')",
      "{array_distinct;array_max;array_min;array_size;cardinality;reverse}({array})",
      "{get;try_element_at}({array}, n)",
      "slice({array}, {1;2;-1;-3;-9;9}, abs(n))",
      "array_contains({array}, {n;1.0;'a';w})",
      "array_join({array}, '|'{;, '?';, NULL})",
      "{rint;negative;positive;nullifzero;zeroifnull}({n;x;d})",
      "{try_mod;equal_null;shiftleft;shiftright}({id;d;bigint(id)}, n)",
    ],
  },
};

const PATTERN_FORMS = [
  "w RLIKE @",
  "regexp_count(w, @)",
  "regexp_substr(w, @)",
  "regexp_extract_all(w, @, {0;0;1})",
  "regexp_extract(w, @{;, 0})",
  "regexp_replace(w, @, '{<$0>;;[$1];$01x}'{;;, 3})",
  "split(w, @{;, 2})",
];

function question(random: Random): Question {
  const ansi = random.chance(0.6);
  if (random.chance(0.03))
    return {
      sql: expand(random, {}, "SELECT id, {sinh;cosh;tanh;expm1}(x), asinh(abs(d)), hypot(x, d) FROM t"),
      ansi,
      inexact: true,
    };
  if (random.chance(0.55)) return { sql: expand(random, GRAMMAR, "SELECT id, {value} FROM t"), ansi };
  const form = expand(random, {}, random.pick(PATTERN_FORMS));
  return {
    sql: `SELECT id, w, ${form.replace("@", () => stringLiteral(randomPattern(random)))} FROM t`,
    ansi,
    mayBeRefused: true,
  };
}

export const TEXTS = { tables: (random: Random) => [table(random)], question };
