// The loops that write columns, and the merge of buffers.

import type { Expression } from "../catalyst/expressions/expression.js";
import type { KernelPlanOf } from "../catalyst/plans/kernels.js";
import { isReference } from "../runtime/types.js";
import { RowReader } from "./columns.js";
import {
  all,
  any,
  assign,
  binary,
  branch,
  type Code,
  choose,
  constant,
  element,
  give,
  hasType,
  increment,
  invoke,
  loop,
  type Name,
  not,
  offset,
  perform,
  property,
} from "./estree.js";
import { ExpressionCompiler } from "./expressions.js";
import { cheapCount, skipUnless } from "./guards.js";
import type { BatchLayout } from "./layout.js";
import type { FunctionWriter, ProgramBuilder } from "./program.js";
import { hintOf } from "./readable/hints.js";
import { selectRows } from "./selection.js";
import { BufferRow } from "./slots.js";

const valuesAt = (writer: FunctionWriter, outputs: Name, index: number, hint: string): Name =>
  writer.hoist(`output ${index}`, `${hint} output`, () => property(element(outputs, index), "values"));

const builderAt = (writer: FunctionWriter, outputs: Name, index: number, hint: string): Name =>
  writer.hoist(`builder ${index}`, `${hint} builder`, () => element(outputs, index));

function writeOutputs(
  compiler: ExpressionCompiler,
  expressions: readonly Expression[],
  outputs: Name,
  row: Code,
  hints = expressions.map(hintOf),
): void {
  const { writer } = compiler;
  for (const [index, expression] of expressions.entries()) {
    const { code, valid, isNarrow } = compiler.compile(expression);
    const method = (name: string, args: readonly Code[]): Code =>
      invoke(property(builderAt(writer, outputs, index, hints[index]), name), args);
    const cell = expression.type.kind === "boolean" ? choose(code, constant(1), constant(0)) : code;
    // The builder weighs each string and array.
    const write =
      isNarrow && !isReference(expression.type)
        ? assign(element(valuesAt(writer, outputs, index, hints[index]), row), cell)
        : perform(method("set", [row, code]));
    writer.emit(branch(all(valid), [write], valid.length > 0 ? [perform(method("setNull", [row]))] : []));
  }
}

export function defineProject(
  program: ProgramBuilder,
  { filter, outputs: expressions }: KernelPlanOf<"project">,
  layout: BatchLayout,
): void {
  program.define("project", ["columns", "length", "outputs", "rows"], (writer, columns, length, outputs, rows) => {
    const row = writer.names.fresh("row");
    const reader = new RowReader(writer, layout, columns, row);
    const cheap = cheapCount(filter);
    const overRows = selectRows(writer, reader, filter.slice(0, cheap), [row, constant(0), length], () => rows);
    const rest = filter.slice(cheap);
    const count = filter.length > 0 ? writer.constant("kept", constant(0), "let") : undefined;
    const compiler = new ExpressionCompiler(writer, [...rest, ...expressions], { row: reader });
    const body = writer.capture(() => {
      skipUnless(compiler, rest);
      writeOutputs(compiler, expressions, outputs, count ?? row);
      if (count) writer.emit(assign(element(rows, increment(count)), row));
      const areFull = expressions.flatMap((expression, at) =>
        isReference(expression.type) ? property(builderAt(writer, outputs, at, hintOf(expression)), "isFull") : [],
      );
      if (areFull.length > 0) writer.emit(branch(any(areFull), [give(count ?? offset(row, 1))]));
    });
    writer.emit([overRows(body), give(count ?? length)]);
  });
}

export function defineEvaluate(program: ProgramBuilder, plan: KernelPlanOf<"evaluate">): void {
  program.define("evaluate", ["buffers", "count", "outputs", "first"], (writer, buffers, count, outputs, first) => {
    if (plan.results.length === 0) return;
    const group = writer.names.fresh("group");
    const body = writer.capture(() => {
      const compiler = new ExpressionCompiler(writer, plan.results, {
        slot: new BufferRow(writer, plan, buffers, group).read,
      });
      writeOutputs(compiler, plan.results, outputs, writer.constant("row", binary(first, "+", group)), plan.names);
    });
    writer.emit(loop(group, constant(0), count, body));
  });
}

export function defineMerge(program: ProgramBuilder, plan: KernelPlanOf<"merge">): void {
  program.define(
    "merge",
    ["buffers", "groups", "other", "otherGroups", "count"],
    (writer, buffers, groups, other, otherGroups, count) => {
      if (plan.assignments.length === 0) return;
      const at = writer.names.fresh("at");
      const body = writer.capture(() => {
        const own = new BufferRow(writer, plan, buffers, writer.constant("group", element(groups, at)));
        const later = new BufferRow(writer, plan, other, writer.constant("otherGroup", element(otherGroups, at)), {
          prefix: "other",
        });
        const values = plan.assignments.map(({ value }) => value);
        own.assign(
          new ExpressionCompiler(writer, values, { slot: (slot) => (slot.isOther ? later : own).read(slot) }),
          plan.assignments,
        );
      });
      writer.emit(loop(at, constant(0), count, body));
    },
  );
}

/** The test for a cell that can be stored as it is, for the types that have one. */
function isReady(cell: Name, kind: string): Code {
  if (kind === "int") return all([hasType(cell, "number"), binary(binary(cell, "|", constant(0)), "===", cell)]);
  return kind === "double"
    ? hasType(cell, "number")
    : kind === "string" || kind === "boolean"
      ? hasType(cell, kind)
      : constant(false);
}

/** Each property gets a load of its own, which V8 specialises to the objects' shape. */
export function defineRowReader(program: ProgramBuilder, { fields }: KernelPlanOf<"rows">): void {
  program.define(
    "readRows",
    ["rows", "start", "end", "names", "outputs", "readSlowly"],
    (writer, rows, start, end, names, outputs, readSlowly) => {
      const row = writer.names.fresh("row");
      const body = writer.capture(() => {
        const object = writer.constant("object", element(rows, row));
        writer.emit(branch(any([not(hasType(object, "object")), binary(object, "===", constant(null))]), [give(row)]));
        for (const [index, { name, type }] of fields.entries()) {
          const cell = writer.constant(
            name,
            element(
              object,
              writer.hoist(`name ${index}`, `${name} name`, () => element(names, index)),
            ),
          );
          const write = assign(element(valuesAt(writer, outputs, index, name), binary(row, "-", start)), cell);
          writer.emit(branch(isReady(cell, type.kind), [write], [perform(invoke(readSlowly, [constant(index), row]))]));
        }
      });
      writer.emit([loop(row, start, end, body), give(end)]);
    },
  );
}
