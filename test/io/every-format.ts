// One table in every format and codec, for the tests that read them all: on Node, in Chromium and in workerd.
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

const FOLDER = new URL("fixtures/codecs/", import.meta.url);

/** The table of fixtures/codecs/make.py. */
export const ROWS = Array.from({ length: 600 }, (_, id) => [`the key ${(id * id) % 7}`, (id * 7919) % 1009]);

const csv = `k,x\n${ROWS.join("\n")}\n`;
const binary = readdirSync(FOLDER).filter((name) => /\.(arrow|parquet)$/.test(name));

export const FILES: Record<string, Buffer> = {
  "plain.csv": Buffer.from(csv),
  "one-member.csv.gz": gzipSync(csv),
  "two-members.csv.gz": Buffer.concat([gzipSync(csv.slice(0, 1000)), gzipSync(csv.slice(1000))]),
  "plain.jsonl": Buffer.from(ROWS.map(([k, x]) => JSON.stringify({ k, x })).join("\n")),
  ...Object.fromEntries(binary.map((name) => [name, readFileSync(new URL(name, FOLDER))])),
};

const DAMAGED = {
  "cut.csv.gz": FILES["two-members.csv.gz"].subarray(0, -3),
  "bad-checksum.csv.gz": FILES["two-members.csv.gz"].map((byte, at, { length }) => (at === length - 6 ? ~byte : byte)),
};

const inBase64 = Object.entries({ ...FILES, ...DAMAGED }).map(([name, bytes]) => [name, bytes.toString("base64")]);

/** A module's text. It defines `outcomes`: for each file, "read" if a query gives the table, or else what went wrong. */
export const READ_EVERY_FORMAT = `import { sqlAsync } from "sinter";
  import { readTable } from "sinter/io";
  async function outcomeOf(base64) {
    const t = readTable(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
    const rows = (await sqlAsync("SELECT k, int(x) AS x FROM t", { tables: { t } })).toRows();
    return JSON.stringify(rows.map(({ k, x }) => [k, x])) === ${JSON.stringify(JSON.stringify(ROWS))} ? "read" : "misread";
  }
  async function outcomes() {
    const found = {};
    for (const [name, base64] of ${JSON.stringify(inBase64)}) {
      found[name] = await outcomeOf(base64).catch((error) => error.code ?? String(error));
    }
    return found;
  }`;

export const EXPECTED_OUTCOMES = Object.fromEntries([
  ...Object.keys(FILES).map((name) => [name, "read"]),
  ...Object.keys(DAMAGED).map((name) => [name, "DAMAGED_FILE"]),
]);
