import { SQLDialect, sql } from "@codemirror/lang-sql";
import type { LanguageSupport } from "@codemirror/language";
import type { TableSummary } from "../messages.js";

// The standard dialect reserves hundreds of words that are ordinary column names here.
const DIALECT = SQLDialect.define({
  keywords:
    "all and as asc between by case cast cube current desc distinct else end filter first following from group " +
    "grouping having ignore ilike in interval is last like limit not nulls offset or order over partition preceding " +
    "range respect rlike rollup row rows select sets then try_cast unbounded values when where window with within",
  types: "bigint boolean date decimal double float int smallint string timestamp tinyint",
  backslashEscapes: true,
  doubleQuotedStrings: true,
  identifierQuotes: "`",
  caseInsensitiveIdentifiers: true,
});

/** Highlights SQL, and completes keywords and the table's columns. */
export const queryLanguage = (table?: TableSummary): LanguageSupport =>
  sql({
    dialect: DIALECT,
    upperCaseKeywords: true,
    ...(table && { schema: { [table.name]: table.columns.map(({ name }) => name) }, defaultTable: table.name }),
  });
