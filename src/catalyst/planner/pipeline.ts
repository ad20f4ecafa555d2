import type { DataType } from "../../runtime/types.js";
import { conjuncts } from "../expressions/build.js";
import type { Attribute, ColumnRef, Expression } from "../expressions/expression.js";
import { node } from "../expressions/expression.js";
import type { Rewrite } from "../expressions/traverse.js";
import { topDown } from "../expressions/traverse.js";
import type { BreakerPlan, PipelinePlan, SourcePlan, StepPlan } from "../plans/physical.js";

/** The column at this position of a batch. */
export const columnAt = (index: number, source: Expression): ColumnRef =>
  node({
    kind: "column",
    index,
    name: source.kind === "attribute" || source.kind === "column" ? source.name : "value",
    type: source.type,
    nullable: source.nullable,
    args: [],
  });

/**
 * The pipeline that is being planned. Filters and projections wait here, and become a step only when they must, so that
 * an aggregation's loop can take them in.
 */
export class PipelineBuilder {
  /** The waiting conditions. */
  filter: Expression[] = [];
  /** Turns an expression over the plan's attributes into one over the columns of the last step's batches. */
  bind: Rewrite = (expression) => expression;
  #steps: StepPlan[] = [];
  #values = new Map<number, Expression>();
  #columns: ColumnRef[] = [];

  /** `finish` takes each pipeline that ends, and gives its id. */
  constructor(
    private readonly finish: (pipeline: Omit<PipelinePlan, "id">) => number,
    public source: SourcePlan,
    attributes: readonly Attribute[],
  ) {
    this.#restart(attributes);
  }

  addFilter(condition: Expression): void {
    this.filter = [...this.filter, ...conjuncts(this.bind(condition))];
  }

  define(attribute: Attribute, expression: Expression): Expression {
    const value = this.bind(expression);
    this.#values.set(attribute.id, value);
    return value;
  }

  /** Makes real columns of the attributes, in this order, and then of the expressions. Gives the expressions' positions. */
  materialize(attributes: readonly Attribute[], expressions: readonly Expression[] = []): number[] {
    const outputs = attributes.map(this.bind);
    const positions = expressions.map(this.bind).map((value) => {
      if (!outputs.includes(value)) outputs.push(value);
      return outputs.indexOf(value);
    });
    const isSame =
      outputs.length === this.#columns.length &&
      outputs.every((output, at) => output.kind === "column" && output.index === at);
    if (!isSame || this.filter.length > 0)
      this.#steps.push({ kind: "project", projections: [{ filter: this.filter, outputs }] });
    this.#restart(attributes, outputs.slice(attributes.length));
    return positions;
  }

  /** Makes a step of the waiting filter alone. */
  applyFilter(): void {
    if (this.filter.length === 0) return;
    this.#steps.push({ kind: "project", projections: [{ filter: this.filter, outputs: [...this.#columns] }] });
    this.filter = [];
  }

  addStep(step: StepPlan): void {
    this.#steps.push(step);
  }

  /** Ends the pipeline, and goes on with one that reads the breaker's output. */
  addBreaker(breaker: BreakerPlan): void {
    const kind = breaker.kind === "aggregate" && breaker.keepsGroups ? "groups" : "drain";
    this.source = { kind, pipeline: this.end(breaker) };
    this.#steps = [];
  }

  /** Says that the last operator took in the waiting filter, and gives these columns. */
  replaceColumns(attributes: readonly Attribute[]): void {
    this.#restart(attributes);
  }

  /** Says that the last operator kept its columns, and appended these. */
  appendColumns(attributes: readonly Attribute[]): void {
    for (const attribute of attributes) {
      const column = columnAt(this.#columns.length, attribute);
      this.#columns.push(column);
      this.#values.set(attribute.id, column);
    }
  }

  /** Gives the pipeline's id. */
  end(breaker?: BreakerPlan): number {
    return this.finish({ source: this.source, steps: this.#steps, breaker });
  }

  /** Of the last step's columns. */
  types(): DataType[] {
    return this.#columns.map(({ type }) => type);
  }

  #restart(attributes: readonly Attribute[], unnamed: readonly Expression[] = []): void {
    this.#columns = [...attributes, ...unnamed].map((source, at) => columnAt(at, source));
    this.#values = new Map(attributes.map(({ id }, at) => [id, this.#columns[at]]));
    this.filter = [];
    this.bind = topDown((expression) =>
      expression.kind === "attribute" ? this.#values.get(expression.id) : undefined,
    );
  }
}
