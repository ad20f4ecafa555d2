import { remember } from "../values/cache.js";
import { widthAt } from "./strings.js";

export const ANY_TEXT = -1;
const ANY_CHARACTER = -2;

/** A pattern as code points and wildcards, or null if its escape character is misplaced. */
export function parseLike(pattern: string, escapeCharacter: string): number[] | null {
  const tokens: number[] = [];
  let isEscaped = false;
  for (const character of pattern) {
    const wildcard = character === "%" ? ANY_TEXT : character === "_" ? ANY_CHARACTER : undefined;
    if (isEscaped && wildcard === undefined && character !== escapeCharacter) return null;
    if (!isEscaped && character === escapeCharacter) isEscaped = true;
    else {
      tokens.push(isEscaped || wildcard === undefined ? (character.codePointAt(0) as number) : wildcard);
      isEscaped = false;
    }
  }
  return isEscaped ? null : tokens;
}

/** A mismatch goes back only to the latest `%`, so the cost is at most the product of the two lengths. */
export function matchesLike(text: string, tokens: readonly number[]): boolean {
  let next = 0;
  let at = 0;
  let retryToken = -1;
  let retryAt = 0;
  while (at < text.length) {
    const token = next < tokens.length ? tokens[next] : undefined;
    if (token === ANY_TEXT) {
      retryToken = ++next;
      retryAt = at;
      if (next === tokens.length) return true;
    } else if (token === ANY_CHARACTER || token === text.codePointAt(at)) {
      at += widthAt(text, at);
      next++;
    } else if (retryToken < 0) return false;
    else {
      retryAt += widthAt(text, retryAt);
      at = retryAt;
      next = retryToken;
    }
  }
  while (next < tokens.length && tokens[next] === ANY_TEXT) next++;
  return next === tokens.length;
}

const PATTERNS = new Map<string, number[] | null>();
const parseKey = (key: string): number[] | null => parseLike(key.slice(1), key[0]);

/** For a pattern that may differ from row to row. `escapeCharacter` is one UTF-16 unit. */
export function like(text: string, pattern: string, escapeCharacter: string): boolean | null {
  const tokens = remember(PATTERNS, escapeCharacter + pattern, parseKey);
  return tokens && matchesLike(text, tokens);
}
