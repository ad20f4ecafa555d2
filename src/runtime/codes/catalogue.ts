// Every code of an error or a warning, with its cause. docs/errors.md is made from this. The product imports only its types.
import { COMMAND, FILES, LIBRARY, WARNINGS } from "./data.js";
import { CALLS, GROUPING, NAMES, SYNTAX, VALUES } from "./query.js";

export const CATALOGUE = {
  Syntax: SYNTAX,
  Names: NAMES,
  Calls: CALLS,
  "Groups and windows": GROUPING,
  Values: VALUES,
  Library: LIBRARY,
  Files: FILES,
  Command: COMMAND,
  Warnings: WARNINGS,
};

type Catalogued = { [Section in keyof typeof CATALOGUE]: keyof (typeof CATALOGUE)[Section] }[keyof typeof CATALOGUE];

interface Build {
  /** @internal The published declarations leave this member out. */
  readonly isSource: true;
}

/** In the source, a code of the catalogue. To a program that uses sinter it is any string, as releases add codes. */
export type ErrorCode = Build extends { readonly isSource: true } ? Catalogued : string;
