import { printable } from "../errors.js";

/** Terminal cells: two for East Asian and emoji characters, none for combining marks. */
export function displayWidth(text: string): number {
  const wide = text.match(/[\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu);
  return [...text.replace(/[\p{Mn}\p{Cf}]/gu, "")].length + (wide?.length ?? 0);
}

/** A table in Spark's style, with numbers to the right. */
export function textTable(
  names: readonly string[],
  rows: readonly (readonly (string | null)[])[],
  alignsRight: readonly boolean[],
): string {
  const lines = [names, ...rows].map((row) => row.map((cell) => printable(cell ?? "NULL")));
  const widths = names.map((_, at) => lines.reduce((width, line) => Math.max(width, displayWidth(line[at])), 0));
  const rule = `+${widths.map((width) => "-".repeat(width + 2)).join("+")}+`;
  const [header, ...body] = lines.map((line) => {
    const cells = line.map((cell, at) => {
      const padding = " ".repeat(widths[at] - displayWidth(cell));
      return alignsRight[at] ? padding + cell : cell + padding;
    });
    return `| ${cells.join(" | ")} |`;
  });
  return [rule, header, rule, ...body, rule].join("\n");
}
