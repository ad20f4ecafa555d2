// A parsed query as lines of text, for `explain`.

import { clause, SyntaxPrinter } from "./print.js";
import type { Query, Select, SelectItem, Syntax } from "./syntax.js";
import { partsOfQuery } from "./table-uses.js";

const itemsOf = ({ print }: SyntaxPrinter, items: readonly SelectItem[]): string[] =>
  items.map(({ value, alias }) => print(value) + (alias === undefined ? "" : ` AS ${alias}`));

function printSelect(select: Select, printer: SyntaxPrinter): string[] {
  const one = (words: string, syntax: Syntax | undefined): string[] => clause(words, syntax && [printer.print(syntax)]);
  const keys = select.groupBy?.keys.map(printer.print) ?? [];
  return [
    ...one("Limit", select.limit),
    ...one("Offset", select.offset),
    ...clause("Sort", select.orderBy?.map(printer.sortItem)),
    ...clause(select.distinct ? "Select distinct" : "Select", itemsOf(printer, select.items)),
    ...one("Qualify", select.qualify),
    ...clause(
      "Window",
      select.windows?.map(([name, window]) => `${name} AS ${printer.window(window)}`),
    ),
    ...one("Having", select.having),
    ...clause("Group by", select.groupBy?.sets?.map((set) => `(${set.map((at) => keys[at]).join(", ")})`) ?? keys),
    ...one("Filter", select.where),
    ...(select.from ? printQuery(select.from, printer) : []),
  ];
}

/** The lines of each of an operator's inputs, set apart. */
export const branches = (inputs: readonly (readonly string[])[]): string[] =>
  inputs.flatMap((lines) => lines.map((line, at) => `${at === 0 ? "+- " : "   "}${line}`));

/** A line for each clause, the last to apply first. */
export function printQuery(query: Query, printer = new SyntaxPrinter()): string[] {
  const list = (values: readonly Syntax[]): string => values.map(printer.print).join(", ");
  switch (query.kind) {
    case "select":
      return printSelect(query, printer);
    case "pivot":
      return [
        `Pivot ${itemsOf(printer, query.aggregates).join(", ")} for ${list(query.columns)} in ${query.values.map(({ row }) => `(${list(row)})`).join(", ")}`,
        ...clause("Group by", itemsOf(printer, query.keys ?? [])),
        ...printQuery(query.input, printer),
      ];
    case "unpivot":
      return [
        `Unpivot ${query.valueNames.join(", ")} for ${query.labelName} in ${query.sets.map(({ row }) => `(${list(row)})`).join(", ")}`,
        ...printQuery(query.input, printer),
      ];
    case "join": {
      const { type, isLateral, on, using, match } = query;
      const words = [
        `Join ${type}${isLateral ? " lateral" : ""}`,
        ...clause("nearest", match && [printer.print(match)]),
        ...clause("on", on && [printer.print(on)]),
        ...(using === "natural" ? ["natural"] : clause("using", using)),
      ];
      return [words.join(" "), ...branches(partsOfQuery(query).inputs.map((input) => printQuery(input, printer)))];
    }
    case "set":
      return [
        `Set ${query.operator}${query.all ? " all" : ""}`,
        ...branches(query.inputs.map((input) => printQuery(input, printer))),
      ];
    case "function":
      return [`Function ${printer.print(query.call)}`];
    case "table":
      return [`Table ${query.name}`];
    case "values":
      return [`Values, ${query.rows.length} rows`];
    case "range":
      return clause("Range", query.args.map(printer.print));
    case "alias":
      return [
        `Subquery ${query.name ?? ""}${query.columns ? `(${query.columns.join(", ")})` : ""}`.trim(),
        ...printQuery(query.input, printer),
      ];
    case "with":
      return [
        ...printQuery(query.body, printer),
        ...query.definitions.flatMap((definition) => [
          "With",
          ...printQuery(definition, printer).map((line) => `  ${line}`),
        ]),
      ];
  }
}
