import { type KeyedPlan, sectionExpressions, type UpdatePlan } from "../catalyst/plans/kernels.js";
import { keyLayout } from "../runtime/keys/layout.js";
import { RowReader } from "./columns.js";
import { assign, constant, element, give, increment, loop, offset } from "./estree.js";
import { skipUnless } from "./guards.js";
import { keyWords } from "./keys.js";
import type { BatchLayout } from "./layout.js";
import type { ProgramBuilder } from "./program.js";
import { RowCompiler } from "./row-compiler.js";
import { blockArray } from "./scratch.js";
import { BufferRow } from "./slots.js";

export function defineListed(program: ProgramBuilder, plan: UpdatePlan, layout: BatchLayout): void {
  program.define(
    "updateListed",
    ["columns", "rows", "groups", "count", "buffers"],
    (writer, columns, rows, groups, count, buffers) => {
      if (plan.sections.length === 0) return;
      const at = writer.names.fresh("at");
      const body = writer.capture(() => {
        const row = writer.constant("row", element(rows, at));
        const compiler = new RowCompiler(
          writer,
          sectionExpressions(plan.sections),
          new RowReader(writer, layout, columns, row),
        );
        compiler.update(
          new BufferRow(writer, plan, buffers, writer.constant("group", element(groups, at))),
          plan.sections,
        );
      });
      writer.emit(loop(at, constant(0), count, body));
    },
  );
}

export function defineGrouped(program: ProgramBuilder, plan: KeyedPlan, layout: BatchLayout): void {
  const { blockRows } = keyLayout(plan.keys.map(({ type }) => type));
  program.define("collectKeys", ["columns", "start", "end", "interners"], (writer, columns, start, end, interners) => {
    const row = writer.names.fresh("row");
    const count = writer.constant("count", constant(0), "let");
    const [keys, rows] = [blockArray(program, "keys"), blockArray(program, "rows")];
    const compiler = new RowCompiler(
      writer,
      [...plan.filter, ...plan.keys],
      new RowReader(writer, layout, columns, row),
    );
    const body = writer.capture(() => {
      skipUnless(compiler, plan.filter);
      writer.emit(
        keyWords(compiler, interners, plan.keys).map((word, at) =>
          assign(element(keys, offset(count, at * blockRows)), word),
        ),
      );
      writer.emit(assign(element(rows, increment(count)), row));
    });
    writer.emit([loop(row, start, end, body), give(count)]);
  });
  defineListed(program, plan, layout);
}
