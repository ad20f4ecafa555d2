// Checks the built command against NIST's certified values: tsx scripts/check-nist.ts FOLDER
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

/** NumAcc3 and NumAcc4 are not exact in doubles, which limits their deviations to these many digits. */
const FEWER_DIGITS: Readonly<Record<string, number>> = { "numacc3 stddev_samp(y)": 9, "numacc4 stddev_samp(y)": 8 };
const DIGITS = 11;

const [folder] = process.argv.slice(2);
const certified: Record<string, Record<string, number>> = JSON.parse(
  readFileSync(join(folder, "certified.json"), "utf8"),
);
let [passed, failed] = [0, 0];
for (const [name, values] of Object.entries(certified)) {
  for (const engine of ["compiled", "interpreted"]) {
    const query = `SELECT ${Object.keys(values).join(", ")} FROM t`;
    const args = [
      "dist/cli.js",
      "query",
      query,
      "-t",
      `t=${join(folder, `${name}.csv`)}`,
      "--format",
      "json",
      "--engine",
      engine,
    ];
    const [row]: Record<string, number>[] = JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
    for (const [statistic, expected] of Object.entries(values)) {
      const digits = -Math.log10(Math.abs(row[statistic] / expected - 1));
      if (digits >= (FEWER_DIGITS[`${name} ${statistic}`] ?? DIGITS)) passed++;
      else {
        failed++;
        console.log(`${name}, ${engine}: ${statistic} is ${row[statistic]}, not ${expected}`);
      }
    }
  }
}
console.log(`nist: ${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 && passed > 0 ? 0 : 1;
