// The operators with one child. Filters and projections are fused into the loops that follow them.
import type { LogicalPlan, Unary } from "../plans/logical.js";
import type { SourcePlan } from "../plans/physical.js";
import { expressionsOf } from "../plans/traverse.js";
import { planAggregate } from "./aggregate.js";
import type { Needs } from "./needs.js";
import { offeredBy } from "./needs.js";
import type { PipelineBuilder } from "./pipeline.js";
import { planWindow } from "./window.js";

/** A larger expression is computed into a column. Writing it out at each use would multiply the size of later ones. */
const MAX_INLINED_SIZE = 100;

/** `needs` are those of the node, and `childNeeds` those of its child. */
export function planUnary(pipeline: PipelineBuilder, node: LogicalPlan & Unary, needs: Needs, childNeeds: Needs): void {
  switch (node.kind) {
    case "filter":
      pipeline.addFilter(node.condition);
      return;
    case "project": {
      const values = node.columns.map(({ attribute, expression }) => pipeline.define(attribute, expression));
      if (values.some(({ size }) => size > MAX_INLINED_SIZE)) pipeline.materialize(needs);
      return;
    }
    case "expand": {
      const kept = offeredBy(node.children[0], needs);
      const { filter, bind } = pipeline;
      const projections = node.rows.map((row) => ({ filter, outputs: [...kept, ...row].map(bind) }));
      pipeline.addStep({ kind: "project", projections });
      pipeline.replaceColumns([...kept, ...node.attributes]);
      return;
    }
    case "generate": {
      const { attributes, isOuter } = node;
      const kept = offeredBy(node.children[0], needs);
      const [column] = pipeline.materialize(kept, [node.values]);
      const element = attributes.at(-1)?.type;
      pipeline.addStep({
        kind: "generate",
        column,
        width: kept.length,
        element,
        hasPosition: attributes.length > 1,
        isOuter,
      });
      pipeline.replaceColumns([...kept, ...attributes]);
      return;
    }
    case "aggregate":
      planAggregate(pipeline, node);
      return;
    case "mergeGroups": {
      const [handleColumn, ...keyColumns] = pipeline.materialize(
        [],
        [node.handle, ...node.keys.map(({ expression }) => expression)],
      );
      const keyTypes = node.keys.map(({ attribute }) => attribute.type);
      const groups = (pipeline.source as SourcePlan & { kind: "groups" }).pipeline;
      pipeline.addBreaker({ kind: "mergeGroups", groups, handleColumn, keyColumns, keyTypes });
      pipeline.replaceColumns(node.output);
      return;
    }
    case "window":
      planWindow(pipeline, node.columns, childNeeds);
      return;
    case "sort": {
      const columns = pipeline.materialize(needs, expressionsOf(node));
      const keys = node.keys.map(({ descending, nullsFirst }, at) => ({ descending, nullsFirst, column: columns[at] }));
      pipeline.addBreaker({ kind: "sort", keys });
      return;
    }
    case "limit":
      // Projections wait until after the limit, so that a row beyond it cannot fail them.
      pipeline.applyFilter();
      pipeline.addStep({ kind: "limit", offset: node.offset, limit: node.limit });
      return;
    case "topRows": {
      const { partitionBy, limit } = node;
      const { expression, descending, nullsFirst } = node.key;
      const [column, ...partitionColumns] = pipeline.materialize(needs, [expression, ...partitionBy]);
      const partitionTypes = partitionBy.map(({ type }) => type);
      const key = { descending, nullsFirst, column };
      pipeline.addBreaker({ kind: "topRows", partitionColumns, partitionTypes, key, limit });
      return;
    }
    case "result":
      pipeline.materialize(node.output);
      return;
  }
}
