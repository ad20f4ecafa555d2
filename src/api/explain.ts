import { printQuery } from "../catalyst/parser/print-query.js";
import { printLogical, printPhysical } from "../catalyst/plans/print.js";
import { printable } from "../runtime/errors.js";
import { type Compilation, compileRequest } from "./compilation.js";

export interface ExplainOptions {
  /** Adds what each of the optimizer's rules changed. */
  readonly rules?: boolean | undefined;
}

export interface Section {
  readonly title: string;
  readonly lines: readonly string[];
}

/** The lines that a rule removed and added. */
function changes(before: readonly string[], after: readonly string[]): string[] {
  const [old, current] = [new Set(before), new Set(after)];
  const lines = [
    ...before.filter((line) => !current.has(line)).map((line) => `- ${line}`),
    ...after.filter((line) => !old.has(line)).map((line) => `+ ${line}`),
  ];
  return lines.length > 0 ? lines : ["no visible change"];
}

function ruleSections(compilation: Compilation): Section[] {
  const sections: Section[] = [];
  compileRequest(compilation, {
    logical: (rule, before, after) =>
      sections.push({ title: `Rule: ${rule}`, lines: changes(printLogical(before), printLogical(after)) }),
    physical: (rule, before, after) =>
      sections.push({ title: `Rule: ${rule}`, lines: changes(printPhysical(before), printPhysical(after)) }),
  });
  return sections;
}

export const explainSections = (compilation: Compilation, { rules }: ExplainOptions = {}): Section[] => [
  { title: "Parsed plan", lines: printQuery(compilation.query).map(printable) },
  { title: "Analyzed plan", lines: printLogical(compilation.analyzed.plan) },
  ...(rules ? ruleSections(compilation) : []),
  { title: "Optimized plan", lines: printLogical(compilation.optimized) },
  { title: "Physical plan", lines: printPhysical(compilation.physical) },
];

export const printSections = (sections: readonly Section[]): string =>
  sections.map(({ title, lines }) => [`== ${title} ==`, ...lines].join("\n")).join("\n\n");
