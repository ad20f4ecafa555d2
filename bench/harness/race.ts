// Times engines in interleaved rounds, so that a busy moment falls on all of them alike.
import benny from "benny";
import { type Cells, checkAnswer, type Reference } from "./answers.js";
import { median } from "./runs.js";
import type { Figures, Settings } from "./workload.js";

export interface Contender<Output = unknown> {
  /** The timed work. */
  run(): Output | Promise<Output>;
  /** Reads the output, untimed. Null for what gives no answer of its own, such as the bare read. */
  answer(output: Output): Cells | null | Promise<Cells>;
  readonly nanIsNull?: boolean;
  close?(): void | Promise<void>;
}

/** Set-ups by name, which are called only if their engine is chosen. Text says why one is left out. */
export type Entrants = Record<string, (() => Contender | Promise<Contender>) | string | undefined>;

interface Lane {
  readonly name: string;
  readonly contender: Contender;
  readonly pace: Pace;
  readonly first: number;
  readonly samples: number[];
  spent: number;
}

/** An engine leaves the rounds once it has this many samples, or fewer of slow work, and has used this long. */
interface Pace {
  readonly samples: number;
  readonly milliseconds: number;
}

const THOROUGH: Pace = { samples: 5, milliseconds: 1200 };
/** For suites of many short queries, which are judged by their mean. */
export const BRISK: Pace = { samples: 3, milliseconds: 600 };

const MAX_ROUNDS = 15;
/** Shorter work is repeated within a sample, since benny itself adds a millisecond or two to each. */
const SAMPLE_MILLISECONDS = 150;
/** Results up to this size are checked again once the code is optimised. */
const RECHECKED_ROWS = 200_000;
/** No target rests on a close reading of these. */
const BACKGROUND_ENGINES = ["polars", "arquero", "alasql", "interpreter"];

const engineOf = (name: string): string => name.split(" ")[0];

const isChosen = (name: string, { only }: Settings): boolean => only?.includes(engineOf(name)) ?? true;

export function collectGarbage(): void {
  if (!globalThis.gc) throw new Error("Workloads need node --expose-gc.");
  globalThis.gc();
}

function leastSamples({ name, pace, first, samples }: Lane): number {
  if (BACKGROUND_ENGINES.includes(engineOf(name))) return first > 2000 ? 0 : 2;
  const latest = samples.at(-1) ?? first;
  return latest > 4000 ? 2 : latest > 1000 ? 3 : pace.samples;
}

const wantsSample = (lane: Lane): boolean =>
  lane.samples.length < leastSamples(lane) || (leastSamples(lane) > 0 && lane.spent < lane.pace.milliseconds);

async function takeSample(lane: Lane): Promise<void> {
  const initCount = Math.ceil(SAMPLE_MILLISECONDS / (lane.samples.at(-1) ?? lane.first));
  // benny calls a case once to see whether it is asynchronous. That call need not do the work.
  let calls = 0;
  const work = async (): Promise<void> => {
    if (calls++ > 0) await lane.contender.run();
  };
  const options = { initCount, minSamples: 1, minTime: 1e-9, maxTime: -1, delay: 1e-3 };
  const { results } = await benny.suite(
    lane.name,
    benny.add(lane.name, async () => work, options),
  );
  const milliseconds = results[0].details.median * 1000;
  lane.samples.push(milliseconds);
  lane.spent += milliseconds * initCount;
}

/** Runs once, checks the answer, and gives the milliseconds that the run took. */
async function checkedRun(name: string, contender: Contender, reference: Reference): Promise<number> {
  const start = performance.now();
  const output = await contender.run();
  const elapsed = performance.now() - start;
  const cells = await contender.answer(output);
  if (cells !== null) checkAnswer(name, cells, reference, contender.nanIsNull);
  return elapsed;
}

export async function race(
  entrants: Entrants,
  reference: Reference,
  settings: Settings,
  pace = THOROUGH,
): Promise<Figures> {
  const figures: Figures = {};
  const lanes: Lane[] = [];
  for (const [name, entrant] of Object.entries(entrants)) {
    if (entrant === undefined || !isChosen(name, settings)) continue;
    if (typeof entrant === "string") {
      figures[name] = entrant;
      continue;
    }
    const contender = await entrant();
    collectGarbage();
    const first = await checkedRun(name, contender, reference);
    lanes.push({ name, contender, pace, first, samples: [], spent: 0 });
  }
  for (let round = 0; round < MAX_ROUNDS && lanes.some(wantsSample); round++) {
    // Native results are freed only by a collection, which the JavaScript heap alone would not bring about.
    collectGarbage();
    for (const lane of (round % 2 === 0 ? lanes : lanes.toReversed()).filter(wantsSample)) await takeSample(lane);
  }
  for (const { name, contender, first, samples } of lanes) {
    if (engineOf(name) === "sinter" && first < 1000 && reference.columns[0].length <= RECHECKED_ROWS)
      await checkedRun(name, contender, reference);
    await contender.close?.();
    const taken = samples.length > 0 ? samples : [first];
    figures[name] = { value: median(taken), unit: "ms", first, samples: taken.length };
  }
  return figures;
}
