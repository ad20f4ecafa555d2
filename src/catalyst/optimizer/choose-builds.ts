// Holds the smaller side of each join in memory, and streams the larger past it.
//
//   Join of small and large, building large    →    Join of small and large, building small
//
// It would be wrong for ASOF, whose table must be the side that is searched for the nearest row.

import type { Side } from "../plans/joins.js";
import { otherSide, sideOf } from "../plans/joins.js";
import type { LogicalPlan, PlanOf } from "../plans/logical.js";
import { nodesOf, readsFedTable, transformUp } from "../plans/traverse.js";
import { Estimator } from "./estimate.js";
import type { Rule } from "./rule.js";

/** A side of at most so many rows is built as the query was written, which keeps the order of the other's rows. */
const SMALL_ROWS = 1024;

export const CHOOSE_BUILDS: Rule<LogicalPlan> = {
  name: "build sides",
  apply(root) {
    const estimator = new Estimator(root);
    const levels = new Set(nodesOf(root).flatMap((node) => (node.kind === "recursive" ? node.buffer : [])));
    // The rows of a state come later. Those of a recursion change with each level, while a table is built once.
    const mustStream = (side: LogicalPlan): boolean =>
      readsFedTable(side) || nodesOf(side).some((node) => node.kind === "buffered" && levels.has(node.buffer));

    function buildOf(join: PlanOf<"join">): Side {
      const [built, streamed] = [sideOf(join, join.build), sideOf(join, otherSide(join.build))];
      if (join.nearest || mustStream(streamed)) return join.build;
      const isLarger = estimator.rows(built) > Math.max(estimator.rows(streamed), SMALL_ROWS);
      return isLarger || mustStream(built) ? otherSide(join.build) : join.build;
    }

    return transformUp(root, (node) => {
      if (node.kind !== "join") return node;
      const build = buildOf(node);
      return { ...node, build, estimate: { build: estimator.rows(sideOf(node, build)), output: estimator.rows(node) } };
    });
  },
};
