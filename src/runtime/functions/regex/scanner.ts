// The characters of a Java pattern, and the parts of its syntax that stand for one character of the text.
import { quoted, SinterError } from "../../errors.js";
import {
  type CharacterSet,
  escaped,
  inAnyCase,
  intersection,
  negated,
  propertySet,
  SHORTHANDS,
  union,
} from "./sets.js";

const LONGEST_PATTERN = 100_000;
const MAX_NESTING = 200;
const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, r: 13, f: 12, a: 7, e: 27 };

const codeOf = (character: string): number => character.codePointAt(0) as number;

export class Scanner {
  /** The letters of the flags that are on. */
  flags = "";
  #rest: string;
  #nesting = 0;

  constructor(private readonly pattern: string) {
    if (pattern.length > LONGEST_PATTERN) throw this.unsupported(`more than ${LONGEST_PATTERN} characters`);
    const literally = (text: string): string => Array.from(text, (one) => `\\x{${codeOf(one).toString(16)}}`).join("");
    this.#rest = pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, text?: string) =>
      text === undefined ? whole : literally(text),
    );
  }

  invalid(reason: string): SinterError {
    return new SinterError("INVALID_PARAMETER_VALUE", `The pattern ${quoted(this.pattern)} is not valid: ${reason}.`);
  }

  unsupported(part: string): SinterError {
    return new SinterError(
      "UNSUPPORTED_FEATURE",
      `The pattern ${quoted(this.pattern)} is not supported: it has ${part}.`,
    );
  }

  /** Moves past what an anchored expression matches, if it does. */
  take(expected: RegExp): string[] | null {
    if (this.flags.includes("x")) this.#rest = this.#rest.replace(/^(?:[ \t-\r]|#.*)+/, "");
    const match = expected.exec(this.#rest);
    if (match) this.#rest = this.#rest.slice(match[0].length);
    return match;
  }

  nested<Inner>(read: () => Inner): Inner {
    if (++this.#nesting > MAX_NESTING) throw this.unsupported(`more than ${MAX_NESTING} levels`);
    const inner = read();
    this.#nesting--;
    return inner;
  }

  /** A class, an escape or a plain character. */
  characters(isInClass = false): CharacterSet {
    if (this.take(/^\[/)) return this.nested(() => this.#class());
    const [, letter, long, short] = this.take(/^\\([dwshv]|p(?={(.*?)}|(.)))(?:(?<=p)(?:{.*?}|.))?/i) ?? [];
    if (letter) {
      const set = SHORTHANDS[letter.toLowerCase()] ?? propertySet(long ?? short, this.flags.includes("i"));
      if (!set) throw this.unsupported(`the property ${quoted(long ?? short)}`);
      return letter < "a" ? negated(set) : set;
    }
    const low = this.#character();
    const high = isInClass && this.take(/^-(?![[\]])/) ? this.#character() : low;
    if (high < low) throw this.invalid("a range runs backwards");
    const others = this.flags.includes("i") ? inAnyCase(low, high, this.flags.includes("u")) : "";
    return `${escaped(low)}-${escaped(high)}${others}`;
  }

  #character(): number {
    const [, hex] =
      this.take(/^\\(x[\da-fA-F]{2}|x{[\da-fA-F]+}|u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|u[\da-fA-F]{4})/) ?? [];
    if (hex) {
      const [code, second] = (hex.match(/[\da-f]+/gi) as string[]).map((digits) => Number.parseInt(digits, 16));
      return second ? codeOf(String.fromCharCode(code, second)) : code;
    }
    const [, octal, control, letter, plain] =
      this.take(/^(?:\\0([0-3]?[0-7]{1,2})|\\c(.)|\\([a-zA-Z\d])|(?:\\|(?!\\))(.))/su) ?? [];
    if (octal) return Number.parseInt(octal, 8);
    if (control || plain) return control ? codeOf(control) ^ 64 : codeOf(plain);
    if (CONTROLS[letter]) return CONTROLS[letter];
    if (/[GNX]/.test(letter)) throw this.unsupported(`\\${letter}`);
    throw this.invalid(letter ? `\\${letter} has no meaning there` : "it ends too soon");
  }

  /** After the bracket that opens it. */
  #class(): CharacterSet {
    const isNegated = this.take(/^\^/);
    const operands: CharacterSet[][] = [[]];
    do {
      if (this.take(/^&&/)) operands.push([]);
      else operands[operands.length - 1].push(this.characters(true));
    } while (!this.take(/^]/));
    if (operands.some((sets) => sets.length === 0)) throw this.unsupported("&& without an operand");
    const set = operands.map(union).reduce(intersection);
    return isNegated ? negated(set) : set;
  }
}
