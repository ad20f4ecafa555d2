// `get_json_object`. JSON.parse would lose the digits of long integers and the first of two equal keys, which Spark
// keeps.
import { SinterError } from "../errors.js";
import { remember } from "../values/cache.js";
import { formatDouble } from "../values/format-number.js";

/** A scalar is its text as it is written. An object's items are its keys and values in turn. */
type Json = string | { readonly isArray: boolean; readonly items: readonly Json[] };

/** Spark's own limit. */
const MAX_DEPTH = 1000;

/** Like Spark, it takes strings in single quotes, and control characters in strings. */
const TOKEN =
  /[ \t\n\r]*([[\]{},:]|(["'])(?:(?!\2)[^\\]|\\(?:["'\\/bfnrt]|u[\da-fA-F]{4}))*\2|(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.]))/y;

const isString = (json: Json | undefined): json is string => typeof json === "string" && /^["']/.test(json);

/** The first value in the text. Undefined if that is not valid. */
function parseJson(text: string): Json | undefined {
  TOKEN.lastIndex = 0;
  const next = (): string | undefined => TOKEN.exec(text)?.[1];
  const value = (token: string | undefined, depth: number): Json | undefined => {
    if (token !== "[" && token !== "{") return token && "]},:".includes(token) ? undefined : token;
    const isArray = token === "[";
    const items: Json[] = [];
    for (let first = next(); first !== (isArray ? "]" : "}"); first = next()) {
      if (items.length > 0) first = first === "," ? next() : undefined;
      if (!isArray) {
        if (!isString(first) || next() !== ":") return undefined;
        items.push(first);
        first = next();
      }
      const item = depth < MAX_DEPTH ? value(first, depth + 1) : undefined;
      if (!item) return undefined;
      items.push(item);
    }
    return { isArray, items };
  };
  try {
    const first = next();
    // Only space may follow a number that stands alone.
    return /^[\d-]/.test(first ?? "") && /\S/.test(text[TOKEN.lastIndex] ?? "") ? undefined : value(first, 0);
  } catch (cause) {
    throw new SinterError("LIMIT_EXCEEDED", "A string in a JSON text is too long.", { cause });
  }
}

const unquoted = (token: string): string =>
  token.slice(1, -1).replace(/\\(u.{4}|.)/g, (whole, rest) => (rest === "'" ? rest : JSON.parse(`"${whole}"`)));

/** Without spaces, and with each fraction as a double prints. */
function printJson(json: Json): string {
  if (typeof json !== "string") {
    const items = json.items.map(printJson);
    return json.isArray ? `[${items}]` : `{${items.map((item, at) => (at % 2 ? ":" : at ? "," : "") + item).join("")}}`;
  }
  if (isString(json))
    return JSON.stringify(unquoted(json)).replace(/\\(?:u(.{4})|.)/g, (whole, hex) =>
      hex ? `\\u${hex.toUpperCase()}` : whole,
    );
  if (!/\d[.e]/i.test(json)) return json === "-0" ? "0" : json;
  // A number that overflows prints as Infinity, which gets quotes.
  return formatDouble(Number(json)).replace(/.*y$/, '"$&"');
}

/** A key, an index, or null for `[*]`. */
type Step = string | number | null;

/** Null if it is no path, or one that matches nothing. */
function parsePath(path: string): Step[] | null {
  const matches = [...path.slice(1).matchAll(/\.(?!\*)\s*([^.[]+)|\['(?!\*')([^']+)']|\[(\d+)]|(\[\*])|./gs)];
  const steps = matches.map(([, name, key = name, index, all]) => key ?? (all ? null : index && Number(index)));
  return path[0] === "$" && steps.every((step) => step !== undefined) ? (steps as Step[]) : null;
}

/** Raw gives a string without its quotes. Flat gives an array's elements in its place. */
type Style = "raw" | "quoted" | "flat";

/** Adds the texts of what the path leads to, and says whether it found any. The cases are those of Hive. */
function select(json: Json, path: readonly Step[], style: Style, found: string[]): boolean {
  const [step, ...rest] = path;
  const { isArray, items = [] } = typeof json === "string" ? ({} as Partial<Exclude<Json, string>>) : json;
  const countIn = (steps: readonly Step[], inner: Style, texts: string[]): number =>
    items.filter((item) => select(item, steps, inner, texts)).length;
  if (step === undefined) {
    if (isArray && style === "flat") return countIn(path, style, found) > 0;
    found.push(style === "raw" && isString(json) ? unquoted(json) : printJson(json));
    return true;
  }
  if (typeof step === "string") {
    const isMatch = (item: Json, at: number): boolean =>
      at % 2 === 1 && item !== "null" && unquoted(items[at - 1] as string) === step;
    return !isArray && items.some((item, at) => isMatch(item, at) && select(item, rest, style, found));
  }
  if (!isArray) return false;
  if (step !== null)
    return step < items.length && select(items[step], rest, rest[0] === null ? "quoted" : style, found);
  const texts: string[] = [];
  const isDouble = rest[0] === null;
  const count = countIn(rest.slice(+isDouble), isDouble || style === "flat" ? "flat" : "quoted", texts);
  if (isDouble || style === "quoted" || count > 1) found.push(`[${texts}]`);
  else if (count === 1) found.push(`${texts}`);
  return count > 0;
}

const PATHS = /* @__PURE__ */ new Map<string, Step[] | null>();

/** Null if the text or the path is not valid, or if the path leads to nothing. */
export function jsonAtPath(text: string, path: string): string | null {
  const steps = remember(PATHS, path, parsePath);
  const json = steps && parseJson(text);
  const found: string[] = [];
  return json && select(json, steps, "raw", found) ? found.join(" ") : null;
}
