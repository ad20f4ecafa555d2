// The loops that take rows into buffers.
import type { Expression } from "../catalyst/expressions/expression.js";
import { type KernelPlanOf, type Section, sectionExpressions, type UpdatePlan } from "../catalyst/plans/kernels.js";
import { RowReader } from "./columns.js";
import {
  all,
  assign,
  branch,
  type Code,
  constant,
  element,
  give,
  increment,
  loop,
  type Name,
  offset,
  property,
  scaled,
} from "./estree.js";
import { ExpressionCompiler } from "./expressions.js";
import { onlyIf, skipUnless } from "./guards.js";
import { hintOf } from "./hints.js";
import { directoryGroup, keyWords, mayUseDirectory } from "./keys.js";
import type { BatchLayout } from "./layout.js";
import type { FunctionWriter, ProgramBuilder } from "./program.js";
import { BufferRow } from "./slots.js";

/** A compiler for one row. Its slots are those of `buffer`, which the caller sets once the row's group is known. */
class RowCompiler extends ExpressionCompiler {
  buffer: BufferRow | undefined;

  constructor(writer: FunctionWriter, roots: readonly Expression[], layout: BatchLayout, columns: Name, row: Name) {
    super(writer, roots, {
      row: new RowReader(writer, layout, columns, row),
      slot: (slot) => (this.buffer as BufferRow).read(slot),
    });
  }

  update(buffer: BufferRow, sections: readonly Section[], sumNames: readonly Name[] = []): void {
    this.buffer = buffer;
    for (const { guard, assignments, sums } of sections) {
      onlyIf(this, guard, () => {
        for (const { index, value } of sums) this.writer.emit(assign(sumNames[index], this.compile(value).code, "+="));
        buffer.assign(this, assignments);
      });
    }
  }
}

const ONLY_GROUP = constant(0);

export function defineUngrouped(program: ProgramBuilder, plan: KernelPlanOf<"ungrouped">, layout: BatchLayout): void {
  const { filter, block } = plan;
  const parameters = ["columns", "start", "end", "buffers"];
  const overRows = (
    writer: FunctionWriter,
    [columns, start, end, buffers]: readonly Name[],
    sections: readonly Section[],
    sums: readonly Name[],
  ): BufferRow => {
    const row = writer.names.fresh("row");
    const buffer = new BufferRow(writer, plan, buffers, ONLY_GROUP, { inLocals: true });
    const compiler = new RowCompiler(writer, [...filter, ...sectionExpressions(sections)], layout, columns, row);
    const body = writer.capture(() => {
      skipUnless(compiler, filter);
      compiler.update(buffer, sections, sums);
    });
    writer.emit(loop(row, start, end, body));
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

export function defineListed(program: ProgramBuilder, plan: UpdatePlan, layout: BatchLayout): void {
  program.define(
    "updateListed",
    ["columns", "rows", "groups", "count", "buffers"],
    (writer, columns, rows, groups, count, buffers) => {
      if (plan.sections.length === 0) return;
      const at = writer.names.fresh("at");
      const body = writer.capture(() => {
        const row = writer.constant("row", element(rows, at));
        const compiler = new RowCompiler(writer, sectionExpressions(plan.sections), layout, columns, row);
        compiler.update(
          new BufferRow(writer, plan, buffers, writer.constant("group", element(groups, at))),
          plan.sections,
        );
      });
      writer.emit(loop(at, constant(0), count, body));
    },
  );
}

export function defineGrouped(program: ProgramBuilder, plan: KernelPlanOf<"grouped">, layout: BatchLayout): void {
  const { filter, keys: expressions, sections } = plan;
  if (mayUseDirectory(expressions)) {
    program.define(
      "update",
      ["columns", "start", "end", "buffers", "keys"],
      (writer, columns, start, end, buffers, keys) => {
        const row = writer.names.fresh("row");
        const compiler = new RowCompiler(
          writer,
          [...filter, ...expressions, ...sectionExpressions(sections)],
          layout,
          columns,
          row,
        );
        const body = writer.capture(() => {
          skipUnless(compiler, filter);
          compiler.update(
            new BufferRow(writer, plan, buffers, directoryGroup(compiler, keys, expressions, row)),
            sections,
          );
        });
        writer.emit([loop(row, start, end, body), give(end)]);
      },
    );
  }
  program.define(
    "collectKeys",
    ["columns", "start", "end", "rows", "keys"],
    (writer, columns, start, end, rows, keys) => {
      const row = writer.names.fresh("row");
      const count = writer.constant("count", constant(0), "let");
      const pending = writer.hoist("pending", "pending", () => property(keys, "pending"));
      const compiler = new RowCompiler(writer, [...filter, ...expressions], layout, columns, row);
      const body = writer.capture(() => {
        skipUnless(compiler, filter);
        const words = keyWords(compiler, keys, expressions);
        writer.emit(words.map((word, at) => assign(element(pending, offset(scaled(count, words.length), at)), word)));
        writer.emit(assign(element(rows, increment(count)), row));
      });
      writer.emit([loop(row, start, end, body), give(count)]);
    },
  );
  defineListed(program, plan, layout);
}
