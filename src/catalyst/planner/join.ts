// A join as the breaker that builds its table, and the step that probes it.

import { quoted } from "../../runtime/errors.js";
import type { LoneRows, SideSpec } from "../../runtime/steps/probe.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import { collect, substitution } from "../expressions/traverse.js";
import type { KeyPair } from "../plans/join-keys.js";
import { joinKeys } from "../plans/join-keys.js";
import type { JoinType, Side } from "../plans/joins.js";
import { aboveJoin, givesPairs, KEEPS_UNMATCHED, otherSide, sideOf } from "../plans/joins.js";
import type { LogicalPlan, PlanOf } from "../plans/logical.js";
import { scansIn } from "../plans/traverse.js";
import type { Needs } from "./needs.js";
import { beforeRenames, offeredBy } from "./needs.js";
import { columnAt, type PipelineBuilder } from "./pipeline.js";

/** Which of a side's rows go out on their own. */
function loneRows(type: JoinType, side: Side): LoneRows | undefined {
  if (side === "left" && type === "semi") return "matched";
  if (side === "left" && type === "mark") return "marked";
  return KEEPS_UNMATCHED[type].includes(side) ? "unmatched" : undefined;
}

function namesOf(node: LogicalPlan): string {
  const names = new Set(scansIn(node).map(({ table }) => quoted(table)));
  return [...names].join(" and ") || "a subquery";
}

/** What one side brings to the join. */
interface SideColumns {
  /** Those that go out, under their names before the join. */
  readonly passed: Needs;
  readonly tested: Needs;
}

export class JoinPlanner {
  readonly #keys: readonly KeyPair[];
  readonly #residual: readonly Expression[];
  readonly #columns: Readonly<Record<Side, SideColumns>>;

  constructor(
    private readonly join: PlanOf<"join">,
    needs: Needs,
  ) {
    const { keys, residual } = joinKeys(join);
    const columnsOf = (side: Side): SideColumns => ({
      passed: offeredBy(sideOf(join, side), beforeRenames(join, needs)),
      tested: offeredBy(sideOf(join, side), collect(residual, "attribute")),
    });
    this.#keys = keys;
    this.#residual = residual;
    this.#columns = { left: columnsOf("left"), right: columnsOf("right") };
  }

  /** Ends the build side's pipeline, and gives its id. */
  build(pipeline: PipelineBuilder): number {
    const { build: side, nearest, estimate } = this.join;
    const { keyColumns, nearestColumn, width } = this.#materialize(pipeline, side);
    const keys = this.#keys.map(({ type, isNullSafe }, at) => ({ column: keyColumns[at], type, isNullSafe }));
    const order = nearest && {
      column: nearestColumn,
      descending: nearest.comparison.startsWith(">"),
      nullsFirst: true,
    };
    const name = namesOf(sideOf(this.join, side));
    return pipeline.end({
      kind: "build",
      name,
      types: pipeline.types(),
      width,
      keys,
      order,
      estimate: estimate?.build,
    });
  }

  probe(pipeline: PipelineBuilder, table: number): void {
    const { type, build, nearest, span, mark, estimate } = this.join;
    const side = otherSide(build);
    const { keyColumns, nearestColumn } = this.#materialize(pipeline, side);
    const [own, others] = [this.#columns[side], this.#columns[build]];
    const asColumns = substitution(
      [...own.tested, ...others.tested].map((attribute, at) => [attribute, columnAt(at, attribute)]),
    );
    pipeline.addStep({
      kind: "probe",
      type,
      buildSide: build,
      estimate: estimate?.output,
      table,
      keys: keyColumns,
      givesPairs: givesPairs(type),
      probe: this.#sideSpec(side),
      build: this.#sideSpec(build),
      types: own.passed.map((attribute) => attribute.type),
      residual: this.#residual.map(asColumns),
      nearest: nearest && { column: nearestColumn, comparison: nearest.comparison },
      span,
    });
    const output = [...own.passed, ...others.passed].map(aboveJoin(this.join)) as Attribute[];
    pipeline.replaceColumns(mark ? [...output, mark] : output);
  }

  /** A side's batches begin with these. */
  #carried(side: Side): Needs {
    const { passed, tested } = this.#columns[side];
    return offeredBy(sideOf(this.join, side), [...passed, ...tested]);
  }

  /** `width` counts the columns that are more than keys. */
  #materialize(pipeline: PipelineBuilder, side: Side) {
    const carried = this.#carried(side);
    const compared = this.join.nearest ? [this.join.nearest[side]] : [];
    const positions = pipeline.materialize(carried, [...compared, ...this.#keys.map((key) => key[side])]);
    const nearestColumn = compared.length > 0 ? positions[0] : -1;
    return {
      keyColumns: positions.slice(compared.length),
      nearestColumn,
      width: Math.max(carried.length, nearestColumn + 1),
    };
  }

  #sideSpec(side: Side): SideSpec {
    const { type } = this.join;
    const ids = this.#carried(side).map(({ id }) => id);
    const positions = (attributes: Needs): number[] => attributes.map(({ id }) => ids.indexOf(id));
    const { passed, tested } = this.#columns[side];
    return {
      columns: positions(passed),
      tested: positions(tested),
      lone: loneRows(type, side),
      isSingle: type === "single" && side === "left",
    };
  }
}
