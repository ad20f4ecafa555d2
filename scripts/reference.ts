// The text of docs/functions.md.
import { type ReferenceEntry, referenceEntries, SAMPLE_TABLE } from "../src/api/reference.js";

const cell = (text: string): string => text.replaceAll("|", "\\|");
const code = (text: string): string => `\`${cell(text)}\``;

function row({ names, usage, summary, types, nulls, exampleQuery, exampleResult }: ReferenceEntry): string {
  const others = names.slice(1).filter((name) => !usage.toLowerCase().includes(`${name}(`));
  const aliases = others.length > 0 ? ` Also ${others.map(code).join(", ")}.` : "";
  return `| ${code(usage)} | ${cell(summary)}${aliases} | ${cell(types)} | ${cell(nulls)} | ${code(exampleQuery)} → ${code(exampleResult)} |`;
}

export function referencePage(): string {
  const entries = referenceEntries();
  const sections = [...new Set(entries.map(({ section }) => section))];
  const links = sections.map((section) => `[${section}](#${section.toLowerCase().replaceAll(" ", "-")})`);
  const tables = sections.map((section) => {
    const rows = entries.filter((entry) => entry.section === section).map(row);
    return [
      `## ${section}`,
      "",
      "| Syntax | Result | Types | NULLs and no rows | Example |",
      "|---|---|---|---|---|",
      ...rows,
    ].join("\n");
  });
  return `# Functions

<!-- Generated from the declarations by \`npm run reference\`. -->

${links.join(" · ")}

Every aggregate takes \`DISTINCT\`, \`FILTER (WHERE ...)\` and \`OVER (...)\`. A string is cast where a number is needed.
\`sinter functions NAME\` prints one entry. An example that gives several rows lists them with commas. The examples read this table:

\`\`\`sql
${SAMPLE_TABLE}
SELECT * FROM sample
\`\`\`

${tables.join("\n\n")}
`;
}
