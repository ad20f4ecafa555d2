// A bar for each ratio to DuckDB, from 1 on a logarithmic axis, so that a loss is as long as the equal gain.
import { median } from "../harness/runs.js";
import { isAgainstDuckdb, rounded, type Verdict } from "./verdicts.js";

const [WIDTH, LEFT, RIGHT, TOP, ROW] = [860, 400, 800, 62, 19];

/** The chart paints its own background, since a page's theme need not be the system's. */
const STYLE = `
  text { font: 12px system-ui, sans-serif; fill: #1f2328 } .title { font-size: 15px; font-weight: 600 }
  .paper { fill: #fff } .grid { stroke: #d8dee4 } .even { stroke: #57606a } .gain { fill: #0969da } .loss { fill: #bc4c00 }
  @media (prefers-color-scheme: dark) {
    text { fill: #e6edf3 } .paper { fill: #0d1117 } .grid { stroke: #30363d } .even { stroke: #9198a1 }
    .gain { fill: #4493f8 } .loss { fill: #f0883e }
  }`;

/** Workloads that repeat others, or that their suite's summary stands for. */
const UNCHARTED = /^(steady|h2o-nulls|flights|log-duckdb|log-pyarrow)\//;

const escapeMarkup = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

export function chart(verdicts: readonly Verdict[]): string {
  const charted = verdicts.filter(({ name, target }) => isAgainstDuckdb(target) && !UNCHARTED.test(name));
  const bars = charted.map(({ name, title, node, values }) => ({
    title: charted.some((other) => other.name === name && other.node !== node) ? `${title}, Node ${node}` : title,
    value: median(values),
  }));
  const powers = bars.map(({ value }) => Math.log2(value));
  const [least, most] = [Math.floor(Math.min(-1, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const position = (power: number): number => Math.round(LEFT + ((power - least) / (most - least)) * (RIGHT - LEFT));
  const height = TOP + bars.length * ROW + 14;
  const even = position(0);

  const grid = Array.from({ length: most - least + 1 }, (_, at) => {
    const [power, x] = [least + at, position(least + at)];
    return (
      `<path class="${power === 0 ? "even" : "grid"}" d="M${x} ${TOP - 4}V${height - 12}"/>` +
      `<text x="${x}" y="${TOP - 10}" text-anchor="middle">${power < 0 ? `1/${2 ** -power}` : `${2 ** power}×`}</text>`
    );
  });
  const rows = bars.map(({ title, value }, at) => {
    const [y, end] = [TOP + at * ROW, position(powers[at])];
    const box = `x="${Math.min(end, even)}" y="${y + 2}" width="${Math.max(Math.abs(end - even), 1)}" height="13"`;
    return (
      `<text x="${LEFT - 14}" y="${y + 13}" text-anchor="end">${escapeMarkup(title)}</text>` +
      `<rect class="${value >= 1 ? "gain" : "loss"}" ${box}/>` +
      `<text x="${Math.max(end, even) + 5}" y="${y + 13}">${rounded(value)}×</text>`
    );
  });
  const heading = "How many times as fast as DuckDB sinter is, on equal threads";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    `<title>${heading}</title><style>${STYLE}\n</style>`,
    `<rect class="paper" width="${WIDTH}" height="${height}" rx="6"/>`,
    `<text class="title" x="${WIDTH / 2}" y="26" text-anchor="middle">${heading}</text>`,
    ...grid,
    ...rows,
    "</svg>\n",
  ].join("\n");
}
