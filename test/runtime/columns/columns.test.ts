import { describe, expect, test } from "vitest";
import { concatenate } from "../../../src/runtime/columns/concatenate.js";
import { ownedBatch, ownedColumn } from "../../../src/runtime/columns/copy.js";
import { gatherColumn } from "../../../src/runtime/columns/gather.js";
import { offHeapBatch } from "../../../src/runtime/columns/off-heap.js";
import { seeded } from "../../support/random.js";
import { cellsOf, ENCODINGS, randomCells } from "./encodings.js";

const NULL_SHARES = [0, 0.3, 1];
const batchOf = (column, lent) => ({ length: cellsOf(column).length, columns: [column], lent });

describe.each(Object.entries(ENCODINGS))("columns of %s", (type, encodings) => {
  const names = Object.keys(encodings);

  test("concatenate in every mix of three encodings", () => {
    const random = seeded(1);
    const mixes = names.flatMap((a) => names.flatMap((b) => names.map((c) => [a, b, c])));
    // Few rows have more entries than rows, and many have fewer.
    for (const [mix, most] of mixes.flatMap((mix) => [3, 21].map((most) => [mix, most]))) {
      const cells = mix.map((name) =>
        randomCells(encodings[name], 1 + Math.floor(random() * most), NULL_SHARES[Math.floor(random() * 3)], random),
      );
      const { length, columns } = concatenate(mix.map((name, at) => batchOf(encodings[name].make(cells[at]))));
      expect(cellsOf(columns[0]), `${mix}`).toEqual(cells.flat());
      expect(length).toBe(cells.flat().length);
      if (type === "string" && mix.some((name) => name !== "strings")) expect(columns[0].encoding).not.toBe("plain");
    }
  });

  describe.each(names)("as %s", (name) => {
    const encoding = encodings[name];
    const samples = NULL_SHARES.map((share) => randomCells(encoding, 37, share, seeded(2)));

    test("a copy outlives the arrays that it was made of", () => {
      for (const cells of [...samples, []]) {
        const column = encoding.make(cells);
        const copy = ownedColumn(column);
        for (const array of [column.values, column.validity, column.text?.bytes]) array?.fill(0);
        expect(cellsOf(copy)).toEqual(cells);
      }
    });

    test("gathering, and moving off the heap, keep the cells", () => {
      const rows = Int32Array.of(36, 0, 9, 9, 8);
      for (const cells of samples) {
        const column = encoding.make(cells);
        expect(cellsOf(gatherColumn(column, rows))).toEqual(Array.from(rows, (row) => cells[row]));
        expect(cellsOf(offHeapBatch(batchOf(column)).columns[0])).toEqual(cells);
      }
    });
  });
});

test("a copy of text leaves out the bytes between its rows", () => {
  expect(ownedColumn(ENCODINGS.string["scattered bytes"].make(["a", "", "b"])).text.bytes).toHaveLength(2);
});

test("only a lent batch is copied", () => {
  const column = ENCODINGS.int.int32.make([1]);
  expect(ownedBatch(batchOf(column)).columns[0]).toBe(column);
  for (const lent of ["untilNext", "untilEnd"]) {
    const copy = ownedBatch(batchOf(column, lent));
    expect(copy.columns[0].values.buffer).not.toBe(column.values.buffer);
    expect(copy.lent).toBeUndefined();
  }
});

test("concatenated batches that share lent text are still lent", () => {
  const batch = batchOf(ENCODINGS.string["close bytes"].make(["a", "b"]), "untilEnd");
  expect(concatenate([batch, batch]).lent).toBe("untilEnd");
});
