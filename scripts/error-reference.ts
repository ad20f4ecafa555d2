// The text of docs/errors.md.
import { CATALOGUE } from "../src/runtime/codes/catalogue.js";

const INTRODUCTIONS: Readonly<Partial<Record<string, string>>> = {
  Values: "With `ansi: false`, most of these give NULL or wrap around, as in Spark.\n\n",
  Warnings: "These come in [`result.warnings`](library.md#warnings). `strict` makes them errors.\n\n",
};

export function errorPage(): string {
  const sections = Object.entries(CATALOGUE).map(([title, causes]) => {
    const rows = Object.entries(causes).map(([code, cause]) => `| \`${code}\` | ${cause} |\n`);
    return `## ${title}\n\n${INTRODUCTIONS[title] ?? ""}| Code | Cause |\n|---|---|\n${rows.join("")}`;
  });
  return `# Errors and warnings

<!-- Generated from src/runtime/codes by \`npm run reference\`. -->

The \`code\` of a [\`SinterError\`](library.md#errors) is one of these. It is Spark's error class where Spark has one. The message
says more, and names the remedy. The Python package has [a few more](cluster.md#errors).

${sections.join("\n")}`;
}
