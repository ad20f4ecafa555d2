import type { Expression } from "../catalyst/expressions/expression.js";
import {
  type KernelPlanOf,
  type KeyedPlan,
  rowExpressions,
  sectionExpressions,
  type UpdatePlan,
} from "../catalyst/plans/kernels.js";
import { keyLayout } from "../runtime/keys/layout.js";
import { RowReader } from "./columns.js";
import { ColumnCopies, CopiedRowReader, copiesOf } from "./copied-columns.js";
import {
  asInteger,
  assign,
  assignment,
  binary,
  branch,
  constant,
  element,
  give,
  increment,
  loop,
  type Name,
  offset,
  perform,
  property,
  unrolledLoop,
} from "./estree.js";
import { skipUnless } from "./guards.js";
import { indexedRow, keyWords } from "./keys.js";
import type { BatchLayout } from "./layout.js";
import type { ProgramBuilder } from "./program.js";
import { RowCompiler } from "./row-compiler.js";
import { benchArray, scratchArray } from "./scratch.js";
import { BufferRow } from "./slots.js";

/** A row with more work than this gains nothing from unrolling. */
const MAX_UNROLLED_NODES = 200;

export function defineFused(program: ProgramBuilder, plan: KernelPlanOf<"fused">, layout: BatchLayout): void {
  const expressions = rowExpressions(plan);
  const nodes = expressions.reduce((sum, { size }) => sum + size, 0);
  const copies = new ColumnCopies(program);

  /** A loop over the rows that pass the filter, each with its group's buffer. */
  const defineLoop = (
    name: string,
    makeLoop: typeof loop,
    write: (compiler: RowCompiler, buffer: BufferRow, group: Name) => void,
  ): void =>
    program.define(
      name,
      ["columns", ...(plan.copies ? ["first"] : []), "start", "end", "interners"],
      (writer, columns, ...rest) => {
        const [from, to, interners] = rest.slice(-3);
        const row = writer.names.fresh("row");
        const reader = plan.copies
          ? new CopiedRowReader(writer, layout, columns, row, rest[0], copies)
          : new RowReader(writer, layout, columns, row);
        const compiler = new RowCompiler(writer, expressions, reader);
        const body = writer.capture(() => {
          skipUnless(compiler, plan.filter);
          const group = indexedRow(compiler, benchArray(program, plan.bench, "ranges"), interners, plan.keys, row);
          write(compiler, new BufferRow(writer, plan, undefined, group, { bench: plan.bench }), group);
        });
        const last = writer.constant("last", asInteger(to));
        writer.emit([makeLoop(row, asInteger(from), last, body), give(to)]);
      },
    );

  defineLoop("update", nodes > MAX_UNROLLED_NODES || !plan.copies ? loop : unrolledLoop, (compiler, buffer, group) => {
    const opened = benchArray(program, plan.bench, "opened");
    const next = element(opened, assignment(element(opened, 0), "+=", constant(1)));
    const isUnused = binary(buffer.number(0), "===", constant(0));
    compiler.writer.emit(branch(isUnused, [assign(buffer.number(0), constant(1)), assign(next, group)]));
    compiler.update(buffer, plan.sections);
  });
  if (!plan.copies) return;
  // Working out a key twice pays only if that costs next to nothing.
  const isStored = (key: Expression): boolean => key.kind === "attribute" && layout.get(key.id)?.array !== "Array";
  if (plan.filter.length === 0 && plan.keys.every(isStored) && plan.sections.length > 0) {
    defineLoop("readAhead", unrolledLoop, ({ writer }, buffer) => {
      const read = binary(buffer.number(0), "+", buffer.number(plan.layout.width - 1));
      const kept = program.once("touched", "touched", () => property(copiesOf(program), "touched"));
      writer.emit(assign(element(kept, 0), read));
    });
  }
  program.define("load", ["columns", "start", "end", "interners"], (writer, ...names) =>
    writer.emit(copies.loads.map((load) => perform(load(...names)))),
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
    const [keys, rows] = [scratchArray(program, "keys"), scratchArray(program, "rows")];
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
