import { inZone } from "../../runtime/types.js";
import type { Finding } from "../../runtime/warnings.js";
import type { Query } from "../parser/syntax.js";
import type { LogicalPlan, PlanOf, ScanColumn } from "../plans/logical.js";
import { plan } from "../plans/logical.js";
import { attributesRead, idsOf, renamesOf, transformUp } from "../plans/traverse.js";
import type { AnalyzerOptions } from "./analysis.js";
import { Analysis } from "./analysis.js";
import { rootContext } from "./context.js";
import { analyzeQuery } from "./relations.js";
import { bufferRepeatedScans } from "./repeated-scans.js";
import { requireReadable } from "./resolve.js";

export interface Analyzed {
  readonly plan: LogicalPlan;
  /** What is suspect in the query's text. */
  readonly findings: readonly Finding[];
}

/** Tells each column of a scan what the query turned out to need of it, and drops the hidden ones that it does not read. */
function finishScan(analysis: Analysis, scan: PlanOf<"scan">, read: ReadonlySet<number>): LogicalPlan {
  const counts = new Map<string, number>();
  const columns = scan.columns.flatMap(({ attribute, field: { name, path, type } }): ScanColumn | [] => {
    const repeat = path ? 0 : (counts.get(name) ?? 0);
    counts.set(name, repeat + 1);
    if (!read.has(attribute.id) && (path || type.kind === "unsupported")) return [];
    const own = {
      ...analysis.spellings.field(attribute.id),
      type: inZone(type, analysis.options.zone),
      nullable: true,
    };
    const field = repeat > 0 ? { ...own, repeat } : own;
    return { attribute, field, orderedAsText: analysis.orderedAsText.get(attribute.id) };
  });
  return plan({ ...scan, columns });
}

/** A column that its scan has dropped cannot be passed on. */
function withRenamesRead(node: LogicalPlan, read: ReadonlySet<number>): LogicalPlan {
  const renames = renamesOf(node).filter(({ attribute }) => read.has(attribute.id));
  if (node.kind === "join") return plan({ ...node, padded: renames }, ...node.children);
  return node.kind === "buffered" ? plan({ ...node, columns: renames }) : node;
}

/** Resolves names and functions, and adds the implicit casts. */
export function analyze(query: Query, options: AnalyzerOptions): Analyzed {
  const analysis = new Analysis(options);
  const relation = analyzeQuery(analysis, query, rootContext());
  const root = plan({ kind: "result", columns: relation.output }, relation.plan);
  const used = attributesRead(root);
  for (const column of used) requireReadable(column.name, column, analysis.spans.get(column));
  const read = idsOf(used);
  const finished = transformUp(root, (node) =>
    node.kind === "scan" ? finishScan(analysis, node, read) : withRenamesRead(node, read),
  );
  return { plan: bufferRepeatedScans(analysis, finished, options.tables), findings: analysis.findings };
}
