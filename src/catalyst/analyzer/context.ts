// Where a query stands within another: the WITH tables that it can read, and the outer row.

import { SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import type { Attribute, Expression, Subquery } from "../expressions/expression.js";
import { contains, substitution } from "../expressions/traverse.js";
import type { Definitions } from "../parser/inspect.js";
import type { Definition } from "../parser/syntax.js";
import type { LogicalPlan } from "../plans/logical.js";
import { attributesRead, idsOf, idsRead } from "../plans/traverse.js";
import type { Dependent } from "../subqueries/decorrelate.js";
import type { Analysis } from "./analysis.js";
import type { NameSyntax, Scope } from "./scope.js";
import { findHidden } from "./scope.js";
import type { WithTable } from "./with.js";

/** The outer row of a subquery. Each value that the subquery reads of it becomes a parameter. */
export class Correlation {
  readonly parameters: Attribute[] = [];
  /** What each parameter stands for, in the enclosing query. */
  readonly args: Expression[] = [];
  readonly #names = new Set<NameSyntax>();

  constructor(
    private readonly analysis: Analysis,
    readonly scope: Scope,
  ) {}

  find(name: NameSyntax): Attribute | undefined {
    const { scope } = this;
    const found = scope.find(name) ?? findHidden(scope, name) ?? scope.context?.outer?.find(name);
    if (found) this.#names.add(name);
    return found && this.parameterFor(found);
  }

  /** Each use of an outer column, in the order of the text. */
  get names(): string[] {
    const uses = [...this.#names].sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
    return uses.map(({ parts }) => parts[parts.length - 1]);
  }

  parameterFor(value: Expression): Attribute {
    const { analysis } = this;
    const at = this.args.findIndex((arg) => analysis.ids.of(arg) === analysis.ids.of(value));
    if (at >= 0) return this.parameters[at];
    const parameter = analysis.attribute(value.kind === "attribute" ? value.name : "outer", value);
    analysis.definitions.set(parameter.id, value);
    analysis.parameters.add(parameter.id);
    this.parameters.push(parameter);
    this.args.push(value);
    return parameter;
  }

  /** An aggregate of nothing but outer columns belongs to the enclosing query. Gives the parameter for it. */
  hoisted(aggregate: Expression, span: Span | undefined): Attribute | undefined {
    const own = idsOf(this.parameters);
    const read = [...idsRead([aggregate])];
    if (read.length === 0 || !read.every((id) => own.has(id))) return undefined;
    const outer = substitution(this.parameters.map((parameter, at) => [parameter, this.args[at]]))(aggregate);
    if (outer.args.some((arg) => contains(arg, "aggregate") || contains(arg, "window"))) {
      const reason = "An aggregate of outer columns cannot hold another, nor a window function.";
      throw new SinterError("NESTED_AGGREGATE_FUNCTION", reason, { span });
    }
    return this.parameterFor(this.scope.context?.outer?.hoisted(outer, span) ?? outer);
  }

  /** The plan, with those of the parameters that it or `columns` read. */
  dependent(plan: LogicalPlan, columns: readonly Expression[]): Dependent {
    const read = new Set([...idsOf(attributesRead(plan)), ...idsRead(columns)]);
    const isRead = (_: unknown, at: number): boolean => read.has(this.parameters[at].id);
    return { plan, parameters: this.parameters.filter(isRead), args: this.args.filter(isRead) };
  }
}

export interface QueryContext {
  readonly definitions: Definitions | undefined;
  /** The definitions in sight, as far as they have been analysed. */
  readonly tables: ReadonlyMap<Definition, WithTable>;
  readonly outer: Correlation | undefined;
  /** The subqueries of the SELECT at hand by their text, so that equal ones are equal as expressions. */
  readonly subqueries: Map<string, Subquery>;
  readonly depth: number;
}

export const rootContext = (): QueryContext => ({
  definitions: undefined,
  tables: new Map(),
  outer: undefined,
  subqueries: new Map(),
  depth: 0,
});
