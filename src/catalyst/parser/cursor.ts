import type { ErrorCode } from "../../runtime/codes/catalogue.js";
import { quoted, SinterError } from "../../runtime/errors.js";
import { Span } from "../../runtime/span.js";
import { MAX_NESTING, tooComplex } from "../limits.js";
import { type Token, tokenize } from "./lexer.js";

/** A position in a text's tokens. Keywords are matched in upper case. */
export class Cursor {
  readonly tokens: readonly Token[];
  position = 0;
  /** How many `?` have been read. */
  positionalParameters = 0;
  #nesting = 0;

  constructor(readonly text: string) {
    if (typeof text !== "string")
      throw new SinterError("INVALID_ARGUMENT", `SQL must be a string, not ${typeof text}.`);
    this.tokens = tokenize(text);
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.position++;
    return token;
  }

  sees(key: string, following?: string): boolean {
    return this.peek().key === key && (following === undefined || this.peek(1).key === following);
  }

  /** Moves past one key, or two, if they come next. */
  accept(key: string, following?: string): boolean {
    if (!this.sees(key, following)) return false;
    this.position += following === undefined ? 1 : 2;
    return true;
  }

  expect(key: string): void {
    if (!this.accept(key)) throw this.unexpected(/\w/.test(key) ? key : `'${key}'`);
  }

  expectEnd(): void {
    if (this.peek().kind !== "end") throw this.unexpected("the end");
  }

  seesName(ahead = 0): boolean {
    const { kind } = this.peek(ahead);
    return kind === "word" || kind === "quoted";
  }

  name(): string {
    if (!this.seesName()) throw this.unexpected("a name");
    return this.next().text;
  }

  list<Item>(item: (cursor: Cursor) => Item): Item[] {
    const items = [item(this)];
    while (this.accept(",")) items.push(item(this));
    return items;
  }

  parenthesized<Inner>(inner: (cursor: Cursor) => Inner): Inner {
    this.expect("(");
    const result = this.nested(inner);
    this.expect(")");
    return result;
  }

  /** Every recursion of the grammar goes through here, so that the stack cannot overflow. */
  nested<Inner>(inner: (cursor: Cursor) => Inner): Inner {
    if (++this.#nesting > MAX_NESTING)
      throw tooComplex(`The query is nested more than ${MAX_NESTING} levels deep.`, this.spanOf(this.peek()));
    const result = inner(this);
    this.#nesting--;
    return result;
  }

  spanOf({ start, end }: Token): Span {
    return new Span(this.text, start, end);
  }

  /** From a token to the last one read. */
  spanFrom({ start }: Token): Span {
    return new Span(this.text, start, Math.max(start, this.tokens[this.position - 1]?.end ?? 0));
  }

  unexpected(expected: string): SinterError {
    const token = this.peek();
    const found = token.kind === "end" ? "the end" : quoted(this.text.slice(token.start, token.end));
    return this.invalid("PARSE_SYNTAX_ERROR", `Expected ${expected}, but found ${found}.`);
  }

  unsupported(construct: string, remedy = ""): SinterError {
    return this.invalid("UNSUPPORTED_FEATURE", `sinter does not support ${construct}. ${remedy}`.trim());
  }

  /** An error at the next token. */
  invalid(code: ErrorCode, message: string): SinterError {
    return new SinterError(code, message, { span: this.spanOf(this.peek()) });
  }
}
