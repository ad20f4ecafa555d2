// The examples' tables. All of it is made up, and the same on every visit.
import { tableFromArrays } from "@uwdata/flechette";
import type { Table } from "../../src/index.js";
import type { DatasetName } from "../messages.js";

const ROWS = 500_000;

/** The Lehmer generator with Park and Miller's multiplier: uniform between 0 and 1, both excluded. */
function uniformFrom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return () => {
    state = (state * 48_271) % modulus;
    return state / modulus;
  };
}

/** Bell-shaped, with a mean of 0 and a deviation of 1. */
const noise = (uniform: () => number): number => 2 * (uniform() + uniform() + uniform()) - 3;

const toHundredths = (value: number): number => Math.round(100 * value) / 100;

const REGIONS = [
  { name: "east", base: 150, slope: 1.1 },
  { name: "north", base: 60, slope: 4.2 },
  { name: "south", base: 90, slope: 2.6 },
  { name: "west", base: 110, slope: -0.4 },
];

function sales(): Table {
  const uniform = uniformFrom(20_240_131);
  const region = new Array<string>(ROWS);
  const [week, units] = [new Int32Array(ROWS), new Int32Array(ROWS)];
  const [spend, revenue] = [new Float64Array(ROWS), new Float64Array(ROWS)];
  for (let row = 0; row < ROWS; row++) {
    const { name, base, slope } = REGIONS[Math.floor(uniform() * REGIONS.length)];
    region[row] = name;
    week[row] = 1 + Math.floor((52 * row) / ROWS);
    spend[row] = toHundredths(100 * uniform());
    revenue[row] = toHundredths(base + slope * spend[row] + week[row] / 2 + 22 * noise(uniform));
    units[row] = 1 + Math.floor(revenue[row] / 25 + 4 * uniform());
  }
  return tableFromArrays({ region, week, spend, units, revenue });
}

const ROUTES = [
  { name: "/search", base: 40, power: 0.3 },
  { name: "/images", base: 6, power: 0.55 },
  { name: "/export", base: 12, power: 0.85 },
];

function requests(): Table {
  const uniform = uniformFrom(19_700_101);
  const route = new Array<string>(ROWS);
  const status = new Int32Array(ROWS);
  const [kilobytes, latency] = [new Float64Array(ROWS), new Float64Array(ROWS)];
  for (let row = 0; row < ROWS; row++) {
    const { name, base, power } = ROUTES[Math.floor(uniform() ** 1.5 * ROUTES.length)];
    route[row] = name;
    status[row] = uniform() < 0.97 ? 200 : uniform() < 0.7 ? 404 : 500;
    kilobytes[row] = toHundredths(10 ** (3 * uniform()));
    latency[row] = toHundredths(base * kilobytes[row] ** power * Math.exp(noise(uniform) / 4));
  }
  return tableFromArrays({ route, status, kilobytes, latency });
}

export const DATASETS: Readonly<Record<DatasetName, () => Table>> = { sales, requests };
