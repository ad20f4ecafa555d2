// Positions and lengths count code points, from 1, as in Spark. Offsets count UTF-16 units, from 0.
import { LONG_VALUE_BYTES } from "../memory/heap.js";
import { checkLength, checkPieces, checkPiecesSoFar } from "./length-limit.js";

/** The units that the code point at this offset takes. */
export const widthAt = (text: string, offset: number): number =>
  (text.codePointAt(offset) as number) > 0xffff ? 2 : 1;

/** The offset `count` code points after `offset`, or the text's end. */
function advance(text: string, offset: number, count: number): number {
  if (count >= text.length - offset) return text.length;
  let at = offset;
  for (let left = count; left > 0 && at < text.length; left--) at += widthAt(text, at);
  return at;
}

function countBefore(text: string, end: number): number {
  let count = 0;
  for (let at = 0; at < end; at += widthAt(text, at)) count++;
  return count;
}

export const characterCount = (text: string): number => countBefore(text, text.length);
export const lower = (text: string): string => text.toLowerCase();
export const upper = (text: string): string => text.toUpperCase();
export const containsText = (text: string, part: string): boolean => text.includes(part);
export const startsWith = (text: string, part: string): boolean => text.startsWith(part);
export const endsWith = (text: string, part: string): boolean => text.endsWith(part);

export function substring(text: string, position: number, length: number): string {
  const start = position > 0 ? position - 1 : position < 0 ? characterCount(text) + position : 0;
  const count = length + Math.min(start, 0);
  if (count <= 0) return "";
  const from = advance(text, 0, Math.max(start, 0));
  return text.slice(from, advance(text, from, count));
}

export const rightPart = (text: string, length: number): string =>
  length <= 0 ? "" : text.slice(advance(text, 0, characterCount(text) - length));

/** Searches backwards from a negative `start`. Occurrences may overlap. Null if `occurrence` is not positive. */
export function positionOf(text: string, part: string, start: number, occurrence: number): number | null {
  if (occurrence <= 0) return null;
  if (part === "") return 1;
  const skipped = start < 0 ? characterCount(text) + start : start - 1;
  if (skipped < 0) return 0;
  let found = advance(text, 0, skipped) - Math.sign(start);
  for (let left = occurrence; left > 0; left--) {
    found = start > 0 ? text.indexOf(part, found + 1) : found === 0 ? -1 : text.lastIndexOf(part, found - 1);
    if (found < 0) return 0;
  }
  return countBefore(text, found) + 1;
}

/**
 * `+` is quicker than `join`, but its result takes its memory only when it is first read, which may be after the heap was
 * last checked. So a long text is joined.
 */
function joined(parts: readonly string[], separator: string): string {
  let length = separator.length * (parts.length - 1);
  for (const part of parts) length += part.length;
  checkLength(length);
  if (length >= LONG_VALUE_BYTES) return parts.join(separator);
  let text = parts[0] ?? "";
  for (let at = 1; at < parts.length; at++) text += separator + parts[at];
  return text;
}

export const concatStrings = (...parts: string[]): string => joined(parts, "");

/** Skips NULL parts and NULL elements. */
export function joinStrings(separator: string | null, ...parts: (string | null | (string | null)[])[]): string | null {
  if (separator === null) return null;
  const given = parts.some(Array.isArray) ? parts.flat() : (parts as (string | null)[]);
  const texts = given.filter((part) => part !== null);
  return joined(texts, separator);
}

export function pad(text: string, length: number, filler: string, onLeft: boolean): string {
  const missing = length - characterCount(text);
  if (missing <= 0 || filler === "") return substring(text, 1, length);
  const fillerCount = characterCount(filler);
  const repeats = Math.floor(missing / fillerCount);
  const rest = substring(filler, 1, missing % fillerCount);
  checkLength(text.length + repeats * filler.length + rest.length);
  const padding = filler.repeat(repeats) + rest;
  return onLeft ? concatStrings(padding, text) : concatStrings(text, padding);
}

export function replaceText(text: string, search: string, replacement: string): string {
  if (search === "") return text;
  let result = "";
  let from = 0;
  for (let at = text.indexOf(search), count = 1; at >= 0; at = text.indexOf(search, from), count++) {
    checkPiecesSoFar(count);
    checkLength(result.length + replacement.length + text.length - from - search.length);
    result += text.slice(from, at) + replacement;
    from = at + search.length;
  }
  return concatStrings(result, text.slice(from));
}

export function trimCharacters(text: string, characters: string, fromStart: boolean, fromEnd: boolean): string {
  let start = 0;
  let end = text.length;
  while (fromStart && start < end && characters.includes(text.slice(start, start + widthAt(text, start)))) {
    start += widthAt(text, start);
  }
  while (fromEnd && end > start) {
    const width = widthAt(text, end - 2);
    if (!characters.includes(text.slice(end - width, end))) break;
    end -= width;
  }
  return text.slice(start, end);
}

/** Counts from the end for a negative `index`. Null for 0. */
export function splitPart(text: string, delimiter: string, index: number): string | null {
  if (index === 0) return null;
  if (delimiter === "") return Math.abs(index) === 1 ? text : "";
  let skipped = index - 1;
  if (index < 0) {
    skipped = index + 1;
    for (let at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, at + delimiter.length)) skipped++;
  }
  let from = 0;
  for (; skipped > 0; skipped--) {
    const at = text.indexOf(delimiter, from);
    if (at < 0) return "";
    from = at + delimiter.length;
  }
  const end = text.indexOf(delimiter, from);
  return skipped < 0 ? "" : text.slice(from, end < 0 ? text.length : end);
}

export function byteCount(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at += widthAt(text, at)) {
    const code = text.codePointAt(at) as number;
    count += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  }
  return count;
}

export function reverseText(text: string): string {
  checkPieces(text.length);
  return [...text].reverse().join("");
}

/** Only a space ends a word. */
export const capitalized = (text: string): string =>
  text.toLowerCase().replace(/(?<![^ ])[^ ]/gu, (first) => {
    const [head, ...tail] = first.toUpperCase();
    return head + tail.join("").toLowerCase();
  });

/** As `positionOf`, but 0 for a `start` that is not positive. Spark gives 0 for a NULL `start` too. */
export const locate = (part: string | null, text: string | null, start: number | null): number | null =>
  start === null ? 0 : part === null || text === null ? null : start < 1 ? 0 : positionOf(text, part, start, 1);

/** What comes before so many delimiters, or for a negative count after so many from the end. They may overlap. */
export function substringIndex(text: string, delimiter: string, count: number): string {
  if (delimiter === "" || count === 0) return "";
  let at = count > 0 ? -1 : text.length;
  for (let left = Math.abs(count); left > 0; left--) {
    at = count > 0 ? text.indexOf(delimiter, at + 1) : at === 0 ? -1 : text.lastIndexOf(delimiter, at - 1);
    if (at < 0) return text;
  }
  return count > 0 ? text.slice(0, at) : text.slice(at + delimiter.length);
}

export function translateText(text: string, from: string, to: string): string {
  checkPieces(text.length);
  const [sources, targets] = [[...from], [...to]];
  let result = "";
  for (const character of text) {
    const at = sources.indexOf(character);
    result += at < 0 ? character : (targets[at] ?? "");
  }
  return result;
}
