// Checks least squares against NIST's certified fits: tsx scripts/check-nist-linear.ts FOLDER
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../src/index.js";

interface Certified {
  readonly terms: readonly string[];
  readonly intercept: boolean;
  readonly coefficients: readonly number[];
  readonly std_errors: readonly number[];
  readonly sigma: number;
  readonly r2: number;
}

const STATISTICS = ["coefficients", "std_errors", "sigma", "r2"] as const;
const PARTS = [1, 2, 3, 7];

/** The correct digits that each number must have. A fit that is merged from parts may have one fewer. */
const DIGITS: Readonly<Record<string, number>> = {
  filip: 7,
  longley: 10,
  pontius: 11,
  wampler1: 9,
  wampler2: 12,
  wampler3: 9,
  wampler4: 8,
  wampler5: 6,
  noint1: 14,
  noint2: 14,
};

/** As NIST counts them: relative, or absolute where the certified value is 0. */
const digitsOf = (actual: number, expected: number): number =>
  Math.min(15, -Math.log10(Math.abs(actual - expected) / (Math.abs(expected) || 1)));

function readRows(path: string): Record<string, number>[] {
  const [names, ...lines] = readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.trim().split(","));
  return lines.map((cells) => Object.fromEntries(names.map((name, at) => [name, Number(cells[at])])));
}

const [folder] = process.argv.slice(2);
const fits: Record<string, Certified> = JSON.parse(readFileSync(join(folder, "certified.json"), "utf8"));
let failed = 0;
for (const [name, required] of Object.entries(DIGITS)) {
  const certified = fits[name];
  const rows = readRows(join(folder, `${name}.csv`));
  const schema = Object.keys(rows[0]).map((column) => `${column} double`);
  const args = `y, ${certified.terms.join(", ")}, intercept => ${certified.intercept}`;
  const query = `SELECT ${STATISTICS.map((statistic) => `ols_${statistic}(${args}) AS ${statistic}`)} FROM t`;
  const shown = new Set<string>();
  for (const engine of ["compiled", "interpreted"] as const) {
    const plan = compile(query, { schemas: { t: schema.join(", ") }, engine });
    for (const parts of PARTS) {
      const edge = (part: number): number => Math.round((part * rows.length) / parts);
      const [result] = Array.from({ length: parts }, (_, part) =>
        plan.createState().update(rows.slice(edge(part), edge(part + 1))),
      )
        .reduce((merged, state) => merged.merge(state))
        .result()
        .toRows();
      const digits = STATISTICS.map((statistic) => {
        const actual = [result[statistic]].flat();
        return Math.min(
          ...[certified[statistic]].flat().map((value, at) => digitsOf(Number(actual[at] ?? NaN), value)),
        );
      });
      const isMet = digits.every((count) => count >= required - Number(parts > 1));
      if (!isMet) failed++;
      const counts = STATISTICS.map((statistic, at) => `${statistic} ${digits[at].toFixed(1)}`);
      if (!isMet || parts === 1)
        shown.add(`${name} in ${parts}: ${counts.join(", ")}${isMet ? "" : `; needs ${required}`}`);
    }
  }
  console.log([...shown].join("\n"));
}
console.log(`nist-linear: ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
