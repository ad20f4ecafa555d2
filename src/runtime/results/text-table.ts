import { printable } from "../errors.js";

/** Terminal cells: two for East Asian and emoji characters, none for combining marks. */
export function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const wide = text.match(/[\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu);
  return [...text.replace(/[\p{Mn}\p{Cf}]/gu, "")].length + (wide?.length ?? 0);
}

type Cells = readonly (string | null)[];

const shown = (cell: string | null): string => printable(cell ?? "NULL");

/** The layout of a table in Spark's style, with numbers to the right. All rows are measured before any is laid out. */
export class TableLayout {
  readonly #widths: number[];

  constructor(
    private readonly names: readonly string[],
    private readonly alignsRight: readonly boolean[],
  ) {
    this.#widths = names.map((name) => displayWidth(shown(name)));
  }

  measure(rows: readonly Cells[]): void {
    const widths = this.#widths;
    for (const row of rows)
      for (let at = 0; at < widths.length; at++) widths[at] = Math.max(widths[at], displayWidth(shown(row[at])));
  }

  rule(): string {
    return `+${this.#widths.map((width) => "-".repeat(width + 2)).join("+")}+`;
  }

  heading(): string {
    return [this.rule(), this.line(this.names), this.rule()].join("\n");
  }

  line(row: Cells): string {
    const cells = row.map(shown).map((cell, at) => {
      const padding = " ".repeat(this.#widths[at] - displayWidth(cell));
      return this.alignsRight[at] ? padding + cell : cell + padding;
    });
    return `| ${cells.join(" | ")} |`;
  }
}

export function textTable(names: readonly string[], rows: readonly Cells[], alignsRight: readonly boolean[]): string {
  const layout = new TableLayout(names, alignsRight);
  layout.measure(rows);
  return [layout.heading(), ...rows.map((row) => layout.line(row)), layout.rule()].join("\n");
}
