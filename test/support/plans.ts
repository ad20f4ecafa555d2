import { parse } from "../../src/api/compilation.js";
import { Plan } from "../../src/api/plan.js";
import { withRequest } from "../../src/api/sql.js";

/** As `compile`, with settings that are no public options. */
export function compileWith(query, options, settings) {
  const parsed = parse(query, options);
  return withRequest(
    { ...parsed, settings: { ...parsed.settings, ...settings } },
    options,
    (request) => new Plan(request),
  );
}
