import { isLineEnd, SPACE } from "../text/ascii.js";
import type { Window } from "../text/window.js";

/** More blank space than this at the end hides the last line from the search for a row of totals. */
const LONGEST_BLANK_TAIL = 1 << 16;

/** Where the last line that is not blank begins. All before it is whole lines. */
export function lastLineStart({ bytes, end }: Window, start: number, delimiter: number): number {
  const floor = Math.max(start, end - LONGEST_BLANK_TAIL);
  let at = end;
  while (at > floor && (bytes[at - 1] <= SPACE || bytes[at - 1] === delimiter)) at--;
  while (at > start && !isLineEnd(bytes[at - 1])) at--;
  // Never between the two bytes of a Windows line end.
  return at > start && bytes[at - 1] === 13 && bytes[at] === 10 ? at + 1 : at;
}

export const isTotalsLabel = (text: string): boolean => /^(grand )?totals?:?$/i.test(text);

/** What a file's last line is, if it may not be data: a row of totals, or the end of a Markdown code block. */
export function footerKind({ bytes, end }: Window, start: number, delimiter: string): "totals" | "fence" | undefined {
  const line = new TextDecoder().decode(bytes.subarray(start, Math.min(end, start + 4096)));
  if (line.trim() === "```") return "fence";
  const [label, ...rest] = line
    .split(delimiter)
    .map((cell) => cell.replaceAll('"', "").trim())
    .filter(Boolean);
  return label && isTotalsLabel(label) && rest.some((cell) => /\d/.test(cell)) ? "totals" : undefined;
}
