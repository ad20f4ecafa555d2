import { SinterError } from "../errors.js";
import { checkRoomFor } from "../memory/heap.js";
import { ELEMENT_BYTES } from "../memory/sizes.js";

/** In UTF-16 units or elements. Below every engine's own limit, even after `upper` has tripled a string. */
const LONGEST_VALUE = 100_000_000;

export function checkLength(length: number): void {
  if (length <= LONGEST_VALUE) {
    checkRoomFor(length);
    return;
  }
  const message = `A string or array would have a length of ${length}, and the limit is ${LONGEST_VALUE}.`;
  throw new SinterError("LIMIT_EXCEEDED", message);
}

/** Fewer pieces take no notable room. */
const MANY_PIECES = 1 << 16;

/** For a value that is built of so many small strings, each of which takes far more room than its characters. */
export function checkPieces(count: number): void {
  if (count >= MANY_PIECES) checkRoomFor(count * ELEMENT_BYTES, 0);
}

/** The same while the pieces are still coming. Call it with each count. */
export function checkPiecesSoFar(count: number): void {
  if (count % MANY_PIECES === 0) checkPieces(count);
}
