// The right-hand side of the page. Each part is marked stale from an edit until its own answer arrives.

import type { Answer } from "../messages.js";
import { connectChart } from "./chart.js";
import { byId } from "./elements.js";
import { codeListing, planListings } from "./listings.js";
import { resultTable, warningNote } from "./result-table.js";
import { timingBars } from "./timing-bars.js";

const PARTS = ["timing", "rows", "chart", "stages", "rules", "code"] as const;
type Part = (typeof PARTS)[number];

const STATUS = {
  loading: "Loading the table…",
  running: "Running…",
  timing: "Timing both engines…",
  done: "Up to date",
  failed: "Failed. Anything faded is out of date.",
  stopped: "Stopped. Anything faded is out of date.",
};

export class Output {
  private readonly drawChart = connectChart(byId("chart"));
  private state: keyof typeof STATUS = "loading";

  get isBusy(): boolean {
    return this.state === "loading" || this.state === "running" || this.state === "timing";
  }

  markStale(): void {
    for (const part of PARTS) setStale(part, true);
    this.setState("running");
  }

  setState(state: keyof typeof STATUS): void {
    this.state = state;
    document.body.dataset.state = state;
    byId("status").textContent = STATUS[state];
    byId("run").textContent = this.isBusy ? "Stop" : "Run again";
  }

  show(answer: Answer): void {
    switch (answer.kind) {
      case "accepted":
        this.setState("loading");
        break;
      case "table":
        this.setState("running");
        break;
      case "plan": {
        const { stages, rules } = planListings(answer.explanation);
        fill("stages", stages);
        fill("rules", rules);
        fill("code", codeListing(answer.code));
        break;
      }
      case "result":
        fill("rows", [...answer.warnings.map(warningNote), ...resultTable(answer.preview)]);
        fill("code", codeListing(answer.code));
        break;
      case "regression":
        this.drawChart(answer.regression);
        setStale("chart", false);
        this.setState("timing");
        break;
      case "timing":
        fill("timing", timingBars(answer.timing));
        this.setState("done");
        break;
      case "problem":
        this.setState("failed");
        break;
    }
  }
}

/** `inert` also keeps a stale part from a screen reader, which cannot see that it is faded. */
function setStale(part: Part, isStale: boolean): void {
  byId(part).inert = isStale;
}

function fill(part: Part, content: readonly Node[]): void {
  byId(part).replaceChildren(...content);
  setStale(part, false);
}
