import { deepStrictEqual } from "node:assert";
import { expect, test } from "vitest";
import { SinterError } from "../../../src/runtime/errors.js";
import { caseCount } from "../../support/effort.js";
import { dice } from "./bytes.js";
import { drawColumn, KINDS } from "./kinds.js";
import { forSeeds, planOver, scannedRows, tableOver } from "./scans.js";
import { writeParquet } from "./writer.js";

async function outcome(work) {
  try {
    return { rows: await work };
  } catch (error) {
    // The reader gives a code to whatever is thrown, a trap too.
    if (!(error instanceof SinterError) || error.cause instanceof WebAssembly.RuntimeError) throw error;
    return { error: error.code };
  }
}

function spoiled(bytes, roll) {
  const at = roll.below(bytes.length);
  if (roll.chance(0.15)) return bytes.subarray(0, at);
  bytes[at] = roll.pick([bytes[at] ^ (1 << roll.below(8)), bytes[at] + 1, 0, 127, 128, 255]);
  return roll.chance(0.1) ? bytes.fill(255, at, Math.min(at + 12, bytes.length)) : bytes;
}

function damagedFile(columns, roll) {
  const wrong = (value) => roll.pick([value + 1, value - 1, 2 * value, 0, -1, 2 ** 20, 2 ** 31 - 1, 2 ** 32 + value]);
  const layout = { groupRows: roll.pick([40, 200]), pageRows: roll.pick([30, 200]) };
  const write = (options) => writeParquet(columns, roll, { ...layout, ...options });
  return roll.pick([
    () => spoiled(write(), roll),
    () => write({ alterNumber: (value) => (roll.chance(0.015) ? wrong(Number(value)) : value) }),
    () => write({ alterBody: (bytes) => (roll.chance(0.25) ? spoiled(bytes, roll) : bytes) }),
  ])();
}

test("a damaged file gives a coded error or the general path's answer", async () => {
  const tally = { rows: 0, error: 0 };
  await forSeeds(caseCount(250, 700), async (roll) => {
    const rows = roll.pick([3, 20, 80]);
    const kinds = [roll.pick(Object.keys(KINDS)), roll.pick(["string", "long"])];
    const file = damagedFile(
      kinds.map((kind, at) => drawColumn(roll, `c${at}`, kind, rows)),
      roll,
    );
    const [general, fast] = [false, true].map((fastPaths) => tableOver([file], { fastPaths }));
    const expected = await outcome(scannedRows(general));
    deepStrictEqual(await outcome(scannedRows(fast)), expected);
    tally[Object.keys(expected)[0]]++;
    const query = "SELECT count(c0), max(c1) FROM t WHERE c0 IS NOT NULL AND c1 >= '1'";
    const filtered = async (t) =>
      (await (await planOver(t, query, { engine: "interpreted", ansi: false })).runAsync({ t })).toText();
    if (roll.chance(0.3)) deepStrictEqual(await outcome(filtered(fast)), await outcome(filtered(general)));
  });
  expect(Math.min(tally.rows, tally.error)).toBeGreaterThan((tally.rows + tally.error) / 5);
}, 3_600_000);

test("a repeated boolean is 0 or 1", async () => {
  const columns = [{ name: "a", kind: "boolean", isOptional: false, values: [true, true] }];
  const file = writeParquet(columns, dice(1), {
    encoding: "RLE",
    pageRows: 2,
    groupRows: 2,
    alterBody: () => Buffer.of(2, 0, 0, 0, 4, 5),
  });
  expect(await outcome(scannedRows(tableOver([file])))).toEqual({ error: "DAMAGED_FILE" });
});

test("INT96 is exact whatever its nanoseconds", async () => {
  const columns = [{ name: "a", kind: "int96", isOptional: false, values: [0n] }];
  const alterBody = (bytes) => bytes.fill(255, 0, 7).fill(127, 7, 8);
  const file = writeParquet(columns, dice(1), { encoding: "PLAIN", alterBody });
  for (const fastPaths of [false, true])
    expect(await scannedRows(tableOver([file], { fastPaths }))).toEqual([[(2n ** 63n - 1n) / 1000n]]);
});

test("a dictionary cannot have more entries than its bytes hold", async () => {
  const columns = [{ name: "a", kind: "string", isOptional: false, values: [..."abcdefghijklmnopq", ..."abc"] }];
  const alterNumber = (value) => (value === 17 ? 2 ** 29 : value);
  const options = { encoding: "DICTIONARY", codec: "UNCOMPRESSED", groupRows: 20, pageRows: 20, alterNumber };
  const file = writeParquet(columns, dice(1), options);
  await expect(scannedRows(tableOver([file]))).rejects.toThrow("a dictionary ends early");
});
