import { SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";

/** The error for a mistake in the definition of a user's aggregate. */
export const invalidAggregate = (problem: string, span?: Span): SinterError =>
  new SinterError("INVALID_AGGREGATE_DEFINITION", problem, { span });
