import type { Answer, Question } from "./cases.js";
import { difference } from "./compare.js";
import { askSinter, ENGINES, REDUCED_OPTIMIZERS, type Tables } from "./sinter.js";

/** What `check` finds on each engine, said once if it is the same. */
function onEachEngine(check: (engine: (typeof ENGINES)[number]) => string | undefined): string[] {
  const found = ENGINES.map((engine) => {
    try {
      return check(engine);
    } catch (error) {
      return error instanceof Error ? error.stack : String(error);
    }
  });
  if (found[0] !== undefined && found[0] === found[1]) return [found[0]];
  return ENGINES.flatMap((engine, at) => (found[at] === undefined ? [] : [`${engine}: ${found[at]}`]));
}

export const faultsAgainst = (expected: Answer, question: Question, tables: Tables): string[] =>
  onEachEngine((engine) => difference(question, expected, askSinter(question, tables, engine)));

/** How the answer changes when rules are left out. A rule may drop an error, but never add one. */
export function faultsOfRules(question: Question, tables: Tables): string[] {
  const strict = { ...question, mayOutdoSpark: false };
  return onEachEngine((engine) => {
    const optimized = askSinter(question, tables, engine);
    for (const optimizer of REDUCED_OPTIMIZERS) {
      const reduced = askSinter(question, tables, engine, optimizer);
      if ("error" in reduced && !question.mayOutdoSpark) continue;
      const found = difference(strict, reduced, optimized, JSON.stringify(optimizer));
      if (found) return found;
    }
    return undefined;
  });
}
