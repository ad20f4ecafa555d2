// The join of two frames.

import type { Join, Query } from "../../catalyst/parser/syntax.js";
import { quoted } from "../../runtime/errors.js";
import { invalidArgument, requireString } from "./arguments.js";
import { aggregatesOf, Column } from "./column.js";
import { combined, type Definition } from "./definition.js";
import { JOIN_TYPES, type JoinType } from "./join-types.js";
import { firstSide, losing, namesFrame, qualifiedAs, resolver, type Side } from "./sides.js";

function typeOf(how: unknown): Join["type"] {
  const spelling = requireString(how, "The type of a join").toLowerCase();
  if (Object.hasOwn(JOIN_TYPES, spelling)) return JOIN_TYPES[spelling as JoinType];
  throw invalidArgument(`There is no join ${quoted(spelling)}. The types are ${Object.keys(JOIN_TYPES).join(", ")}.`);
}

function criteriaOf(on: unknown): { using: readonly string[]; condition?: Column } {
  const list: readonly unknown[] = [on ?? []].flat();
  if (list.every((item) => typeof item === "string")) return { using: list };
  if (!list.every((item) => item instanceof Column))
    throw invalidArgument("A join is on a name, a Column, or an array of either.");
  return { using: [], condition: (list as readonly Column[]).reduce((all, next) => all.and(next)) };
}

interface Input {
  readonly query: Query;
  readonly sides: readonly Side[];
}

/** A frame as a subquery of FROM, under its alias or else its position. */
function subquery({ query, sides }: Definition, position: number): Input {
  const name = sides[0].alias ?? `_${position}`;
  return { query: { kind: "alias", input: query, name }, sides: qualifiedAs(sides, name) };
}

export function joined(first: Definition, second: Definition, on: unknown, how: unknown = "inner"): Definition {
  const type = typeOf(how);
  const { using, condition } = criteriaOf(on);
  // A chain of joins is one FROM clause, in which all sides can be named, unless the chain so far needs a name itself.
  const continues =
    first.query.kind === "join" &&
    first.sides[0].alias === undefined &&
    !(condition && namesFrame(first.sides, condition.parts));
  const left = continues ? first : subquery(first, 1);
  const right = subquery(second, new Set(left.sides.flatMap(({ qualifier }) => qualifier ?? [])).size + 1);
  const query: Join = {
    kind: "join",
    type,
    left: left.query,
    right: right.query,
    using: using.length > 0 ? using : undefined,
    on: condition && resolver([...left.sides, ...right.sides], true)(condition.parts).value,
  };
  const sides = [
    firstSide(),
    ...left.sides.map((side) => losing(side, type === "right" || type === "full" ? using : [])),
    ...(type === "semi" || type === "anti"
      ? []
      : right.sides.map((side) => losing(side, type === "right" ? [] : using))),
  ];
  const { settings, ...rest } = combined(first, second);
  const aggregates = aggregatesOf(condition ? [settings, condition.parts] : [settings]);
  return { ...rest, query, sides, settings: { ...settings, aggregates } };
}
