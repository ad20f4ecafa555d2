import { SinterError } from "../runtime/errors.js";
import type { Span } from "../runtime/span.js";

/** Parentheses, calls and subqueries inside one another. */
export const MAX_NESTING = 200;
/**
 * Levels of an expression's tree. A chain such as `a + b + c` takes one or two for each operator. A chain of AND or of
 * OR takes one in all.
 */
export const MAX_DEPTH = 1100;
/** Nodes of one expression once aliases are written out. */
export const MAX_SIZE = 250_000;
export const MAX_GROUPING_SETS = 4096;
/** Of one least-squares fit. The code that merges two fits grows with the cube of their number. */
export const MAX_PREDICTORS = 48;

export const tooComplex = (problem: string, span?: Span): SinterError =>
  new SinterError("QUERY_TOO_COMPLEX", `${problem} Split it with WITH or a subquery.`, { span });

/**
 * Reports a stack overflow in `work` as QUERY_TOO_COMPLEX. The limits above fit Node's default stack, but a host's may
 * be smaller. `work` must run no code of a user's, whose overflow would be blamed on the query.
 */
export function withinStack<Value>(work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    const isOverflow = /^(RangeError: Maximum call stack|InternalError: too much recursion)/.test(String(error));
    throw isOverflow ? tooComplex("The query is nested too deeply for this host's stack.") : error;
  }
}

/** The levels of WITH RECURSIVE, unless MAX RECURSION LEVEL says otherwise. It is Spark's default. */
export const MAX_RECURSION_LEVELS = 100;
