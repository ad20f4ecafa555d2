import { type PlanRequest, parse } from "../../src/api/compilation.js";
import type { Settings } from "../../src/api/options.js";
import { Plan } from "../../src/api/plan.js";
import { type SqlOptions, withRequest } from "../../src/api/sql.js";

type Sizes = Readonly<Record<string, number>>;

/** The request, with the optimizer told that the tables have so many rows. */
export const withSizes = (request: PlanRequest, sizes: Sizes): PlanRequest => ({
  ...request,
  tables: request.tables.map((table) => ({ ...table, rows: sizes[table.name] ?? table.rows })),
});

/** As `compile`, with settings that are no public options. */
export function compileWith(query: string, options: SqlOptions, settings: Partial<Settings>, sizes: Sizes = {}): Plan {
  const parsed = parse(query, options);
  return withRequest(
    { ...parsed, settings: { ...parsed.settings, ...settings } },
    options,
    (request) => new Plan(withSizes(request, sizes)),
  );
}
