// Compares sinter with a real Spark on seeded random queries. docs/spark-compatibility.md has the options.

import { appendFileSync } from "node:fs";
import { parseArgs } from "node:util";
import type { Question, Table } from "./cases.js";
import { faultsAgainst, faultsOfRules } from "./faults.js";
import { JOINS } from "./generate/joins.js";
import { randomQuestion } from "./generate/questions.js";
import { randomTable } from "./generate/tables.js";
import { TEXTS } from "./generate/texts.js";
import { TIMES } from "./generate/times.js";
import { Random } from "./random.js";
import { SavedAnswers } from "./saved-answers.js";
import { loadTable, type Tables } from "./sinter.js";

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

interface Area {
  readonly tables: (random: Random) => Table[];
  readonly question: (random: Random, first: Table) => Question;
}

const CORE = { tables: (random: Random) => [randomTable(random)], question: randomQuestion };
const AREAS = { core: CORE, times: TIMES, texts: TEXTS, joins: JOINS };
if (options.area !== undefined && !Object.hasOwn(AREAS, options.area)) {
  console.error(`--area needs one of ${Object.keys(AREAS).join(", ")}.`);
  process.exit(2);
}
/** Each set of tables is of the next area. */
const areas: Area[] = options.area
  ? [AREAS[options.area as keyof typeof AREAS]]
  : [CORE, TIMES, CORE, TEXTS, JOINS, JOINS];

const spark = new SavedAnswers(options.answers);
let differing = 0;
let refused = 0;
try {
  for (let first = 0; first < count; first += QUESTIONS_PER_TABLE) {
    const area = areas[(first / QUESTIONS_PER_TABLE) % areas.length];
    const given = area.tables(new Random(`${options.seed}/table/${first}`));
    const tables: Tables = Object.assign({}, ...given.map(loadTable));
    const recorded: object[] = [];
    for (let index = first; index < Math.min(count, first + QUESTIONS_PER_TABLE); index++) {
      const question = area.question(new Random(`${options.seed}/question/${index}`), given[0]);
      const expected = await spark.ask(given, question);
      if ("error" in expected) refused++;
      const found = [...faultsAgainst(expected, question, tables), ...faultsOfRules(question, tables)];
      if (found.length === 0) continue;
      differing++;
      console.log(
        `${index}${question.ansi ? "" : " (ANSI off)"}${question.timeZone ? ` (${question.timeZone})` : ""}: ${question.sql}\n  ${found.join("\n  ")}`,
      );
      recorded.push({ ...question, ...expected, message: undefined });
    }
    if (options.record && recorded.length > 0) {
      appendFileSync(options.record, [...given, ...recorded].map((line) => `${JSON.stringify(line)}\n`).join(""));
    }
  }
} finally {
  spark.close();
}
console.log(`Seed ${options.seed}: ${count} queries, ${refused} of them errors in Spark. ${differing} differ.`);
process.exitCode = differing === 0 ? 0 : 1;
