import { SinterError } from "../errors.js";
import { checkRoomFor } from "../memory/heap.js";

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
