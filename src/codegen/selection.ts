import type { Expression } from "../catalyst/expressions/expression.js";
import { collect } from "../catalyst/expressions/traverse.js";
import type { RowReader } from "./columns.js";
import { asInteger, assign, type Code, constant, declare, element, loop, type Name, type Statement } from "./estree.js";
import { ExpressionCompiler } from "./expressions.js";
import { joinedTest } from "./guards.js";
import type { FunctionWriter } from "./program.js";

/** Makes a loop of statements about one row. */
export type RowLoop = (body: readonly Statement[]) => Statement;

const firstColumn = (condition: Expression): number | undefined => collect([condition], "column")[0]?.index;

/**
 * Lists the rows that pass some cheap conditions, a column at a time, and gives the loop over those rows. No branch
 * depends on the data, and each column is read only where the earlier ones have passed.
 */
export function selectRows(
  writer: FunctionWriter,
  reader: RowReader,
  conditions: readonly Expression[],
  [row, start, end]: readonly [Name, Code, Code],
  list: () => Name,
): RowLoop {
  const at = writer.names.fresh("at");
  let rows: RowLoop = (body) => loop(row, asInteger(start), end, body);
  for (const column of new Set(conditions.map(firstColumn))) {
    const tests = conditions.filter((condition) => firstColumn(condition) === column);
    const selected = list();
    const count = writer.constant("count", constant(0), "let");
    const keep = (): void =>
      writer.emit([
        assign(element(selected, count), row),
        assign(count, joinedTest(new ExpressionCompiler(writer, tests, { row: reader }), tests), "+="),
      ]);
    writer.emit(rows(writer.capture(keep)));
    rows = (body) => loop(at, constant(0), count, [declare("const", row, element(selected, at)), ...body]);
  }
  return rows;
}
