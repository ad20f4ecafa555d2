// Lists of doubles, such as the values of a median, for all groups in one array. A list is a chain of pages, and its slot
// holds where its last page ends, or 0 if it is empty. That is three times as fast as an array for each group.
import { grown } from "../columns/typed-arrays.js";
import { checkMemory } from "../memory.js";
import { PAGE_VALUES, type Pages, type SlotAccess } from "./buffers.js";

/** Begins a page after the one that ends at `end`, and returns where it starts. */
function addPage(pages: Pages, end: number): number {
  const page = ++pages.count;
  if (page >= pages.previousEnds.length) {
    checkMemory(8 * PAGE_VALUES * page, 2 ** 32);
    pages.previousEnds = grown(pages.previousEnds, page + 64);
    pages.values = grown(pages.values, PAGE_VALUES * pages.previousEnds.length);
  }
  pages.previousEnds[page] = end;
  return PAGE_VALUES * page;
}

export function appendPaged(pages: Pages, end: number, value: number): number {
  const at = (end & (PAGE_VALUES - 1)) === 0 ? addPage(pages, end) : end | 0;
  pages.values[at] = value;
  return at + 1;
}

/** The list's values in order, or null if it has none. The array is good until the next call, and may be changed. */
export function readPaged(pages: Pages, last: number): Float64Array | null {
  if (last === 0) return null;
  const { values, previousEnds } = pages;
  let { gathered } = pages;
  // The chain runs backwards, so the list is written from the array's end.
  let to = gathered.length;
  for (let end = last | 0; end > 0; end = previousEnds[((end - 1) / PAGE_VALUES) | 0]) {
    if (to < PAGE_VALUES) {
      const larger = new Float64Array(Math.min(4 * gathered.length + 1024, PAGE_VALUES * (pages.count + 2)));
      larger.set(gathered, larger.length - gathered.length);
      to += larger.length - gathered.length;
      gathered = pages.gathered = larger;
    }
    for (let at = end - 1, first = at & -PAGE_VALUES; at >= first; at--) gathered[--to] = values[at];
  }
  return gathered.subarray(to);
}

function appendAll(pages: Pages, end: number, list: ArrayLike<number> | null): number {
  let last = end;
  for (let at = 0; list && at < list.length; at++) last = appendPaged(pages, last, list[at]);
  return last;
}

export const mergePaged = (pages: Pages, end: number, other: Pages, otherEnd: number): number =>
  appendAll(pages, end, readPaged(other, otherEnd));

/** The slot as a saved state has it: an array, or null. */
export const PAGED_SLOT: SlotAccess = {
  read({ numbers, pages }, index) {
    const list = readPaged(pages, numbers[index]);
    return list && Array.from(list);
  },
  write({ numbers, pages }, index, list) {
    numbers[index] = appendAll(pages, 0, list as number[] | null);
  },
};
