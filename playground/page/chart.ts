import { areaY, dot, gridY, line, plot } from "@observablehq/plot";
import type { Regression } from "../messages.js";
import { counted, element } from "./elements.js";

const seriesColour = (group: number): string => `var(--series-${group})`;

function legend({ groups }: Regression): HTMLElement {
  const entries = groups.map(({ label }, group) => {
    const entry = element("li", "", label);
    entry.style.setProperty("--series", seriesColour(group));
    return entry;
  });
  return element("ul", "legend", ...(groups.some(({ label }) => label !== "") ? entries : []));
}

function caption({ groups, groupCount, pairCount }: Regression): string {
  const drawn = groups.reduce((sum, { points }) => sum + points.length, 0);
  const pairs = counted(pairCount, "point");
  return [
    groups.length < groupCount ? `The first ${groups.length} of ${counted(groupCount, "group")}. ` : "",
    drawn < pairCount ? `Fitted to ${pairs}, of which ${drawn.toLocaleString("en")} are drawn.` : `Fitted to ${pairs}.`,
    groups.some(({ band }) => band.length > 0) ? " A band is the 95% confidence interval of its line." : "",
  ].join("");
}

function figure(regression: Regression, width: number): Node[] {
  const { x, y, groups } = regression;
  const drawing = plot({
    width,
    height: Math.min(380, Math.max(240, width / 2)),
    marginLeft: 52,
    marginTop: 28,
    marginBottom: 36,
    style: { fontSize: "12px", fontFamily: "inherit" },
    ariaLabel: `${y} against ${x}, with a fitted line and its confidence band for each group`,
    x: { label: x, nice: true },
    y: { label: y, nice: true },
    marks: [
      gridY(),
      ...groups.map(({ band }, group) =>
        areaY(band, { x: "x", y1: "lower", y2: "upper", fill: seriesColour(group), fillOpacity: 0.2 }),
      ),
      ...groups.map(({ points }, group) => dot(points, { fill: seriesColour(group), fillOpacity: 0.32, r: 2.2 })),
      ...groups.map((fitted, group) => line(fitted.line, { stroke: seriesColour(group), strokeWidth: 2.5 })),
    ],
  });
  drawing.role = "img";
  return [legend(regression), drawing, element("figcaption", "note", caption(regression))];
}

/** Returns the function that shows a regression, or nothing, in `host`. The chart follows the host's width. */
export function connectChart(host: HTMLElement): (regression: Regression | undefined) => void {
  let shown: Regression | undefined;
  let width = 0;
  const draw = (): void => {
    width = host.clientWidth;
    host.replaceChildren(...(shown && shown.pairCount > 0 && width > 0 ? figure(shown, width) : []));
  };
  new ResizeObserver(() => host.clientWidth !== width && requestAnimationFrame(draw)).observe(host);
  return (regression) => {
    shown = regression;
    draw();
  };
}
