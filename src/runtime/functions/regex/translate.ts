// From Java's regular expressions to JavaScript's. Both engines backtrack alike, but for the cases refused here.
import { Scanner } from "./scanner.js";
import { sourceOf, VERTICAL_SPACE } from "./sets.js";

export interface JavaPattern {
  /** Has the flag g. */
  readonly expression: RegExp;
  /** How many groups the pattern has. */
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
  /** Where a match has one of Java's groups. Throws if JavaScript might capture other text. */
  readonly placeOf: (group: number) => number;
}

interface Piece {
  readonly source: string;
  /** Whether it can match no text. */
  readonly mayBeEmpty?: boolean;
  /** Whether it may try an empty match before a longer one. Java ends a loop there, and JavaScript goes on. */
  readonly prefersEmpty?: boolean;
}

/** Java 17 lets a mark belong to the letter before it. */
const ENDS_WORD = "_|[\\p{L}\\p{Nd}]\\p{Mn}*";
const boundary = (is: string, isNot: string): string =>
  `(?:(?<=${ENDS_WORD})(?${isNot}[^](?<=${ENDS_WORD}))|(?<!${ENDS_WORD})(?${is}[^](?<=${ENDS_WORD})))`;

/** For `.`, `^`, `$` and the escapes that match a place. */
function special(token: string, flags: string): string {
  const isUnix = flags.includes("d");
  const breaks = isUnix ? "\\n" : "\\n\\r\\x85\\u2028\\u2029";
  const outsidePair = isUnix ? "" : "(?<!\\r(?=\\n))";
  const byLine = flags.includes("m") && token.length === 1;
  if (token === ".") return flags.includes("s") ? "[^]" : `[^${breaks}]`;
  if (token === "\\R") return `(?:\\r\\n|[${VERTICAL_SPACE}])`;
  if (/b/i.test(token)) return token === "\\b" ? boundary("=", "!") : boundary("!", "=");
  if (/[\^A]/.test(token)) return byLine ? `(?<![^${breaks}])(?!$)${outsidePair}` : "^";
  if (token === "\\z") return "$";
  return (byLine ? `(?![^${breaks}])` : `(?=(?:${isUnix ? "" : "\\r\\n|"}[${breaks}])?$)`) + outsidePair;
}

/**
 * Groups are named in the source: `gN` for Java's, and `aN` for those that make a piece atomic. `translate` numbers
 * them at the end.
 */
class Translator extends Scanner {
  groupCount = 0;
  readonly groupNames = new Map<string, number>();
  /** The groups that JavaScript may reset, or match backwards. */
  readonly #unsure = new Set<number>();
  /** The groups that Java leaves set when it backtracks over them. */
  readonly #sticky = new Set<number>();
  readonly referenced: number[] = [];
  /** The groups that have certainly matched by now. */
  readonly #matched: number[] = [];
  #atomicCount = 0;
  #isBehind = false;

  /** Whether both engines give a group the same text. To be asked once the whole pattern is read. */
  isSure(group: number): boolean {
    return !this.#unsure.has(group) && (!this.#sticky.has(group) || this.#matched.includes(group));
  }

  alternatives(): Piece {
    const known = this.#matched.length;
    const options = [this.#sequence()];
    while (this.take(/^\|/)) {
      this.#matched.length = known;
      options.push(this.#sequence());
      this.#matched.length = known;
    }
    return {
      source: options.map(({ source }) => source).join("|"),
      mayBeEmpty: options.some(({ mayBeEmpty }) => mayBeEmpty),
      prefersEmpty: options.some((option, at) => option.prefersEmpty || (option.mayBeEmpty && at < options.length - 1)),
    };
  }

  #sequence(): Piece {
    const pieces: Piece[] = [];
    while (!this.take(/^(?=[|)]|$)/)) pieces.push(this.#repeated());
    const mayBeEmpty = pieces.every((piece) => piece.mayBeEmpty);
    const prefersEmpty = mayBeEmpty && pieces.some((piece) => piece.prefersEmpty);
    return { source: pieces.map(({ source }) => source).join(""), mayBeEmpty, prefersEmpty };
  }

  #repeated(): Piece {
    const [before, known] = [this.groupCount, this.#matched.length];
    const piece = this.#atom();
    const [, count, least = count === "+" ? 1 : 0, most, mode] = this.take(/^([*+?]|{(\d+)(,\d*)?})([?+]?)/) ?? [];
    if (!count) return piece;
    const isOptional = count === "?";
    if (!isOptional && (piece.prefersEmpty || (piece.mayBeEmpty && +least > 1)))
      throw this.unsupported("a loop that an empty match may end early");
    if (mode === "+") this.#note(this.#sticky, before);
    if (!isOptional) this.#note(this.#unsure, before, (group) => piece.mayBeEmpty || !this.#matched.includes(group));
    if (Number(most?.slice(1) || Infinity) < +least) throw this.invalid("a count runs backwards");
    if (+least === 0) this.#matched.length = known;
    // JavaScript's ? would refuse an empty match.
    const choice = mode === "?" ? `(?:|${piece.source})` : `(?:${piece.source}|)`;
    const source = isOptional ? choice : `(?:${piece.source})${count}${mode === "?" ? mode : ""}`;
    const mayBeEmpty = piece.mayBeEmpty || +least === 0;
    if (mode === "+") return { source: this.#atomic(source), mayBeEmpty };
    return { source, mayBeEmpty, prefersEmpty: mayBeEmpty && (mode === "?" || piece.prefersEmpty) };
  }

  /** Adds those groups after the first `before` that pass the test. */
  #note(groups: Set<number>, before: number, test = (_: number): boolean => true): void {
    for (let group = before + 1; group <= this.groupCount; group++) if (test(group)) groups.add(group);
  }

  /** JavaScript has no atomic groups. A lookahead never backtracks, and a reference to it then takes its text. */
  #atomic(source: string): string {
    if (this.#isBehind) throw this.unsupported("something atomic in a lookbehind");
    return `(?=(?<a${++this.#atomicCount}>${source}))\\k<a${this.#atomicCount}>`;
  }

  #atom(): Piece {
    if (this.take(/^\(/)) return this.nested(() => this.#group());
    if (this.take(/^[*+?{]/)) throw this.invalid("a quantifier has nothing to repeat");
    const [token] = this.take(/^(?:[.^$]|\\[RAZzB]|\\b(?!{g))/) ?? [];
    if (token) return { source: special(token, this.flags), mayBeEmpty: !/[.R]/.test(token) };
    const [, digits, name] = this.take(/^\\(?:([1-9]\d*)|k<(\w+)>)/) ?? [];
    if (!digits && !name) return { source: sourceOf(this.characters()) };
    const group = digits ? Number(digits) : (this.groupNames.get(name) ?? 0);
    // Where the group has not matched, Java fails and JavaScript matches nothing.
    if (!this.#matched.includes(group) || this.flags.includes("i") || this.#isBehind)
      throw this.unsupported("a back reference that is under (?i), or to a group that may not have matched");
    this.referenced.push(group);
    return { source: `\\k<g${group}>`, mayBeEmpty: true };
  }

  /** After the parenthesis that opens it. */
  #group(): Piece {
    const outer = [this.flags, this.#isBehind, this.groupCount] as const;
    const [, look, name, on = "", off = "", end] =
      this.take(/^\?(?:(>|<?[=!])|<([a-zA-Z][a-zA-Z\d]*)>|([a-zA-Z]*)(?:-([a-zA-Z]*))?([:)]))/) ?? [];
    if (/[^idmsux]/.test(on + off))
      throw /[Uc]/.test(on + off) ? this.unsupported("the flag U or c") : this.invalid("a flag is unknown");
    this.flags = [...(this.flags + on)].filter((flag) => !off.includes(flag)).join("");
    if (end === ")" && this.take(/^[*+?]/)) throw this.invalid("a quantifier has nothing to repeat");
    if (end === ")") return { source: "", mayBeEmpty: true };
    const group = look || end ? 0 : ++this.groupCount;
    if (name && this.groupNames.has(name)) throw this.invalid("two groups have one name");
    if (name) this.groupNames.set(name, group);
    if (look && look !== ">") this.#isBehind = look[0] === "<";
    const inner = this.alternatives();
    if (!this.take(/^\)/)) throw this.invalid("a group is not closed");
    [this.flags, this.#isBehind] = outer;
    if (group) this.#matched.push(group);
    if (!look) return { ...inner, source: `(?${group ? `<g${group}>` : ":"}${inner.source})` };
    this.#note(/^[>=]/.test(look) ? this.#sticky : this.#unsure, outer[2]);
    if (look === ">") return { source: this.#atomic(inner.source), mayBeEmpty: inner.mayBeEmpty };
    return { source: `(?${look}${inner.source})`, mayBeEmpty: true };
  }
}

const OPENS_GROUP = /\?<(\w+)>/g;

/** Throws if the pattern is not valid, or if JavaScript might match other text than Java. */
export function translate(pattern: string): JavaPattern {
  const translator = new Translator(pattern);
  const named = translator.alternatives().source;
  if (translator.take(/^\)/)) throw translator.invalid("a parenthesis closes nothing");
  const names = ["", ...Array.from(named.matchAll(OPENS_GROUP), ([, name]) => name)];
  const source = named
    .replace(OPENS_GROUP, "")
    .replace(/\\k<(\w+)>/g, (_, name: string) => `(?:\\${names.indexOf(name)})`);
  const placeOf = (group: number): number => {
    if (translator.isSure(group)) return group && names.indexOf(`g${group}`);
    throw translator.unsupported(`group ${group} in a loop, a lookaround or something atomic that may skip it`);
  };
  translator.referenced.forEach(placeOf);
  try {
    const expression = new RegExp(source, "gu");
    // An engine finds out only now whether it is too large.
    expression.test("");
    return { expression, groupCount: translator.groupCount, groupNames: translator.groupNames, placeOf };
  } catch {
    throw translator.unsupported("an unknown property or character, or too many parts");
  }
}
