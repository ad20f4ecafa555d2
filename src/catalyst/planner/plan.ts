// From the logical plan to pipelines.

import { otherSide, sideOf } from "../plans/joins.js";
import type { LogicalPlan, PlanOf, Unary } from "../plans/logical.js";
import type { PhysicalPlan, PipelinePlan, SourcePlan } from "../plans/physical.js";
import { nestedIn } from "../plans/physical.js";
import { nodesOf } from "../plans/traverse.js";
import { JoinPlanner } from "./join.js";
import type { Needs } from "./needs.js";
import { beforeRenames, needsWithin } from "./needs.js";
import { PipelineBuilder } from "./pipeline.js";
import { planUnary } from "./unary.js";

/** Where pipelines go as they end. */
interface Scope {
  readonly pipelines: PipelinePlan[];
  /** Inside a recursion's step, which runs for each level: what lies outside it, and the buffers that change. */
  readonly loop?: { readonly outer: Scope; readonly buffers: Set<number> } | undefined;
}

/** Rows that a pipeline's breaker keeps. */
interface Buffer {
  readonly pipeline: number;
  readonly attributes: Needs;
}

const isUnary = (node: LogicalPlan): node is LogicalPlan & Unary => node.children.length === 1 && node.kind !== "union";

/** The outermost scope that can compute the node, so that a recursion does not repeat what no level changes. */
function scopeFor(node: LogicalPlan, scope: Scope): Scope {
  const { loop } = scope;
  if (!loop || nodesOf(node).some((own) => own.kind === "buffered" && loop.buffers.has(own.buffer))) return scope;
  return scopeFor(node, loop.outer);
}

class Planner {
  #nextId = 0;
  readonly #buffers = new Map<number, Buffer>();
  /** The pipeline that built each labelled join's table. */
  readonly #tables = new Map<number, number>();

  constructor(private readonly needsOf: (node: LogicalPlan) => Needs) {}

  /** The open pipeline that gives the node's rows. A chain of operators may be long, so it is not recursed into. */
  rows(node: LogicalPlan, scope: Scope): PipelineBuilder {
    if (node.children.length > 0 && scopeFor(node, scope) !== scope) return this.#read(this.#keep(node, scope), scope);
    if (node.kind === "scan" && scope.loop) return this.#read(this.#keep(node, scope), scope);
    const chain: (LogicalPlan & Unary)[] = [];
    let base = node;
    for (; isUnary(base); base = base.children[0]) chain.push(base);
    const pipeline = this.#baseRows(base, scope);
    for (const own of chain.reverse()) planUnary(pipeline, own, this.needsOf(own), this.needsOf(own.children[0]));
    return pipeline;
  }

  #baseRows(node: Exclude<LogicalPlan, Unary>, scope: Scope): PipelineBuilder {
    switch (node.kind) {
      case "scan": {
        const passed = node.passedKeys?.map(({ join, attribute, ...rest }) => ({
          ...rest,
          column: node.output.findIndex(({ id }) => id === attribute.id),
          table: this.#tables.get(join) as number,
        }));
        return this.#open(scope, { kind: "scan", table: node.table, columns: node.columns, passed }, node.output);
      }
      case "values":
      case "range":
        return this.#open(scope, node, node.output);
      case "buffered": {
        const needs = this.needsOf(node);
        return this.#read(this.#buffers.get(node.buffer) as Buffer, scope, needs, beforeRenames(node, needs));
      }
      case "with": {
        const [kept, body] = node.children;
        scopeFor(kept, scope).loop?.buffers.add(node.buffer);
        this.#buffers.set(node.buffer, this.#keep(kept, scope));
        return this.rows(body, scope);
      }
      case "join": {
        const planner = new JoinPlanner(node, this.needsOf(node));
        const built = sideOf(node, node.build);
        const table = planner.build(this.rows(built, scopeFor(built, scope)));
        if (node.label !== undefined) this.#tables.set(node.label, table);
        const pipeline = this.rows(sideOf(node, otherSide(node.build)), scope);
        planner.probe(pipeline, table);
        return pipeline;
      }
      case "union": {
        const inner: Scope = { pipelines: [], loop: scope.loop };
        for (const at of node.children.keys()) this.#branch(node, at, inner).end();
        return this.#open(scope, { kind: "union", pipelines: withFrees(inner.pipelines) }, node.output);
      }
      case "recursive":
        return this.#open(scope, this.#recursion(node, scope), node.output);
    }
  }

  #recursion(node: PlanOf<"recursive">, scope: Scope): SourcePlan {
    const buffer = this.#nextId++;
    this.#buffers.set(node.buffer, { pipeline: buffer, attributes: node.output });
    const loops = [scope.loop, { outer: scope, buffers: new Set([node.buffer]) }];
    const [first, next] = loops.map((loop, at) => {
      const inner: Scope = { pipelines: [], loop };
      const pipeline = this.#branch(node, at, inner);
      pipeline.addStep({ kind: "keepLevel", buffer });
      pipeline.end();
      return withFrees(inner.pipelines);
    });
    return { kind: "recursive", buffer, first, next, maxLevels: node.maxLevels, span: node.span };
  }

  /** One child's rows, in the node's own columns. */
  #branch(node: PlanOf<"union" | "recursive">, at: number, scope: Scope): PipelineBuilder {
    const pipeline = this.rows(node.children[at], scope);
    for (const { attribute, inputs } of node.columns) pipeline.define(attribute, inputs[at]);
    pipeline.materialize(node.output);
    return pipeline;
  }

  #keep(node: LogicalPlan, scope: Scope): Buffer {
    const attributes = this.needsOf(node);
    const pipeline = this.rows(node, scopeFor(node, scope));
    pipeline.materialize(attributes);
    return { pipeline: pipeline.end({ kind: "buffer" }), attributes };
  }

  /** Gives the buffer's columns `sources` as `attributes`. */
  #read(buffer: Buffer, scope: Scope, attributes = buffer.attributes, sources = attributes): PipelineBuilder {
    const columns = sources.map((source) => buffer.attributes.findIndex(({ id }) => id === source.id));
    return this.#open(scope, { kind: "buffer", pipeline: buffer.pipeline, columns }, attributes);
  }

  #open({ pipelines }: Scope, source: SourcePlan, attributes: Needs): PipelineBuilder {
    const finish = (pipeline: Omit<PipelinePlan, "id">): number => {
      pipelines.push({ id: this.#nextId, ...pipeline });
      return this.#nextId++;
    };
    return new PipelineBuilder(finish, source, attributes);
  }
}

/** The breakers that the pipeline reads and does not use up. */
function breakersRead({ source, steps }: PipelinePlan): number[] {
  const tables = steps.flatMap((step) => (step.kind === "probe" ? step.table : []));
  const kept = source.kind === "buffer" || source.kind === "groups" ? [source.pipeline] : [];
  return [...tables, ...kept, ...nestedIn(source).flatMap(breakersRead)];
}

/** Has each of these pipelines' breakers freed by the last of them to read it. */
function withFrees(pipelines: readonly PipelinePlan[]): PipelinePlan[] {
  const unfreed = new Set(pipelines.map(({ id }) => id));
  const lastFirst = pipelines.toReversed().map((pipeline) => {
    const frees = breakersRead(pipeline).filter((id) => unfreed.delete(id));
    return frees.length > 0 ? { ...pipeline, frees } : pipeline;
  });
  return lastFirst.reverse();
}

export function planPhysical(root: LogicalPlan): PhysicalPlan {
  const scope: Scope = { pipelines: [] };
  new Planner(needsWithin(root)).rows(root, scope).end();
  const { columns } = root as PlanOf<"result">;
  const fields = columns.map(({ name, attribute: { type, nullable } }) => ({ name, type, nullable }));
  return { pipelines: withFrees(scope.pipelines), fields };
}
