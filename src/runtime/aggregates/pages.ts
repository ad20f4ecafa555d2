// Lists of doubles, such as the values of a median, for all groups in one array. A list is a chain of pages, and its
// slot holds where its last page ends, or 0 if it is empty. That is three times as fast as an array for each group.
import { grown } from "../columns/typed-arrays.js";
import { tooLarge } from "../memory/budget.js";
import { PAGE_VALUES, type Pages, type SlotAccess } from "./buffers.js";

/**
 * A list takes its pages in **runs** of adjacent ones, so that a long list is read in few strides. Each run is twice as
 * long as the last, up to this.
 */
const LONGEST_RUN = 16;

/** Begins a page after the one that ends at `end`, and returns where it starts. */
function addPage(pages: Pages, end: number): number {
  let page = (end / PAGE_VALUES) | 0;
  // Counting from 1, the run of n pages has the places from n to 2n - 1.
  let place = end === 0 ? 1 : pages.links[2 * page - 1] + 1;
  if ((place & (place - 1)) === 0) {
    place = Math.min(place, LONGEST_RUN);
    page = pages.count + 1;
    pages.count += place;
    if (2 * pages.count >= pages.links.length) {
      if (8 * PAGE_VALUES * pages.count > 2 ** 32) throw tooLarge("The values of the percentiles take", 2 ** 32);
      pages.links = grown(pages.links, (pages.count < 1 << 19 ? 24 : 2) * (pages.count + LONGEST_RUN));
      pages.values = grown(pages.values, (PAGE_VALUES * pages.links.length) / 2);
    }
  }
  pages.links[2 * page] = end;
  pages.links[2 * page + 1] = place;
  return PAGE_VALUES * page;
}

export function appendPaged(pages: Pages, end: number, value: number): number {
  const at = (end & (PAGE_VALUES - 1)) === 0 ? addPage(pages, end) : end | 0;
  pages.values[at] = value;
  return at + 1;
}

/** Where the run that holds the value before `end` starts. */
function runStart({ links }: Pages, end: number): number {
  const page = ((end - 1) / PAGE_VALUES) | 0;
  const place = links[2 * page + 1];
  return PAGE_VALUES * (page - place + (1 << (31 - Math.clz32(place))));
}

/** The list's values in order, or null if it has none. The array is good until the next call, and may be changed. */
export function readPaged(pages: Pages, last: number): Float64Array | null {
  const { values, links } = pages;
  let length = 0;
  for (let end = last | 0; end > 0; end = links[runStart(pages, end) / (PAGE_VALUES / 2)])
    length += end - runStart(pages, end);
  if (length > pages.gathered.length) pages.gathered = new Float64Array(2 * length);
  const { gathered } = pages;
  // The chain runs backwards.
  for (let end = last | 0, to = length; end > 0; ) {
    const start = runStart(pages, end);
    to -= end - start;
    if (end - start > 64) gathered.set(values.subarray(start, end), to);
    else for (let at = start; at < end; at++) gathered[to + at - start] = values[at];
    end = links[start / (PAGE_VALUES / 2)];
  }
  return length > 0 ? gathered.subarray(0, length) : null;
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
    numbers[index] = appendAll(pages, 0, (list || null) as number[] | null);
  },
};
