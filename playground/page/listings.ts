// Plans and generated code, as coloured text.
import { javascriptLanguage } from "@codemirror/lang-javascript";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { element } from "./elements.js";

/** Colouring happens on the page's thread, so longer code is left plain. */
const MAX_COLOURED_LENGTH = 100_000;

export function codeListing(code: string): Node[] {
  if (code === "") return [element("p", "note", "This query needs no generated code.")];
  if (code.length > MAX_COLOURED_LENGTH) return [element("pre", "", code)];
  const listing = element("pre", "");
  highlightCode(
    code,
    javascriptLanguage.parser.parse(code),
    classHighlighter,
    (text, classes) => listing.append(classes ? element("span", classes, text) : text),
    () => listing.append("\n"),
  );
  return [listing];
}

function planLine(line: string): HTMLElement {
  if (/^[+-] /.test(line)) return element("span", `line ${line.startsWith("+") ? "added" : "removed"}`, line);
  const [operator] = /^\s*[A-Z]\w*/.exec(line) ?? [""];
  return element("span", "line", element("span", "tok-keyword", operator), line.slice(operator.length));
}

/** Splits the text of `explain` at its headings, into the plan's stages and the changes that rules made. */
export function planListings(explanation: string): { stages: Node[]; rules: Node[] } {
  const [stages, rules]: Node[][] = [[], []];
  const idleRules = new Set<string>();
  const parts = explanation.split(/^== (.*) ==$/m);
  for (let at = 1; at < parts.length; at += 2) {
    const title = parts[at].replace(/^Rule: /, "");
    const lines = parts[at + 1].split("\n").filter(Boolean).map(planLine);
    const listing = [element("h2", "", title), element("pre", "plan", ...lines)];
    if (title === parts[at]) stages.push(...listing);
    else if (/^[+-] /m.test(parts[at + 1])) rules.push(...listing);
    else idleRules.add(title);
  }
  if (idleRules.size > 0) rules.push(element("p", "note", `No visible change from: ${[...idleRules].join(", ")}.`));
  return { stages, rules };
}
