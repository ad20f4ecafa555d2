import type { Timing } from "../messages.js";
import { counted, element } from "./elements.js";

/** Browsers round their clocks, some to a whole millisecond. A ratio of shorter times would be noise. */
const RESOLUTION_MILLISECONDS = 1;

function duration(milliseconds: number): string {
  if (milliseconds < RESOLUTION_MILLISECONDS) return `< ${RESOLUTION_MILLISECONDS} ms`;
  return `${milliseconds.toLocaleString("en", { maximumFractionDigits: milliseconds < 100 ? 1 : 0 })} ms`;
}

function bar(engine: string, milliseconds: number, longest: number): Node[] {
  const fill = element("span", `bar ${engine.toLowerCase()}`);
  fill.style.width = `${(100 * milliseconds) / Math.max(longest, RESOLUTION_MILLISECONDS)}%`;
  return [element("span", "", engine), fill, element("span", "number", duration(milliseconds))];
}

function verdict({ compiled, interpreted, runs }: Timing): [headline: string, detail: string] {
  if (compiled === undefined) return ["Interpreted", "this host forbids compiling"];
  if (Math.min(compiled, interpreted) < RESOLUTION_MILLISECONDS) return ["Too quick", "to compare"];
  const ratio = (interpreted / compiled).toLocaleString("en", { maximumSignificantDigits: 2 });
  return [`${ratio}× as fast`, `compiled, best of ${counted(runs, "run")}`];
}

export function timingBars(timing: Timing): Node[] {
  const { compiled, interpreted } = timing;
  const longest = Math.max(compiled ?? 0, interpreted);
  const bars = [
    ...(compiled === undefined ? [] : bar("Compiled", compiled, longest)),
    ...bar("Interpreted", interpreted, longest),
  ];
  const [headline, detail] = verdict(timing);
  return [
    element("div", "bars", ...bars),
    element("p", "verdict", element("strong", "", headline), element("span", "note", detail)),
  ];
}
