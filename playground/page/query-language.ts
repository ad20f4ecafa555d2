import { type Completion, type CompletionSource, completeFromList, ifNotIn } from "@codemirror/autocomplete";
import { SQLDialect, sql } from "@codemirror/lang-sql";
import { LanguageSupport } from "@codemirror/language";
import type { TableSummary } from "../messages.js";

// The standard dialect reserves hundreds of words that are ordinary column names here.
const DIALECT = SQLDialect.define({
  keywords:
    "all and as asc between by case cast cube current desc distinct else end filter first following from group " +
    "grouping having ignore ilike in interval is last like limit not nulls offset or order over partition pivot preceding " +
    "qualify range respect rlike rollup row rows select sets then try_cast unbounded values when where window with within",
  types: "bigint boolean date decimal double float int smallint string timestamp tinyint",
  backslashEscapes: true,
  doubleQuotedStrings: true,
  identifierQuotes: "`",
  caseInsensitiveIdentifiers: true,
});

/** The build takes these from the declarations, so that the page needs no compiler. */
declare const FUNCTIONS: readonly { readonly name: string; readonly usage: string; readonly summary: string }[];

const BUILT_IN: readonly Completion[] = FUNCTIONS.map(({ name, usage, summary }) => ({
  label: name,
  type: "function",
  detail: usage.startsWith(`${name}(`) ? usage.slice(name.length) : "",
  info: summary,
}));

const functionSource = (ownAggregates: () => readonly string[]): CompletionSource =>
  ifNotIn(["String", "QuotedIdentifier", "LineComment", "BlockComment", "."], (context) => {
    const own = ownAggregates().map((label) => ({ label, type: "function", detail: "your aggregate" }));
    return completeFromList([...own, ...BUILT_IN])(context);
  });

/** Highlights SQL, and completes keywords, functions and the table's columns. */
export function queryLanguage(ownAggregates: () => readonly string[], table?: TableSummary): LanguageSupport {
  const { language, support } = sql({
    dialect: DIALECT,
    upperCaseKeywords: true,
    ...(table && { schema: { [table.name]: table.columns.map(({ name }) => name) }, defaultTable: table.name }),
  });
  return new LanguageSupport(language, [support, language.data.of({ autocomplete: functionSource(ownAggregates) })]);
}
