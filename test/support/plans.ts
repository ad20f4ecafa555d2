import { prepare } from "../../src/api/executable.js";
import { Plan } from "../../src/api/plan.js";
import { withRequest } from "../../src/api/sql.js";

/** As `compile`, with settings that are no public options. */
export function compileWith(query, options, settings) {
  const request = withRequest(query, options, (given) => given);
  return new Plan(prepare({ ...request, settings: { ...request.settings, ...settings } }));
}
