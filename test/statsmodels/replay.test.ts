import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ENGINES } from "../support/engines.js";
import { differences, randomFit } from "./fits.js";

const answers = readFileSync("test/statsmodels/answers.jsonl", "utf8").trim().split("\n");

test.each(ENGINES)("gives statsmodels' recorded answers, %s", (engine) => {
  expect(answers.flatMap((answer, seed) => differences(randomFit(seed), JSON.parse(answer), engine))).toEqual([]);
});
