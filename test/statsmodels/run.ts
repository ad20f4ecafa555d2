// Compares random fits with statsmodels: npm run test:statsmodels -- PYTHON [--count N] [--record]
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { differences, randomFit } from "./fits.js";

const options = { count: { type: "string", default: "500" }, record: { type: "boolean" } } as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const fits = Array.from({ length: Number(values.count) }, (_, seed) => randomFit(seed));
const answers = JSON.parse(
  execFileSync(positionals[0] ?? "python3", ["test/statsmodels/answers.py"], {
    input: JSON.stringify(fits),
    encoding: "utf8",
    maxBuffer: 1 << 30,
  }),
);
if (values.record)
  writeFileSync("test/statsmodels/answers.jsonl", answers.map((answer) => `${JSON.stringify(answer)}\n`).join(""));

const problems = fits.flatMap((fit, seed) => differences(fit, answers[seed]).map((text) => `seed ${seed}: ${text}`));
const tiny = answers.flatMap(({ p_values }) => p_values).filter((p) => p > 0 && p < 1e-50);
console.log(
  [...problems, `${fits.length} fits, ${tiny.length} p-values below 1e-50, ${problems.length} differences`].join("\n"),
);
process.exitCode = problems.length === 0 ? 0 : 1;
