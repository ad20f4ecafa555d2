import { deepStrictEqual } from "node:assert";
import { expect, test } from "vitest";
import { FastPool } from "../../../src/io/wasm/fast-pool.js";
import { MachineText } from "../../../src/io/wasm/fast-text.js";
import { loadModule, Machine } from "../../../src/io/wasm/machine.js";
import { rowCount, textAt } from "../../../src/runtime/columns/column.js";
import { ANY_BYTES, ONE_CHARACTER } from "../../../src/runtime/text/fast-text.js";
import { measureText } from "../../../src/runtime/text/measure.js";
import { PlainPool } from "../../../src/runtime/text/pool.js";
import { textColumn } from "../../../src/runtime/text/text-column.js";
import { compare, drawText, LETTERS } from "../parquet/kinds.js";
import { forSeeds } from "../parquet/scans.js";

const module = await loadModule();

/** With other bytes between the texts, and empty spans anywhere. */
function columnOf(texts, roll) {
  const parts = texts.flatMap((text) => [Buffer.from(drawText(roll, 1)), Buffer.from(text)]);
  const spans = new Int32Array(2 * texts.length);
  let at = 0;
  for (const [index, { length }] of parts.entries()) {
    if (index % 2 === 1 && (length > 0 || roll.chance(0.5))) spans.set([at, at + length], index - 1);
    at += length;
  }
  return textColumn(spans, null, { bytes: new Uint8Array(Buffer.concat(parts)) });
}

const textsOf = (column) => Array.from({ length: rowCount(column) }, (_, row) => textAt(column, row));

/** Makes the next allocation move the machine. */
function fill(machine) {
  machine.top = machine.bytes.length;
}

test("lengths, ranks and LIKE are those of strings, with WebAssembly and without", async () => {
  const shared = Machine.create(module);
  await forSeeds(400, (roll, seed) => {
    const moves = seed % 50 === 0;
    const machine = moves ? Machine.create(module) : shared;
    machine.clear();
    const fast = new MachineText(machine);
    const letters = roll.pick([LETTERS, ["a", "b"], ["a", "é", "😀"]]);
    const draw = () => drawText(roll, roll.pick([2, 6, 40]), letters);
    const texts = Array.from({ length: seed % 25 === 0 ? 5000 : 100 }, draw);
    const column = columnOf(texts, roll);
    let { bytes } = column.text;
    if (roll.chance(0.5)) {
      const start = machine.allocate(bytes.length);
      machine.bytes.set(bytes, start);
      bytes = machine.bytes.subarray(start, start + bytes.length);
    }
    const { buffer } = machine.bytes;
    if (moves) fill(machine);
    const check = (measure, expected) => {
      const results = new Int32Array(texts.length);
      expect(fast.measure(measure, bytes, column.values, results)).toBe(true);
      deepStrictEqual(results, Int32Array.from(texts, expected));
      deepStrictEqual(measureText(measure, column).values, results);
    };
    check({ kind: "length" }, (text) => [...text].length);
    const constants = [
      ...new Set(Array.from({ length: roll.below(9) }, () => roll.pick([draw(), roll.pick(texts)]))),
    ].sort(compare);
    check(
      { kind: "rank", constants: columnOf(constants, roll) },
      (text) => 2 * constants.filter((other) => compare(other, text) < 0).length + constants.includes(text),
    );
    for (let count = 0; count < 8; count++) {
      const tokens = [...drawText(roll, 6, [...letters, "%", "%", "_"])];
      const pattern = Uint8Array.from(
        tokens.flatMap((token) => ({ "%": ANY_BYTES, _: ONE_CHARACTER })[token] ?? [...Buffer.from(token)]),
      );
      const expression = new RegExp(`^${tokens.join("").replace(/%+/g, ".*").replaceAll("_", ".")}$`, "su");
      check({ kind: "like", pattern }, (text) => +expression.test(text));
    }
    expect([machine.bytes.buffer !== buffer, buffer.byteLength > 0]).toEqual([moves, true]);
  });
}, 3_600_000);

test("pools number texts in order of arrival, and earlier entries stay good when a machine moves", async () => {
  await forSeeds(12, (roll) => {
    const machine = Machine.create(module);
    const { buffer } = machine.bytes;
    const pools = [new FastPool(machine), new PlainPool()];
    const known = new Map();
    const earlier = [];
    const moveAt = roll.below(5);
    for (let batch = 0; batch < 6; batch++) {
      const most = roll.pick([2, 8, 30]);
      const texts = Array.from({ length: roll.pick([0, 10, 3000, 9000]) }, () => drawText(roll, most));
      // Longer than the room that a pool takes at a time.
      if (batch === moveAt) texts.splice(roll.below(texts.length), 0, "x".repeat(3 << 19));
      if (batch === moveAt) fill(machine);
      const expected = Int32Array.from(texts, (text) => known.get(text) ?? known.set(text, known.size).size - 1);
      const { text, values } = columnOf(texts, roll);
      for (const pool of pools) {
        const codes = new Int32Array(texts.length);
        pool.intern(text.bytes, values, codes);
        deepStrictEqual([codes, pool.size], [expected, known.size]);
        earlier.push([pool.entries(), known.size]);
      }
    }
    for (const [entries, size] of earlier) deepStrictEqual(textsOf(entries), [...known.keys()].slice(0, size));
    expect([machine.bytes.buffer !== buffer, buffer.byteLength > 0]).toEqual([true, true]);
  });
}, 3_600_000);
