import { type ReferenceEntry, referenceEntries, SAMPLE_TABLE } from "../api/reference.js";
import { suggestion } from "../catalyst/analyzer/suggest.js";
import { quoted, SinterError } from "../runtime/errors.js";
import { printLines } from "./write.js";

const LINE_WIDTH = 80;

function wrapped(words: readonly string[]): string[] {
  const lines = [" "];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length >= LINE_WIDTH) lines.push(" ");
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines;
}

function listing(entries: readonly ReferenceEntry[]): string[] {
  const sections = [...new Set(entries.map(({ section }) => section))].flatMap((title) => {
    const names = entries.flatMap(({ section, names }) => (section === title ? names : []));
    return [title, ...wrapped([...new Set(names)]), ""];
  });
  return [...sections, "Run sinter functions NAME to read about one."];
}

function details({ names, usage, summary, types, nulls, exampleQuery, exampleResult }: ReferenceEntry): string {
  const example = exampleQuery.includes("FROM sample") ? `${SAMPLE_TABLE}\n           ${exampleQuery}` : exampleQuery;
  return [
    usage,
    `  ${summary}`,
    "",
    ...(names.length > 1 ? [`  Names:   ${names.join(", ")}`] : []),
    `  Types:   ${types}`,
    `  NULLs:   ${nulls}`,
    `  Example: ${example}`,
    `  Result:  ${exampleResult}`,
  ].join("\n");
}

export async function functions(name: string | undefined): Promise<void> {
  const entries = referenceEntries();
  if (name === undefined) return printLines(listing(entries));
  const found = entries.filter(({ names }) => names.includes(name.toLowerCase()));
  if (found.length > 0) return printLines([found.map(details).join("\n\n")]);
  const known = entries.flatMap(({ names }) => names);
  throw new SinterError("UNRESOLVED_ROUTINE", `There is no function ${quoted(name)}.${suggestion(name, known)}`);
}
