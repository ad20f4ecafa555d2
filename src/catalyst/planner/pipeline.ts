import { conjuncts } from "../expressions/build.js";
import { type Attribute, type Expression, node } from "../expressions/expression.js";
import { type Rewrite, topDown } from "../expressions/traverse.js";
import type { StepPlan } from "../plans/physical.js";

/** The column at this position of a batch. */
export const columnAt = (id: number, source: Expression): Attribute =>
  node({
    kind: "attribute",
    id,
    name: source.kind === "attribute" ? source.name : "value",
    type: source.type,
    nullable: source.nullable,
    args: [],
  });

/** Filters and projections that have not become a step yet, so that the next step's loop can take them in. */
export class Pipeline {
  readonly steps: StepPlan[] = [];
  /** The waiting conditions. */
  filter: Expression[] = [];
  /** Turns an expression over the plan's attributes into one over the last step's columns. */
  bind: Rewrite = (expression) => expression;
  #values = new Map<number, Expression>();
  #columns: Attribute[] = [];

  constructor(attributes: readonly Attribute[]) {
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

  has(attribute: Attribute): boolean {
    return this.#values.has(attribute.id);
  }

  /** Adds a step that has taken in the waiting filter, and whose columns are these attributes. */
  add(step: StepPlan, attributes: readonly Attribute[]): void {
    this.steps.push(step);
    this.#restart(attributes);
  }

  /**
   * Makes real columns of the attributes, in this order, and then of the expressions. Gives the expressions' positions.
   */
  materialize(attributes: readonly Attribute[], expressions: readonly Expression[] = []): number[] {
    const outputs = attributes.map(this.bind);
    const positions = expressions
      .map(this.bind)
      .map((value) => (outputs.includes(value) ? outputs.indexOf(value) : outputs.push(value) - 1));
    const isSame =
      outputs.length === this.#columns.length &&
      outputs.every((output, at) => output.kind === "attribute" && output.id === at);
    if (!isSame || this.filter.length > 0)
      this.steps.push({ kind: "project", projections: [{ filter: this.filter, outputs }] });
    this.#restart(attributes, outputs.slice(attributes.length));
    return positions;
  }

  /** Makes a step of the waiting filter alone. */
  applyFilter(): void {
    this.steps.push({ kind: "project", projections: [{ filter: this.filter, outputs: [...this.#columns] }] });
    this.filter = [];
  }

  /** Adds a step that keeps the columns, and appends these. */
  extend(step: StepPlan, attributes: readonly Attribute[] = []): void {
    this.steps.push(step);
    for (const attribute of attributes) {
      const column = columnAt(this.#columns.length, attribute);
      this.#columns.push(column);
      this.#values.set(attribute.id, column);
    }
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
