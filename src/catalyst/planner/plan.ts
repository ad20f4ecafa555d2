// From the logical plan to pipelines. Filters and projections are fused into the loops that follow them.
import type { Attribute } from "../expressions/expression.js";
import { collect } from "../expressions/traverse.js";
import type { LogicalPlan, PlanOf, Unary } from "../plans/logical.js";
import type { PhysicalPlan, PipelinePlan } from "../plans/physical.js";
import { expressionsOf, idsOf, nodesOf } from "../plans/traverse.js";
import { planAggregate } from "./aggregate.js";
import { PipelineBuilder } from "./pipeline.js";
import { planWindow } from "./window.js";

/** A larger expression is computed into a column. Writing it out at each use would multiply the size of later ones. */
const MAX_INLINED_SIZE = 100;

/** The columns that the nodes above a node read, in the order in which the result and then those nodes name them. */
type Needs = readonly Attribute[];

/** What a node's child must give: what is needed of the node, and what the node reads. */
function needsOfChild(node: LogicalPlan, child: LogicalPlan, needs: Needs): Needs {
  const offered = idsOf(child.output);
  const wanted = [...needs, ...collect(expressionsOf(node), "attribute")].filter(({ id }) => offered.has(id));
  return [...new Map(wanted.map((attribute) => [attribute.id, attribute])).values()];
}

function planUnary(pipeline: PipelineBuilder, node: LogicalPlan & Unary, needs: Needs, childNeeds: Needs): void {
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
      const added = idsOf(node.attributes);
      const kept = needs.filter(({ id }) => !added.has(id));
      const { filter, bind } = pipeline;
      const projections = node.rows.map((row) => ({ filter, outputs: [...kept, ...row].map(bind) }));
      pipeline.addStep({ kind: "project", projections });
      pipeline.replaceColumns([...kept, ...node.attributes]);
      return;
    }
    case "aggregate":
      planAggregate(pipeline, node);
      return;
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
      pipeline.end();
      return;
  }
}

export function planPhysical(root: LogicalPlan): PhysicalPlan {
  const nodes = nodesOf(root);
  const needs = new Map<LogicalPlan, Needs>([[root, []]]);
  const needsOf = (node: LogicalPlan): Needs => needs.get(node) as Needs;
  for (const node of nodes.toReversed())
    for (const child of node.children) needs.set(child, needsOfChild(node, child, needsOf(node)));

  const pipelines: PipelinePlan[] = [];
  /** For each node whose parent has not been planned yet, the pipeline that gives its rows. */
  const open: PipelineBuilder[] = [];
  for (const node of nodes) {
    if (node.kind === "scan" || node.kind === "values" || node.kind === "range")
      open.push(new PipelineBuilder(pipelines, node, node.output));
    else planUnary(open[open.length - 1], node, needsOf(node), needsOf(node.children[0]));
  }

  const { columns } = root as PlanOf<"result">;
  return { pipelines, fields: columns.map(({ name, attribute: { type, nullable } }) => ({ name, type, nullable })) };
}
