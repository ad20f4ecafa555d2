// GROUP BY, with ROLLUP, CUBE and GROUPING SETS written out as lists of sets.
import { MAX_GROUPING_SETS, tooComplex } from "../limits.js";
import type { Cursor } from "./cursor.js";
import { parseExpression } from "./expressions.js";
import type { GroupBy, Syntax } from "./syntax.js";

type Sets = readonly (readonly number[])[];

function checkCount(count: number): void {
  if (count > MAX_GROUPING_SETS) throw tooComplex(`The query has more than ${MAX_GROUPING_SETS} grouping sets.`);
}

function product(left: Sets, right: Sets): Sets {
  checkCount(left.length * right.length);
  return left.flatMap((first) => right.map((second) => [...first, ...second]));
}

/** A unit is one argument of ROLLUP or CUBE: a key, or a list of keys that come and go together. */
export const rollupSets = (units: Sets): Sets => [
  ...units.map((_, at) => units.slice(0, units.length - at).flat()),
  [],
];
export const cubeSets = (units: Sets): Sets => units.reduce<Sets>((sets, unit) => product(sets, [unit, []]), [[]]);

/** Whether a parenthesis comes that holds a list, or nothing, as against one expression. */
function seesList(cursor: Cursor): boolean {
  if (!cursor.sees("(")) return false;
  for (let ahead = 1, depth = 1; depth > 0 && cursor.peek(ahead).kind !== "end"; ahead++) {
    const { key } = cursor.peek(ahead);
    if (depth === 1 && (key === "," || (key === ")" && ahead === 1))) return true;
    depth += key === "(" ? 1 : key === ")" ? -1 : 0;
  }
  return false;
}

export function parseGroupBy(cursor: Cursor): GroupBy {
  const keys: Syntax[] = [];
  let hasSets = false;
  const key = (): number => {
    keys.push(parseExpression(cursor));
    return keys.length - 1;
  };
  const unit = (): number[] =>
    seesList(cursor) ? cursor.parenthesized(() => (cursor.sees(")") ? [] : cursor.list(key))) : [key()];
  const element = (): Sets => {
    const word = cursor.sees("ROLLUP", "(") || cursor.sees("CUBE", "(") ? cursor.next().key : undefined;
    if (!word && !cursor.accept("GROUPING", "SETS")) return [unit()];
    hasSets = true;
    if (!word) return cursor.parenthesized(() => cursor.list(element)).flat();
    return (word === "CUBE" ? cubeSets : rollupSets)(cursor.parenthesized(() => cursor.list(unit)));
  };
  const elements = cursor.list(element);
  let sets = elements.reduce(product);
  if (!hasSets) {
    if (cursor.accept("WITH", "ROLLUP")) sets = rollupSets(elements.flat());
    else if (cursor.accept("WITH", "CUBE")) sets = cubeSets(elements.flat());
    else if (cursor.sees("GROUPING", "SETS")) sets = element();
    else return { keys };
  }
  checkCount(sets.length);
  return { keys, sets };
}
