import { quoted, SinterError } from "../../runtime/errors.js";
import { INT } from "../../runtime/types.js";
import type { WindowFrame } from "../../runtime/windows/frames.js";
import { and, int, TRUE, when } from "../expressions/build.js";
import { type Expression, node } from "../expressions/expression.js";
import type { WindowArguments, WindowCall } from "../expressions/window-call.js";
import type { AggregateDeclaration, WindowDeclaration } from "../functions/declaration.js";
import { ROW_NUMBER } from "../functions/windows.js";
import type { CallSyntax, WindowSyntax } from "../parser/syntax.js";
import { compare } from "../types/comparison.js";
import { RUNNING_ROWS, resolveFrame } from "./frames.js";
import type { Resolver } from "./resolve.js";
import { bindCall, resolveFilter } from "./resolve-aggregate.js";
import { suggestion } from "./suggest.js";

function definitionOf(
  { scope: { windows = [] } }: Resolver,
  start: WindowSyntax,
): Exclude<WindowSyntax, { reference: string }> {
  let window = start;
  for (let steps = 0; "reference" in window; steps++) {
    const { reference, span } = window;
    const [found, again] = windows.filter(([name]) => name.toLowerCase() === reference.toLowerCase());
    if (again)
      throw new SinterError("INVALID_SQL_SYNTAX", `The window ${quoted(reference)} is defined twice.`, { span });
    if (!found || steps > windows.length) {
      const hint = suggestion(
        reference,
        windows.map(([name]) => name),
      );
      const code = steps === 0 ? "MISSING_WINDOW_SPECIFICATION" : "INVALID_SQL_SYNTAX";
      throw new SinterError(code, `No WINDOW clause defines ${quoted(reference)}.${hint}`, {
        span,
      });
    }
    window = found[1];
  }
  return window;
}

function windowNode(
  bound: WindowCall["function"],
  parts: WindowArguments,
  orderings: WindowCall["orderings"],
  frame: WindowFrame,
): Expression {
  const { type, nullable } = "result" in bound ? bound.result : bound;
  const call = { function: bound, nullable, partitionCount: parts.partitionBy.length, orderings, frame };
  return node({
    kind: "window",
    call,
    type,
    args: [...parts.inputs, parts.filter, ...parts.partitionBy, ...parts.orderBy],
  });
}

export function rowNumber(
  partitionBy: readonly Expression[],
  orderBy: readonly Expression[],
  orderings: WindowCall["orderings"],
): Expression {
  const parts = { inputs: [], filter: TRUE, partitionBy, orderBy };
  return windowNode({ ...ROW_NUMBER, name: "row_number", type: INT }, parts, orderings, RUNNING_ROWS);
}

/** In a frame that begins with its partition, DISTINCT is a filter that lets through each value's first row. */
function firstOccurrence(
  { inputs, filter, partitionBy, orderBy }: WindowArguments,
  orderings: WindowCall["orderings"],
): Expression {
  const values = [filter, ...inputs.map((input) => when(filter, input))];
  const position = rowNumber([...partitionBy, ...values], orderBy, orderings);
  return and([filter, compare("=", position, int(1))]);
}

export function resolveWindow(
  resolver: Resolver,
  call: CallSyntax,
  over: WindowSyntax,
  declaration: AggregateDeclaration | WindowDeclaration,
): Expression {
  const window = definitionOf(resolver, over);
  const { inputs, function: bound } = bindCall(resolver, call, declaration);
  const partitionBy = window.partitionBy.map(resolver.value);
  const orderBy = window.orderBy.map(({ value }) => resolver.analysis.sortKey(resolver.value(value)));
  const orderings = window.orderBy.map(({ descending, nullsFirst }) => ({ descending, nullsFirst }));
  if (declaration.kind === "window" && orderBy.length === 0) {
    throw new SinterError("WINDOW_FUNCTION_FRAME_NOT_ORDERED", `${call.name} needs an ORDER BY in its window.`, call);
  }
  const frame = resolveFrame(resolver, window.frame, orderBy, call);
  const fixed = declaration.kind === "window" ? declaration.fixedFrame : undefined;
  const isRunning = frame.start === null && frame.end?.offset === 0;
  if (fixed && window.frame && !(fixed === `running ${frame.unit}` && isRunning)) {
    throw new SinterError(
      "WINDOW_FUNCTION_AND_FRAME_MISMATCH",
      `${call.name} takes no frame. Leave out ROWS or RANGE.`,
      call,
    );
  }
  let parts: WindowArguments = { inputs, filter: resolveFilter(resolver, call), partitionBy, orderBy };
  if (call.distinct) {
    if (frame.start !== null) {
      throw new SinterError(
        "DISTINCT_WINDOW_FUNCTION_UNSUPPORTED",
        "DISTINCT needs a frame that starts at UNBOUNDED PRECEDING.",
        call,
      );
    }
    parts = { ...parts, filter: firstOccurrence(parts, orderings) };
  }
  return windowNode(bound, parts, orderings, fixed ? RUNNING_ROWS : frame);
}
