import type { ErrorCode } from "../../runtime/codes/catalogue.js";
import { SinterError } from "../../runtime/errors.js";
import { Span } from "../../runtime/span.js";

export interface Token {
  readonly kind: "word" | "quoted" | "string" | "number" | "symbol" | "end";
  /** As written; for a string or a quoted name, what it stands for. */
  readonly text: string;
  /** What the grammar matches: a word in upper case, or a symbol. Empty for other tokens. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

const WORD = /[\p{L}\p{N}\p{M}_]+/uy;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?:bd|[lsyfd])?(?![\p{L}\p{N}_])/iuy;
const SYMBOL = /<=>|>>>|<<|>>|<=|>=|<>|!=|==|!<|!>|\|\||\|>|::|=>|->|[-+*/%=<>!&|^~(),.;:?[\]]/y;
const BLANK = /\s+|--[^\r\n]*/y;
const ESCAPE = /u[\da-fA-F]{4}|U[\da-fA-F]{8}|[01][0-7]{2}|[\s\S]/y;
/** `\%` and `\_` keep their backslash, so that LIKE still sees them as escaped. */
const ESCAPES: Readonly<Record<string, string>> = {
  "0": "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  "%": "\\%",
  _: "\\_",
};

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? text.slice(at, pattern.lastIndex) : undefined;
}

const lexicalError = (code: ErrorCode, message: string, text: string, start: number): SinterError =>
  new SinterError(code, message, { span: new Span(text, start, start + 1) });

function unescaped(sequence: string): string {
  if (sequence.length === 1) return ESCAPES[sequence] ?? sequence;
  const code = sequence.length === 3 ? Number.parseInt(sequence, 8) : Number.parseInt(sequence.slice(1), 16);
  return String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
}

/** A doubled quote stands for the quote. */
function readQuoted(text: string, start: number, isRaw: boolean): Token {
  const open = isRaw ? start + 1 : start;
  const quote = text[open];
  let value = "";
  for (let at = open + 1; at < text.length; at++) {
    if (text[at] === quote && (isRaw || text[at + 1] !== quote)) {
      return { kind: quote === "`" ? "quoted" : "string", text: value, key: "", start, end: at + 1 };
    }
    if (text[at] === "\\" && quote !== "`" && !isRaw) {
      const sequence = matchAt(ESCAPE, text, at + 1) ?? "\\";
      value += unescaped(sequence);
      at += sequence.length;
    } else value += text[text[at] === quote ? at++ : at];
  }
  throw lexicalError("PARSE_SYNTAX_ERROR", `This ${quote} is never closed.`, text, open);
}

/** Comments nest. */
function commentEnd(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const change = text.startsWith("/*", at) ? 1 : text.startsWith("*/", at) ? -1 : 0;
    if (change === 0) continue;
    depth += change;
    if (depth === 0) return at + 2;
    at++;
  }
  throw lexicalError("UNCLOSED_BRACKETED_COMMENT", "This comment is never closed.", text, start);
}

function readToken(text: string, start: number): Token {
  const first = text[start];
  if ("'\"`".includes(first)) return readQuoted(text, start, false);
  if ((first === "r" || first === "R") && (text[start + 1] === "'" || text[start + 1] === '"'))
    return readQuoted(text, start, true);
  const number = first <= "9" ? matchAt(NUMBER, text, start) : undefined;
  if (number) return { kind: "number", text: number, key: "", start, end: start + number.length };
  const word = matchAt(WORD, text, start);
  if (word) return { kind: "word", text: word, key: word.toUpperCase(), start, end: start + word.length };
  const symbol = matchAt(SYMBOL, text, start);
  if (symbol) return { kind: "symbol", text: symbol, key: symbol, start, end: start + symbol.length };
  throw lexicalError(
    "PARSE_SYNTAX_ERROR",
    "This character has no meaning here. Quote a name with backticks, and text with single quotes.",
    text,
    start,
  );
}

/** The last token is the end. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < text.length; ) {
    const blank = matchAt(BLANK, text, at);
    if (blank) at += blank.length;
    else if (text.startsWith("/*", at)) at = commentEnd(text, at);
    else {
      const token = readToken(text, at);
      tokens.push(token);
      at = token.end;
    }
  }
  tokens.push({ kind: "end", text: "", key: "", start: text.length, end: text.length });
  return tokens;
}
