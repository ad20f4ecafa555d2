import { BATCH_ROWS } from "../columns/column.js";
import { sequence } from "../columns/typed-arrays.js";
import type { Buckets } from "./buckets.js";
import type { Found } from "./key-index.js";

export interface Pairs {
  /** In order. Undefined if they are all of the batch's rows, each once. */
  readonly rows: Int32Array | undefined;
  readonly places: Int32Array;
}

/** For each row that was found, the places that it has still to meet. */
export interface Candidates {
  readonly rows: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** Keeps the pairs that meet the rest of the join's condition. */
export type PairTest = (pairs: Pairs) => Pairs;

export function candidatesOf({ rows, slots }: Found, { starts }: Buckets): Candidates {
  const own = { rows: rows?.slice() ?? sequence(slots.length), starts: slots.slice(), ends: slots.slice() };
  for (let at = 0; at < slots.length; at++) {
    own.starts[at] = starts ? starts[slots[at]] : slots[at];
    own.ends[at] = starts ? starts[slots[at] + 1] : slots[at] + 1;
  }
  return own;
}

/** Takes up to `quota` places of each candidate, and moves its start past them. */
export function* pairsOf(
  { rows, starts, ends }: Candidates,
  quota = Infinity,
): Generator<Pairs & { rows: Int32Array }> {
  const stops = new Int32Array(rows.length);
  let remaining = writeStops(stops, starts, ends, quota);
  for (let at = 0; remaining > 0; ) {
    const length = Math.min(remaining, BATCH_ROWS);
    const pairs = { rows: new Int32Array(length), places: new Int32Array(length) };
    at = fillPairs(pairs.rows, pairs.places, rows, starts, stops, at);
    remaining -= length;
    yield pairs;
  }
}

/** Returns how many places come before them. */
function writeStops(stops: Int32Array, starts: Int32Array, ends: Int32Array, quota: number): number {
  let count = 0;
  for (let at = 0; at < stops.length; at++) {
    stops[at] = Math.min(ends[at], starts[at] + quota);
    count += stops[at] - starts[at];
  }
  return count;
}

/** Returns the candidate to go on with. */
function fillPairs(
  pairRows: Int32Array,
  places: Int32Array,
  rows: Int32Array,
  starts: Int32Array,
  stops: Int32Array,
  first: number,
): number {
  let at = first;
  for (let next = 0; next < places.length; next++) {
    while (starts[at] === stops[at]) at++;
    pairRows[next] = rows[at];
    places[next] = starts[at]++;
  }
  return at;
}

/**
 * Gives `take` the pairs that pass, where one match settles a row. A nested loop would stop at that match, so a later
 * pair must not fail: after a failure, the pairs that are still open are tested one by one.
 */
export function takeUntilSettled(
  pairs: Pairs & { rows: Int32Array },
  test: PairTest,
  take: (passing: Pairs) => void,
  isSettled: (row: number, place: number) => boolean,
): void {
  try {
    take(test(pairs));
  } catch {
    const { rows, places } = pairs;
    for (let at = 0; at < places.length; at++)
      if (!isSettled(rows[at], places[at]))
        take(test({ rows: rows.subarray(at, at + 1), places: places.subarray(at, at + 1) }));
  }
}

/**
 * Writes each row's first place that passes the test to `firsts`, which starts as -1. It yields after each chunk of work.
 * Rows try one place, then two more, then four: so none tries twice as many as it must, and there are few rounds.
 */
export function* findFirsts(given: Candidates, test: PairTest, firsts: Int32Array): Generator<void> {
  let candidates = given;
  for (let quota = 1; candidates.rows.length > 0; quota *= 2) {
    for (const pairs of pairsOf(candidates, quota)) {
      takeUntilSettled(
        pairs,
        test,
        (passing) => noteFirsts(passing as typeof pairs, firsts),
        (row) => firsts[row] >= 0,
      );
      yield;
    }
    candidates = stillOpen(candidates, firsts);
  }
}

function noteFirsts({ rows, places }: Pairs & { rows: Int32Array }, firsts: Int32Array): void {
  for (let at = 0; at < places.length; at++) if (firsts[rows[at]] < 0) firsts[rows[at]] = places[at];
}

/** Those that have no match yet, and more places to try. It moves them to the front of their arrays. */
function stillOpen({ rows, starts, ends }: Candidates, firsts: Int32Array): Candidates {
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    if (firsts[rows[at]] >= 0 || starts[at] === ends[at]) continue;
    rows[count] = rows[at];
    starts[count] = starts[at];
    ends[count++] = ends[at];
  }
  return { rows: rows.subarray(0, count), starts: starts.subarray(0, count), ends: ends.subarray(0, count) };
}

/** The places of each bucket that have no match yet. One that has needs no more tests, so it leaves its bucket. */
export class OpenPlaces {
  readonly #starts: Int32Array;
  readonly #ends: Int32Array;
  readonly #places: Int32Array;

  constructor(
    { starts, rows }: Buckets,
    private readonly isMatched: Uint8Array,
  ) {
    this.#starts = starts ?? sequence(rows.length + 1);
    this.#ends = this.#starts.slice(1);
    this.#places = sequence(rows.length);
  }

  /** The caller marks the matches of each chunk before it asks for the next. */
  *pairsOf({ rows, slots }: Found): Generator<Pairs & { rows: Int32Array }> {
    const open = this.#places;
    for (let at = 0; at < slots.length; ) {
      const pairRows: number[] = [];
      const places: number[] = [];
      for (; at < slots.length && places.length < BATCH_ROWS / 16; at++) {
        const slot = slots[at];
        let kept = this.#starts[slot];
        for (let next = kept; next < this.#ends[slot]; next++) {
          if (this.isMatched[open[next]]) continue;
          pairRows.push(rows ? rows[at] : at);
          places.push(open[next]);
          open[kept++] = open[next];
        }
        this.#ends[slot] = kept;
      }
      yield { rows: Int32Array.from(pairRows), places: Int32Array.from(places) };
    }
  }
}
