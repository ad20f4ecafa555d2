import { printable } from "./errors.js";

const EXCERPT_MARGIN = 60;

/** A stretch of a source text: a query, or the code of a user's aggregate. */
export class Span {
  constructor(
    readonly text: string,
    readonly start: number,
    readonly end: number,
  ) {}

  get line(): number {
    return this.text.slice(0, this.start).split("\n").length;
  }

  get column(): number {
    return this.start - this.text.slice(0, this.start).lastIndexOf("\n");
  }

  /** The place, and the line with carets under the stretch. */
  toString(): string {
    const { text, start, end, line, column } = this;
    const shown = (part: string): string => printable(part.replace(/[\t\r]/g, " "));
    const before = text.slice(start - column + 1, start);
    const rest = text.slice(start, start + 2 * EXCERPT_MARGIN).split("\n")[0];
    const lead = shown(before.length > EXCERPT_MARGIN ? `…${before.slice(-EXCERPT_MARGIN)}` : before);
    const carets = "^".repeat(Math.max(1, shown(rest.slice(0, end - start)).length));
    return `line ${line}, column ${column}:\n  ${lead}${shown(rest)}\n  ${" ".repeat(lead.length)}${carets}`;
  }
}
