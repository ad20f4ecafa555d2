import { javascript } from "@codemirror/lang-javascript";
import type { Answer, Problem, Source, TableSummary } from "../messages.js";
import { Editor } from "./editor.js";
import { byId, counted, element } from "./elements.js";
import { EXAMPLE_AGGREGATE, EXAMPLES } from "./examples.js";
import { connectFiles } from "./files.js";
import { keepInAddress, linkTo, type Work, workInAddress } from "./link.js";
import { Output } from "./output.js";
import { queryLanguage } from "./query-language.js";
import { Runner } from "./runner.js";
import { connectTabs } from "./tabs.js";

const TYPING_PAUSE_MILLISECONDS = 150;
const MAX_LISTED_COLUMNS = 200;

const picker = byId<HTMLSelectElement>("example");
const readOptions = byId<HTMLInputElement>("read-options");
const output = new Output();
const runner = new Runner(receive);
const editors = {
  query: new Editor("query", queryLanguage(ownAggregates), schedule),
  aggregates: new Editor("aggregates", javascript(), schedule),
};
/** Undefined while a link's query waits for the file that it was written for. */
let source: Source | undefined;
let fileReadings = 0;
let typingPause: ReturnType<typeof setTimeout> | undefined;

function ownAggregates(): string[] {
  return Array.from(editors.aggregates.text.matchAll(/\bname:\s*["'](\w+)["']/g), ([, name]) => name);
}

const currentWork = (): Work => ({
  dataset: source && "dataset" in source ? source.dataset : undefined,
  query: editors.query.text,
  aggregates: editors.aggregates.text,
});

function schedule(): void {
  runner.abandon();
  output.markStale();
  clearTimeout(typingPause);
  keepInAddress(currentWork());
  byId("link-status").textContent = "";
  typingPause = setTimeout(() => {
    clearProblem();
    if (source) runner.run({ source, query: editors.query.text, aggregates: editors.aggregates.text });
    else stop();
  }, TYPING_PAUSE_MILLISECONDS);
}

function stop(): void {
  clearTimeout(typingPause);
  runner.stop();
  output.setState("stopped");
}

function receive(answer: Answer): void {
  if (answer.kind === "table" && byId("columns").childElementCount === 0) showTable(answer.table);
  if (answer.kind === "problem") showProblem(answer.problem);
  output.show(answer);
}

function clearProblem(): void {
  for (const [name, editor] of Object.entries(editors)) {
    editor.clearUnderline();
    byId(`${name}-problem`).replaceChildren();
  }
}

function showProblem({ code, reason, location, place }: Problem): void {
  if (place) editors[place.editor].underline(place.from, place.to, reason);
  const detail = element("small", "", element("code", "", code), location ? ` ${location}` : "");
  byId(`${place?.editor ?? "query"}-problem`).replaceChildren(element("p", "", reason), detail);
}

function showTable(table: TableSummary): void {
  const { name, rowCount, columns } = table;
  const origin = source && "file" in source ? `from ${source.file.name}` : "of made-up data";
  byId("table").replaceChildren(element("code", "", name), ` has ${counted(rowCount, "row")} ${origin}`);
  const listed = columns
    .slice(0, MAX_LISTED_COLUMNS)
    .map((column) => element("li", "", element("code", "", column.name), " ", element("small", "", column.type)));
  if (columns.length > listed.length) listed.push(element("li", "", `and ${columns.length - listed.length} more`));
  byId("columns").replaceChildren(...listed);
  editors.query.setLanguage(queryLanguage(ownAggregates, table));
}

function setSource(next: Source | undefined): void {
  source = next;
  const file = next && "file" in next ? next.file : undefined;
  byId("table").textContent =
    file?.name ?? next?.id ?? "This query is for a file, which a link does not hold. Open it.";
  byId("columns").replaceChildren();
  byId("reading").hidden = !file;
  schedule();
}

const readFile = (file: File): void => setSource({ id: `file ${++fileReadings}`, file, options: readOptions.value });

function openExample(): void {
  const { dataset, query } = EXAMPLES[Number(picker.value)];
  setSource({ id: dataset, dataset });
  editors.query.text = query;
}

function openFile(file: File): void {
  // The worker may be in the middle of reading a large file that is no longer wanted.
  runner.stop();
  picker.value = "";
  readOptions.value = "";
  const isAwaited = !source;
  readFile(file);
  if (!isAwaited) editors.query.text = "SELECT *\nFROM t\nLIMIT 100";
}

function openWork({ dataset, query, aggregates }: Work): void {
  const example = EXAMPLES.findIndex((other) => other.dataset === dataset && other.query === query);
  picker.value = example >= 0 ? String(example) : dataset ? "link" : "";
  setSource(dataset && { id: dataset, dataset });
  editors.aggregates.text = aggregates;
  editors.query.text = query;
}

async function copyLink(): Promise<void> {
  const status = byId("link-status");
  try {
    await navigator.clipboard.writeText(linkTo(currentWork()));
    status.textContent = currentWork().dataset ? "Copied." : "Copied, without your file.";
  } catch {
    status.textContent = "Copy it from the address bar.";
  }
}

picker.append(...EXAMPLES.map(({ title }, at) => new Option(title, String(at))));
picker.addEventListener("change", openExample);
readOptions.addEventListener("change", () => source && "file" in source && readFile(source.file));
byId("run").addEventListener("click", () => (output.isBusy ? stop() : schedule()));
connectFiles(openFile);
connectTabs(byId("tabs"));
byId("link").addEventListener("click", copyLink);
addEventListener("hashchange", () => openWork(workInAddress() ?? currentWork()));
openWork(workInAddress() ?? { ...EXAMPLES[0], aggregates: EXAMPLE_AGGREGATE });
