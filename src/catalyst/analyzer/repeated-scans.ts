// A table that may be a stream can be read only once. If the query names it twice, it is scanned once, into a buffer.

import type { Field } from "../../runtime/types.js";
import type { Attributes } from "../plans/joins.js";
import type { LogicalPlan, PlanOf, ScanColumn } from "../plans/logical.js";
import { plan } from "../plans/logical.js";
import { scansIn, transformUp } from "../plans/traverse.js";
import { newBuffer } from "../subqueries/decorrelate.js";
import type { TableCatalog } from "./analysis.js";

type Scan = PlanOf<"scan">;

const fieldKey = ({ name, path, repeat }: Field): string => JSON.stringify([name, path, repeat]);

/** One column for two uses of a field. It is parsed if either needs that. */
function mergedColumn(known: ScanColumn, other: ScanColumn): ScanColumn {
  const field = known.field.spelling?.use === "value" || !other.field.spelling ? known.field : other.field;
  return { attribute: known.attribute, field, orderedAsText: known.orderedAsText ?? other.orderedAsText };
}

function buffered(attributes: Attributes, root: LogicalPlan, scans: readonly Scan[]): LogicalPlan {
  const columns = new Map<string, ScanColumn>();
  for (const column of scans.flatMap((scan) => scan.columns)) {
    const { attribute, field } = column;
    const known = columns.get(fieldKey(field)) ?? {
      ...column,
      attribute: attributes.attribute(attribute.name, attribute),
    };
    columns.set(fieldKey(field), mergedColumn(known, column));
  }
  const buffer = newBuffer(attributes);
  const body = transformUp(root.children[0], (node) => {
    if (node.kind !== "scan" || node.table !== scans[0].table) return node;
    const renames = node.columns.map(({ attribute, field }) => ({
      attribute,
      source: (columns.get(fieldKey(field)) as ScanColumn).attribute,
    }));
    return plan({ kind: "buffered", buffer, columns: renames });
  });
  return plan(root, plan({ kind: "with", buffer }, plan({ ...scans[0], columns: [...columns.values()] }), body));
}

export function bufferRepeatedScans(attributes: Attributes, root: LogicalPlan, tables: TableCatalog): LogicalPlan {
  const all = scansIn(root);
  return tables.reduce((known, { name, isRepeatable }) => {
    const scans = all.filter(({ table }) => table === name);
    return isRepeatable || scans.length < 2 ? known : buffered(attributes, known, scans);
  }, root);
}
