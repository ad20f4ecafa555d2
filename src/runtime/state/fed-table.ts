// Which of a query's tables a state is updated with, and whether the query allows that.

import { quoted, SinterError } from "../errors.js";
import type { Pipeline, Program } from "../execution/program.js";
import { isPartial, scansOf } from "../execution/program.js";
import { entryNamed } from "../tables/table.js";
import type { StateOptions } from "./state.js";

const noState = (reason: string): SinterError => new SinterError("UNSUPPORTED_FEATURE", reason);

/** The one of `names` that is not among the bound tables. */
export function unboundTable(names: readonly string[], bound: StateOptions["tables"]): string | undefined {
  const left = names.filter((name) => entryNamed(bound, name) === undefined);
  if (left.length === 1 || names.length < 2) return left[0] ?? names[0];
  const given = left.length > 0 ? `${left.map(quoted).join(" and ")} are not bound` : "all are bound";
  throw noState(
    `A state is updated with one table, but ${given}. Pass the others, and only those, to createState({ tables }).`,
  );
}

/** A module's program is fixed, and so is the table that updates its states. */
export function requireOthersBound({ pipelines, fedTable }: Program, bound: StateOptions["tables"]): void {
  if (fedTable === undefined) return;
  const names = new Set([fedTable, ...scansOf(pipelines).map(({ table }) => table)]);
  if (unboundTable([...names], bound) === fedTable) return;
  throw noState(
    `A module's state is updated with the query's first table, ${quoted(fedTable)}. Pass the others to createState({ tables }).`,
  );
}

/** Why the pipeline that scans a table cannot take it in parts. */
function obstacleIn({ steps, breaker }: Pipeline): string {
  if (breaker?.kind === "build")
    return "A query has no state if the updated table is the one that a join looks up, as on the right of ASOF.";
  if (steps.some(({ kind, spansBatches }) => kind === "probe" && spansBatches))
    return "A query has no state if it keeps a bound table's rows by whether they match, since later rows may change that. Aggregate the updated table first, in a subquery.";
  return "A query has a state only if it aggregates a table before any sort, limit or window.";
}

export function aroundFedTable({ pipelines, fedTable = scansOf(pipelines)[0]?.table }: Program) {
  const at = pipelines.findIndex((pipeline) => scansOf([pipeline]).some(({ table }) => table === fedTable));
  const fed = pipelines[Math.max(at, 0)];
  const after = pipelines.slice(at + 1);
  if (fed.breaker?.kind === "buffer" || scansOf(pipelines).filter(({ table }) => table === fedTable).length > 1)
    throw noState("A query has no state if it reads the updated table more than once.");
  if (fed.source.kind === "nested")
    throw noState("A query has no state if the updated table is part of a set operation or a recursion.");
  if (!isPartial(fed)) throw noState(obstacleIn(fed));
  if (scansOf(after).length > 0)
    throw noState("A query has no state if it goes through another table's rows after aggregating.");
  return { before: pipelines.slice(0, at), fed, after };
}
