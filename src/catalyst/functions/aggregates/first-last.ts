import { BOOLEAN } from "../../../runtime/types.js";
import { not, or, TRUE, when } from "../../expressions/build.js";
import { constantArgument, wrongArgument } from "../../types/coercion.js";
import type { AggregateDeclaration } from "../declaration.js";
import { allPresent, input, slotName } from "./formula.js";

const SEEN = slotName("seen", BOOLEAN);
const SEEN_SLOT = SEEN.define({ initial: false, update: TRUE, merge: or([SEEN.own, SEEN.other]) });

const positional = (
  names: readonly string[],
  which: "first" | "last",
  summary: string,
  result: string,
): AggregateDeclaration => ({
  kind: "aggregate",
  names,
  arity: [1, 2],
  picksValue: true,
  clauses: ["IGNORE NULLS"],
  doc: {
    syntax: "x[, ignoreNulls]",
    summary,
    types: "any → the same type",
    nulls: "NULL counts as a value, unless `ignoreNulls` is true or IGNORE NULLS follows. NULL for no rows.",
    example: [`${names[0]}(y) IGNORE NULLS`, result],
  },
  // Spark leaves out the flag, and with IGNORE NULLS or RESPECT NULLS it uses the main name.
  columnName: ([x], name, hasNullsClause) => `${hasNullsClause ? names[0] : name}(${x})`,
  bind(site) {
    if (site.args.length > 1 && site.args[1].type.kind !== "boolean") throw wrongArgument(site, 1, "a boolean");
    const ignoresNulls = site.ignoreNulls || (site.args.length > 1 && constantArgument(site, 1, BOOLEAN) === true);
    const x = input(0, site.args[0].type);
    const value = slotName(which, x.type, true);
    const slot = value.define({
      initial: null,
      update: which === "first" ? when(not(SEEN.own), x, value.own) : x,
      merge: when(which === "first" ? not(SEEN.own) : SEEN.other, value.other, value.own),
    });
    return {
      inputs: [site.args[0]],
      body: { guard: ignoresNulls ? allPresent([x]) : [], slots: [slot, SEEN_SLOT], result: value.own },
    };
  },
});

export const FIRST_AND_LAST: readonly AggregateDeclaration[] = [
  {
    ...positional(["first", "first_value"], "first", "The value of the first row, in the order of the input.", "3.0"),
    ignoresNullsInPivot: true,
  },
  {
    ...positional(["last", "last_value"], "last", "The value of the last row, in the order of the input.", "9.0"),
    ignoresNullsInPivot: true,
  },
  positional(["any_value"], "first", "The value of some row. sinter takes the first.", "3.0"),
];
