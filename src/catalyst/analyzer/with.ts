// WITH. A table that is read once takes the place of its name. One that is read more often is buffered, since its own
// tables may be streams.

import { quoted, SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import { substitution } from "../expressions/traverse.js";
import { withDefinitions } from "../parser/inspect.js";
import type { Definition, Query } from "../parser/syntax.js";
import type { LogicalPlan, PlanOf } from "../plans/logical.js";
import { attributesOf, plan } from "../plans/logical.js";
import { nodesOf, transformUp } from "../plans/traverse.js";
import { newBuffer } from "../subqueries/decorrelate.js";
import type { Analysis } from "./analysis.js";
import type { QueryContext } from "./context.js";
import { analyzeRecursive } from "./recursive.js";
import type { Relation } from "./relations.js";
import { analyzeQuery, columnsThrough } from "./relations.js";

/** One definition of a WITH. It is analysed when it is first read. */
export class WithTable {
  readonly buffer: number;
  relation: Relation | undefined;
  /** While the recursive part of its own definition is analysed: the rows of the level before. */
  previousLevel: { readonly relation: Relation; readonly buffer: number } | undefined;
  isBegun = false;
  #reads = 0;

  constructor(
    private readonly analysis: Analysis,
    private readonly definition: Definition,
    private readonly context: () => QueryContext,
  ) {
    this.buffer = newBuffer(analysis);
  }

  read(depth: number, span: Span | undefined): Relation {
    if (this.previousLevel) return this.#leaf(this.previousLevel.relation, this.previousLevel.buffer, true);
    if (this.isBegun && !this.relation) {
      const reason = "A recursive table must be a first query, then UNION ALL, then a query that reads the table.";
      throw new SinterError("INVALID_RECURSIVE_CTE", reason, { span });
    }
    this.isBegun = true;
    const context = { ...this.context(), depth };
    this.relation ??=
      analyzeRecursive(this.analysis, this, this.definition, context) ??
      analyzeQuery(this.analysis, this.definition, context);
    return this.#leaf(this.relation, this.buffer, this.#reads++ > 0);
  }

  /** The first reader has the definition's own attributes, so that the definition can take its place as it is. */
  #leaf(relation: Relation, buffer: number, isCopy: boolean): Relation {
    const { analysis } = this;
    const sources = new Map(
      attributesOf([...relation.output, ...relation.hidden]).map((source) => [source.id, source]),
    );
    const columns = [...sources.values()].map((source) => ({
      attribute: isCopy ? analysis.attribute(source.name, source) : source,
      source,
    }));
    if (isCopy) for (const { attribute, source } of columns) analysis.definitions.set(attribute.id, source);
    const renamed = substitution(columns.map(({ attribute, source }) => [source, attribute]));
    return { ...columnsThrough(relation, renamed), plan: plan({ kind: "buffered", buffer, columns }) };
  }
}

/** The body, with the table in the place of its only reader, or else buffered ahead of it. */
function withTable(body: LogicalPlan, { buffer, relation }: WithTable): LogicalPlan {
  const isReader = (node: LogicalPlan): node is PlanOf<"buffered"> =>
    node.kind === "buffered" && node.buffer === buffer;
  const readers = relation ? nodesOf(body).filter(isReader) : [];
  if (!relation || readers.length === 0) return body;
  if (readers.length > 1) return plan({ kind: "with", buffer }, relation.plan, body);
  const renames = readers[0].columns.filter(({ attribute, source }) => attribute.id !== source.id);
  const columns = renames.map(({ attribute, source }) => ({ attribute, expression: source }));
  const inlined = columns.length > 0 ? plan({ kind: "project", columns }, relation.plan) : relation.plan;
  return transformUp(body, (node) => (isReader(node) ? inlined : node));
}

export function analyzeWith(
  analysis: Analysis,
  query: Query & { readonly kind: "with" },
  context: QueryContext,
  analyzeBody = (inner: QueryContext): Relation => analyzeQuery(analysis, query.body, inner),
): Relation {
  const names = query.definitions.map(({ name }) => name?.toLowerCase());
  const twice = query.definitions.find((_, at) => names.indexOf(names[at]) < at);
  if (twice) throw new SinterError("DUPLICATED_CTE_NAMES", `WITH defines ${quoted(twice.name ?? "")} twice.`, twice);

  const definitions = withDefinitions(query, context.definitions);
  const tables = new Map(context.tables);
  const own: WithTable[] = [];
  for (let link = definitions; link && link !== context.definitions; link = link.outer) {
    const visible = link.isRecursive ? link : link.outer;
    own.push(new WithTable(analysis, link.definition, () => ({ ...context, definitions: visible, tables })));
    tables.set(link.definition, own[own.length - 1]);
  }
  const body = analyzeBody({ ...context, definitions, tables });
  // The last comes first, as it may read the earlier ones.
  return { ...body, plan: own.reduce(withTable, body.plan) };
}
