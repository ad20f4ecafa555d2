import type { ErrorCode } from "../../runtime/codes/catalogue.js";
import { quoted, SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import { pathKey } from "../../runtime/tables/hidden.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import type { GroupingSets } from "../functions/declaration.js";
import type { Select, Syntax } from "../parser/syntax.js";
import type { QueryContext } from "./context.js";
import { suggestion } from "./suggest.js";

export type NameSyntax = Syntax & { readonly kind: "name" };

/** Something that a name can stand for. */
export interface Binding {
  readonly name: string;
  readonly qualifier?: string | undefined;
  readonly expression: Expression;
  /** For a column that USING has merged with another: it can be named only through its table. */
  readonly needsQualifier?: boolean | undefined;
}

/** Bindings by name, in any letter case. */
export class Names {
  readonly all: Binding[] = [];
  readonly #byName = new Map<string, Binding[]>();

  constructor(
    bindings: readonly Binding[] = [],
    private readonly ambiguityCode: ErrorCode = "AMBIGUOUS_REFERENCE",
  ) {
    for (const binding of bindings) this.add(binding);
  }

  add(binding: Binding): void {
    const key = binding.name.toLowerCase();
    this.all.push(binding);
    this.#byName.set(key, [...(this.#byName.get(key) ?? []), binding]);
  }

  has(name: string): boolean {
    return this.#byName.has(name.toLowerCase());
  }

  /** Whether a name without a qualifier is bound more than once. */
  isAmbiguous({ parts }: NameSyntax): boolean {
    return parts.length === 1 && (this.#byName.get(parts[0].toLowerCase())?.length ?? 0) > 1;
  }

  find({ parts, span }: NameSyntax): Expression | undefined {
    const name = parts[parts.length - 1];
    const qualifier = parts.slice(0, -1).join(".").toLowerCase();
    const found = this.#byName
      .get(name.toLowerCase())
      ?.filter((binding) =>
        qualifier === "" ? !binding.needsQualifier : binding.qualifier?.toLowerCase() === qualifier,
      );
    if (!found?.length) return undefined;
    const [{ expression }] = found;
    const isSame = (other: Expression): boolean =>
      other === expression ||
      (other.kind === "attribute" && expression.kind === "attribute" && other.id === expression.id);
    if (found.every((binding) => isSame(binding.expression))) return expression;
    const tables = [...new Set(found.map((binding) => binding.qualifier))];
    const areApart = tables.length === found.length && !tables.includes(undefined);
    const remedy = areApart
      ? `Write ${tables.map((table) => quoted(`${table}.${name}`)).join(" or ")}.`
      : "Give them different names.";
    throw new SinterError(this.ambiguityCode, `${found.length} columns are called ${quoted(name)}. ${remedy}`, {
      span,
    });
  }
}

/** A table's hidden columns, such as nested fields. A query can name one by its path, but a star leaves it out. */
export interface HiddenColumn {
  readonly qualifier?: string | undefined;
  readonly path: readonly string[];
  readonly attribute: Attribute;
}

export function findHidden({ hidden = [] }: Scope, { parts, span }: NameSyntax): Expression | undefined {
  const ofTable = hidden.filter(({ qualifier }) => qualifier?.toLowerCase() === parts[0].toLowerCase());
  for (const [columns, wanted] of [
    [ofTable, parts.slice(1)],
    [hidden, parts],
  ] as const) {
    const found = columns.filter(({ path }) => pathKey(path) === pathKey(wanted));
    // Each of several empty tables is given every name, and it makes no difference whose is read.
    const areBlank = found.length > 1 && found.every(({ attribute }) => attribute.type.kind === "void");
    if (found.length === 1 || areBlank) return found[0].attribute;
    if (found.length > 1)
      throw new SinterError("AMBIGUOUS_REFERENCE", `${found.length} fields are called ${quoted(parts.join("."))}.`, {
        span,
      });
  }
  return undefined;
}

/** Where an expression stands: what its names mean, and which calls it may hold. */
export interface Scope {
  /** What a star stands for. */
  readonly columns: Names;
  readonly find: (name: NameSyntax) => Expression | undefined;
  /** The table's hidden columns. They are looked at only once `find` has failed. */
  readonly hidden?: readonly HiddenColumn[] | undefined;
  /** Further names to suggest. */
  readonly aliases?: Names | undefined;
  /** How names resolve in the arguments of an aggregate or a window function, if not as here. */
  readonly findInside?: ((name: NameSyntax) => Expression | undefined) | undefined;
  /** Absent where no subquery may stand. */
  readonly context?: QueryContext | undefined;
  readonly windows?: Select["windows"];
  /** Set in a query that has grouping sets. */
  readonly grouping?: GroupingSets | undefined;
}

export const scopeOf = (columns: Names): Scope => ({ columns, find: (name) => columns.find(name) });

/** A name may mean a column that the catalogue did not list. A table that has looked further may yet have it. */
export class MissingColumn extends SinterError {}

const LISTED_COLUMNS = 12;

export function unresolvedColumn(
  parts: readonly string[],
  span: Span | undefined,
  known: readonly Pick<Binding, "name" | "qualifier">[],
): SinterError {
  const name = parts.join(".");
  const names = known.map((binding) =>
    parts.length > 1 && binding.qualifier ? `${binding.qualifier}.${binding.name}` : binding.name,
  );
  const candidates = [...new Set(names)];
  const listed = candidates.slice(0, LISTED_COLUMNS).map(quoted).join(", ");
  const list = listed && ` The columns ${candidates.length > LISTED_COLUMNS ? "start with" : "are"} ${listed}.`;
  const hint = suggestion(name, candidates) || list;
  return new MissingColumn("UNRESOLVED_COLUMN", `There is no column ${quoted(name)}.${hint}`, { span });
}
