// ASOF: a binary search of each bucket, whose places are in the order of their values, the nearest first.

import type { Column } from "../columns/column.js";
import { isValid, valueAt } from "../columns/column.js";
import { withoutDictionary } from "../columns/gather.js";
import { isFloating, isReference } from "../types.js";
import { compareValues } from "../values/compare.js";
import { numbersOf } from "./offsets.js";
import type { Candidates } from "./pairs.js";

/** The column's values, unless doubles could not order them all: one is NaN, or too long an integer. */
function orderedNumbers(column: Column): Float64Array | undefined {
  if (isReference(column.type)) return undefined;
  const numbers = new Float64Array(numbersOf(withoutDictionary(column)));
  const limit = isFloating(column.type) ? Infinity : Number.MAX_SAFE_INTEGER;
  for (let row = 0; row < numbers.length; row++) {
    // No comparison holds for NaN, as none does for NULL.
    if (!isValid(column.validity, row)) numbers[row] = NaN;
    else if (!(Math.abs(numbers[row]) <= limit)) return undefined;
  }
  return numbers;
}

export class NearestSearch {
  readonly #numbers: Float64Array | undefined;
  /** 1 if the left value must be the greater, and otherwise -1. */
  readonly #sign: number;
  readonly #takesEqual: boolean;

  /** `right` has a value for each place. A bucket's NULLs come first. */
  constructor(
    private readonly right: Column,
    comparison: string,
  ) {
    this.#numbers = orderedNumbers(right);
    this.#sign = comparison.startsWith(">") ? 1 : -1;
    this.#takesEqual = comparison.endsWith("=");
  }

  /** Moves each start to the first place for which the comparison holds. It holds for the later ones too. */
  skipToNearest({ rows, starts, ends }: Candidates, left: Column): void {
    const holds = this.#testOf(left);
    for (let at = 0; at < rows.length; at++) {
      let low = starts[at];
      for (let high = ends[at]; low < high; ) {
        const middle = (low + high) >>> 1;
        if (holds(rows[at], middle)) high = middle;
        else low = middle + 1;
      }
      starts[at] = low;
    }
  }

  /** The test of numbers is kept for halving the time of a join on times. */
  #testOf(left: Column): (row: number, place: number) => boolean {
    const [sign, takesEqual, others] = [this.#sign, this.#takesEqual, this.#numbers];
    const own = others && orderedNumbers(left);
    if (own && others)
      return (row, place) => sign * own[row] > sign * others[place] || (takesEqual && own[row] === others[place]);
    return (row, place) => {
      const [a, b] = [valueAt(left, row), valueAt(this.right, place)];
      if (a === null || b === null) return false;
      const order = sign * compareValues(a, b);
      return order > 0 || (takesEqual && order === 0);
    };
  }
}
