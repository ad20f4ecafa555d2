import { parse } from "../../src/api/compilation.js";
import { Plan } from "../../src/api/plan.js";
import { withRequest } from "../../src/api/sql.js";

/** The request, with the optimizer told that the tables have so many rows. */
export const withSizes = (request, sizes) => ({
  ...request,
  tables: request.tables.map((table) => ({ ...table, rows: sizes[table.name] ?? table.rows })),
});

/** As `compile`, with settings that are no public options. */
export function compileWith(query, options, settings, sizes = {}) {
  const parsed = parse(query, options);
  return withRequest(
    { ...parsed, settings: { ...parsed.settings, ...settings } },
    options,
    (request) => new Plan(withSizes(request, sizes)),
  );
}
