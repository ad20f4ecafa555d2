import { javascript } from "@codemirror/lang-javascript";
import type { Answer, Problem, Source, TableSummary } from "../messages.js";
import { Editor } from "./editor.js";
import { byId, counted, element } from "./elements.js";
import { EXAMPLE_AGGREGATE, EXAMPLES } from "./examples.js";
import { connectFiles } from "./files.js";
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
  query: new Editor("query", queryLanguage(), schedule),
  aggregates: new Editor("aggregates", javascript(), schedule),
};
let source: Source;
let fileReadings = 0;
let pending: ReturnType<typeof setTimeout> | undefined;

function schedule(): void {
  runner.abandon();
  output.markStale();
  clearTimeout(pending);
  pending = setTimeout(() => {
    clearProblem();
    runner.run({ source, query: editors.query.text, aggregates: editors.aggregates.text });
  }, TYPING_PAUSE_MILLISECONDS);
}

function stop(): void {
  clearTimeout(pending);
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
  const origin = "file" in source ? `from ${source.file.name}` : "of made-up data";
  byId("table").replaceChildren(element("code", "", name), ` has ${counted(rowCount, "row")} ${origin}`);
  const listed = columns
    .slice(0, MAX_LISTED_COLUMNS)
    .map((column) => element("li", "", element("code", "", column.name), " ", element("small", "", column.type)));
  if (columns.length > listed.length) listed.push(element("li", "", `and ${columns.length - listed.length} more`));
  byId("columns").replaceChildren(...listed);
  editors.query.setLanguage(queryLanguage(table));
}

function setSource(next: Source): void {
  source = next;
  byId("table").textContent = "file" in next ? next.file.name : next.dataset;
  byId("columns").replaceChildren();
  byId("reading").hidden = !("file" in next);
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
  readFile(file);
  editors.query.text = "SELECT *\nFROM t\nLIMIT 100";
}

picker.append(...EXAMPLES.map(({ title }, at) => new Option(title, String(at))));
picker.value = "0";
picker.addEventListener("change", openExample);
readOptions.addEventListener("change", () => "file" in source && readFile(source.file));
byId("run").addEventListener("click", () => (output.isBusy ? stop() : schedule()));
connectFiles(openFile);
connectTabs(byId("tabs"));
editors.aggregates.text = EXAMPLE_AGGREGATE;
openExample();
