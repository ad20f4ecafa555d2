// The loop of an aggregation without keys. Its slots live in variables, if they are few.

import { isLiteral } from "../catalyst/expressions/build.js";
import type { ColumnRef, Expression } from "../catalyst/expressions/expression.js";
import { presenceTests } from "../catalyst/expressions/presence.js";
import { type KernelPlanOf, type Section, sectionExpressions } from "../catalyst/plans/kernels.js";
import { validWord } from "../runtime/columns/column.js";
import { RowReader } from "./columns.js";
import {
  all,
  assign,
  assignment,
  binary,
  branch,
  type Code,
  constant,
  declare,
  forLoop,
  give,
  type Name,
  offset,
  type Statement,
} from "./estree.js";
import { ExpressionCompiler } from "./expressions.js";
import { cheapCount, skipUnless } from "./guards.js";
import type { BatchLayout } from "./layout.js";
import type { FunctionWriter, ProgramBuilder } from "./program.js";
import { hintOf } from "./readable/hints.js";
import { RowCompiler } from "./row-compiler.js";
import { blockArray } from "./scratch.js";
import { type RowLoop, selectRows } from "./selection.js";
import { BufferRow, FEW_SLOTS } from "./slots.js";

const ZERO = constant(0);

/** The columns whose NULL makes one of these conditions not true, before any that can fail is reached. */
function requiredBy(conditions: readonly Expression[]): ColumnRef[] {
  const failing = conditions.findIndex(({ fallible }) => fallible);
  const tests = conditions
    .slice(0, failing < 0 ? undefined : failing)
    .flatMap((condition) => (condition.kind === "isNotNull" ? condition : presenceTests(condition)));
  return tests.flatMap(({ args: [tested] }) => (tested?.kind === "column" ? tested : []));
}

/** The columns whose NULL makes a row count for nothing. */
function requiredColumns(filter: readonly Expression[], sections: readonly Section[]): ColumnRef[] {
  const [first = [], ...rest] = sections.map(({ guard }) => requiredBy([...filter, ...guard]));
  const required = first.filter(({ index }) => rest.every((others) => others.some((other) => other.index === index)));
  return [...new Map(required.map((column) => [column.index, column])).values()];
}

/** ANDs the bitmaps a word at a time and visits the set bits, so that a NULL costs no mispredicted branch. */
function overSetBits(
  writer: FunctionWriter,
  bitmaps: readonly Name[],
  start: Name,
  end: Name,
  body: (row: Code) => Statement[],
): Statement {
  const { program, names } = writer;
  const [first, bits] = [names.fresh("first"), names.fresh("bits")];
  const word = bitmaps
    .map((bitmap) => program.call(validWord, [bitmap, first, end]))
    .reduce((left, right) => binary(left, "&", right));
  // `bits & -bits` is the lowest set bit, and `bits &= bits - 1` clears it.
  const row = binary(offset(first, 31), "-", program.call(Math.clz32, [binary(bits, "&", binary(ZERO, "-", bits))]));
  const inner = forLoop(
    bits,
    word,
    binary(bits, "!==", ZERO),
    assignment(bits, "&=", binary(bits, "-", constant(1))),
    body(row),
  );
  return forLoop(first, start, binary(first, "<", end), assignment(first, "+=", constant(32)), [inner]);
}

export function defineUngrouped(program: ProgramBuilder, plan: KernelPlanOf<"ungrouped">, layout: BatchLayout): void {
  const { filter, block } = plan;
  const parameters = ["columns", "start", "end", "buffers"];
  const overRows = (
    writer: FunctionWriter,
    [columns, start, end, buffers]: readonly Name[],
    allSections: readonly Section[],
    sums: readonly Name[],
  ): BufferRow => {
    const row = writer.names.fresh("row");
    const buffer = new BufferRow(writer, plan, buffers, ZERO, { inLocals: plan.layout.width <= FEW_SLOTS });
    const reader = new RowReader(writer, layout, columns, row);
    // A count of rows that are all there needs no loop.
    const isPresent = ({ kind, args }: Expression): boolean =>
      kind === "isNotNull" && args[0].kind === "column" && !reader.layoutOf(args[0]).hasNulls;
    const isCount = ({ guard, assignments, sums: addends }: Section): boolean =>
      filter.length + assignments.length === 0 &&
      guard.every(isPresent) &&
      addends.every(({ value }) => isLiteral(value, 1));
    for (const { index } of allSections.filter(isCount).flatMap((section) => section.sums))
      writer.emit(assign(sums[index], binary(end, "-", start)));
    const sections = allSections.filter((section) => !isCount(section));
    if (sections.length + filter.length === 0) return buffer;
    // Selected rows are listed in one array, which a user's imperative aggregate could overwrite by running this plan.
    const cheap = plan.layout.objectWidth > 0 ? [] : filter.slice(0, cheapCount(filter));
    const rest = filter.slice(cheap.length);
    const required = (cheap.length > 0 ? requiredBy(cheap) : requiredColumns(filter, sections)).filter(
      (column) => reader.layoutOf(column).hasNulls,
    );
    const rows: RowLoop =
      cheap.length > 0 || required.length === 0
        ? selectRows(writer, reader, cheap, [row, start, end], () => blockArray(program, "rows"))
        : (body) =>
            overSetBits(
              writer,
              required.map((column) => reader.part(column, "validity")),
              start,
              end,
              (at) => [declare("const", row, at), ...body],
            );
    const compiler = new RowCompiler(writer, [...rest, ...sectionExpressions(sections)], reader);
    const body = compiler.block(
      required.flatMap((column) => reader.valid(column)),
      () => {
        skipUnless(compiler, rest);
        compiler.update(buffer, sections, sums);
      },
    );
    writer.emit(rows(body));
    return buffer;
  };

  program.define("update", parameters, (writer, ...names) => {
    const addends = plan.sections.flatMap(({ sums }) => sums).sort((a, b) => a.index - b.index);
    const sums = addends.map(({ value }) =>
      writer.constant(value.kind === "literal" ? "rows" : `sum ${hintOf(value)}`, constant(0), "let"),
    );
    const buffer = overRows(writer, names, plan.sections, sums);
    let usesBlock: Code = constant(true);
    if (block) {
      const input = (index: number) => ({ code: sums[index], valid: [], isNarrow: true });
      const compiler = new ExpressionCompiler(
        writer,
        block.assignments.map(({ value }) => value),
        { slot: buffer.read, input },
      );
      usesBlock = writer.constant(
        "usesBlock",
        all([compiler.isTrue(block.ready), ...sums.map((sum) => program.call(Number.isFinite, [sum]))]),
      );
      writer.emit(
        branch(
          usesBlock,
          compiler.block([], () => buffer.assign(compiler, block.assignments)),
        ),
      );
    }
    buffer.writeBack();
    writer.emit(give(usesBlock));
  });
  if (block)
    program.define("updateByRow", parameters, (writer, ...names) =>
      overRows(writer, names, block.byRow, []).writeBack(),
    );
}
