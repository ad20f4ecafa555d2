// Compares sinter with a real Spark on seeded random queries. docs/spark-compatibility.md has the options.

import { appendFileSync } from "node:fs";
import { parseArgs } from "node:util";
import type { Answer, Question } from "./cases.js";
import { difference } from "./compare.js";
import { randomQuestion } from "./generate/questions.js";
import { randomTable } from "./generate/tables.js";
import { TEXTS } from "./generate/texts.js";
import { TIMES } from "./generate/times.js";
import { Random } from "./random.js";
import { SavedAnswers } from "./saved-answers.js";
import { askSinter, ENGINES, loadTable, type Tables } from "./sinter.js";

const QUESTIONS_PER_TABLE = 50;

const { values: options } = parseArgs({
  options: {
    count: { type: "string", default: "300" },
    seed: { type: "string", default: "1" },
    area: { type: "string" },
    answers: { type: "string" },
    record: { type: "string" },
  },
});

const count = Number(options.count);
if (!Number.isInteger(count) || count < 1) {
  console.error("--count needs a positive whole number.");
  process.exit(2);
}

const CORE = { table: randomTable, question: randomQuestion };
const AREAS = { core: CORE, times: TIMES, texts: TEXTS };
if (options.area !== undefined && !Object.hasOwn(AREAS, options.area)) {
  console.error(`--area needs one of ${Object.keys(AREAS).join(", ")}.`);
  process.exit(2);
}
/** Each table is of the next area. */
const areas = options.area ? [AREAS[options.area as keyof typeof AREAS]] : [CORE, TIMES, CORE, TEXTS];

function faults(question: Question, tables: Tables, expected: Answer): string[] {
  const found = ENGINES.map((engine) => {
    try {
      return difference(question, expected, askSinter(question, tables, engine));
    } catch (error) {
      return error instanceof Error ? error.stack : String(error);
    }
  });
  if (found[0] !== undefined && found[0] === found[1]) return [found[0]];
  return ENGINES.flatMap((engine, at) => (found[at] === undefined ? [] : [`${engine}: ${found[at]}`]));
}

const spark = new SavedAnswers(options.answers);
let differing = 0;
let refused = 0;
try {
  for (let first = 0; first < count; first += QUESTIONS_PER_TABLE) {
    const area = areas[(first / QUESTIONS_PER_TABLE) % areas.length];
    const table = area.table(new Random(`${options.seed}/table/${first}`));
    const tables = loadTable(table);
    const recorded: object[] = [];
    for (let index = first; index < Math.min(count, first + QUESTIONS_PER_TABLE); index++) {
      const question = area.question(new Random(`${options.seed}/question/${index}`), table);
      const expected = await spark.ask(table, question);
      if ("error" in expected) refused++;
      const found = faults(question, tables, expected);
      if (found.length === 0) continue;
      differing++;
      console.log(
        `${index}${question.ansi ? "" : " (ANSI off)"}${question.timeZone ? ` (${question.timeZone})` : ""}: ${question.sql}\n  ${found.join("\n  ")}`,
      );
      recorded.push({ ...question, ...expected, message: undefined });
    }
    if (options.record && recorded.length > 0) {
      appendFileSync(options.record, [table, ...recorded].map((line) => `${JSON.stringify(line)}\n`).join(""));
    }
  }
} finally {
  spark.close();
}
console.log(`Seed ${options.seed}: ${count} queries, ${refused} of them errors in Spark. ${differing} differ.`);
process.exitCode = differing === 0 ? 0 : 1;
