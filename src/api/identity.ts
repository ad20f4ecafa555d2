// What ties a serialised state to a plan. It comes from the query as written, not from what the optimizer makes of it,
// so that a later release opens the same states.

import type { TableSchema } from "../catalyst/analyzer/analysis.js";
import { dataKey } from "../catalyst/expressions/identity.js";
import { tokenize } from "../catalyst/parser/lexer.js";
import { tableUses } from "../catalyst/parser/table-uses.js";
import { attributesRead, idsOf, scansIn } from "../catalyst/plans/traverse.js";
import type { StateIdentity } from "../runtime/state/state.js";
import { type Field, typeName } from "../runtime/types.js";
import { fromJavaScript } from "../runtime/values/javascript.js";
import type { Compilation } from "./compilation.js";

/** A saved state's query, as JSON: enough to compile the plan again, given the same parameters and aggregates. */
export interface Origin {
  readonly sql: string;
  /** The table's columns that the query names. */
  readonly fields: readonly Field[];
  /** The same for each of several tables, in the query's order, with null for the one that `fields` are of. */
  readonly bound?: readonly (readonly Field[] | null)[] | undefined;
  readonly ansi: boolean;
  /** Left out for UTC. */
  readonly timeZone?: string | undefined;
}

const NAMES_OF_UTC = /^((Etc\/)?(UTC|GMT)|Z|[+-]00:?00)$/;

function parameterKey(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(parameterKey)}]`;
  if (value instanceof Date) return `timestamp ${fromJavaScript(value, { kind: "timestamp" })}`;
  return `${typeof value} ${dataKey(value)}`;
}

export function identityOf({ text = "", query, analyzed, settings, tables }: Compilation): StateIdentity {
  const references = tableUses(query).flatMap((use) => use.references);
  const tokens = tokenize(text).filter(({ kind, key }) => kind !== "end" && key !== ";");
  // Letter case, spacing, comments and the path of a file make no difference.
  const words = tokens.map((token) =>
    references.some(({ isPath, span }) => isPath && token.start === span?.start)
      ? "<file>"
      : token.key.toLowerCase() || `${token.kind} ${JSON.stringify(token.text)}`,
  );

  const used = idsOf(attributesRead(analyzed.plan));
  const fieldsOf = (table: TableSchema): Field[] =>
    scansIn(analyzed.plan)
      .flatMap((scan) =>
        scan.table === table.name ? scan.columns.filter(({ attribute }) => used.has(attribute.id)) : [],
      )
      .map(({ field: { name, type, path, spelling } }) => ({ name, type, nullable: true, path, spelling }));
  const fields = tables.filter(({ isFed }) => isFed).flatMap(fieldsOf);
  const bound = tables.length > 1 ? tables.map((table) => (table.isFed ? null : fieldsOf(table))) : undefined;
  const columns = tables
    .flatMap(fieldsOf)
    .map(({ name, type }) => `${name.toLowerCase()} ${typeName(type)}`)
    .sort();

  const params = (settings.params ?? {}) as Record<string | number, unknown>;
  let position = 0;
  const values = tokens.flatMap(({ key }, at) =>
    key === "?" ? parameterKey(params[position++]) : key === ":" ? parameterKey(params[tokens[at + 1].text]) : [],
  );
  const called = new Set(
    tokens.filter((_, at) => tokens[at + 1]?.key === "(").map((token) => token.text.toLowerCase()),
  );
  const aggregates = settings.aggregates
    .map(({ declaration }) => declaration)
    .filter(({ names }) => called.has(names[0]));

  const timeZone = NAMES_OF_UTC.test(settings.timeZone) ? undefined : settings.timeZone;
  const origin: Origin = { sql: text, fields, bound, ansi: settings.ansi, timeZone };
  const fingerprint = [
    words.join(" "),
    columns,
    values,
    settings.ansi,
    aggregates.map(({ names, identity }) => `${names[0]} ${identity}`).sort(),
    ...(timeZone ? [timeZone] : []),
    ...(bound ? [bound.indexOf(null)] : []),
  ];
  return { fingerprint: JSON.stringify(fingerprint), origin: JSON.stringify(origin) };
}
