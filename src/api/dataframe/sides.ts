// The frames whose columns a frame can name, as in "a.k" or `a.col("k")`, and what such a name becomes in its query.
//
// In the SELECT that reads a join, it becomes SQL's qualified name. Above that SQL has no qualifiers, and it becomes
// the plain name: that is the same column, or else ambiguous, unless the side has lost the name to another column.

import type { Syntax } from "../../catalyst/parser/syntax.js";
import { quoted, SinterError } from "../../runtime/errors.js";
import { requireString } from "./arguments.js";
import type { Parts } from "./column.js";
import { mapNames } from "./map-names.js";

/** Stands for one frame. */
interface Lineage {
  readonly parent?: Lineage;
}

/** The first of a frame's sides is the frame itself. The others went into its joins. */
export interface Side {
  readonly lineage: Lineage;
  readonly alias?: string | undefined;
  /** The subquery of the latest join that holds its columns. */
  readonly qualifier?: string | undefined;
  /** Whether that subquery is this side and no more. */
  readonly isWhole?: boolean | undefined;
  /** The names, in lower case, that now mean another column than its own. */
  readonly lost: readonly string[];
  /** Once columns have been selected from it: their names. It has lost all others. */
  readonly kept?: readonly string[] | undefined;
}

type Name = Syntax & { readonly kind: "name"; readonly frame?: Lineage };

export const firstSide = (): Side => ({ lineage: {}, lost: [] });

/** The sides of a frame that is made from the one that has these. */
export const derived = ([own, ...others]: readonly Side[]): Side[] => [
  { ...own, lineage: { parent: own.lineage } },
  ...others,
];

/** An alias hides the earlier ones. */
export const aliased = (sides: readonly Side[], alias: string): Side[] =>
  sides.map((side, at) => ({ ...side, alias: at === 0 ? alias : undefined }));

export const qualifiedAs = (sides: readonly Side[], qualifier: string): Side[] =>
  sides.map((side, at) => ({ ...side, qualifier, isWhole: at === 0 }));

export const losing = (side: Side, names: readonly string[]): Side => ({
  ...side,
  lost: [...side.lost, ...names.map((name) => name.toLowerCase())],
});

export const columnOf = ([{ lineage }]: readonly Side[], name: string): Name => ({
  kind: "name",
  parts: [requireString(name, "A column's name")],
  frame: lineage,
});

/** A column of one side. The path is undefined for all of them. */
interface Reference {
  readonly side: Side;
  readonly path: readonly string[] | undefined;
}

function descendsFrom({ lineage }: Side, frame: Lineage): boolean {
  let next: Lineage | undefined = lineage;
  while (next && next !== frame) next = next.parent;
  return next !== undefined;
}

function onlyOf(found: readonly Side[], name: string): Side | undefined {
  if (found.length < 2) return found[0];
  const reason = `${quoted(name)} may be of either side of the join. Give each side its own alias, and name it through that.`;
  throw new SinterError("AMBIGUOUS_REFERENCE", reason);
}

/** The side that is this frame, or else the one that was made from it. */
function sideOfFrame(sides: readonly Side[], frame: Lineage, name: string): Side {
  const same = sides.filter(({ lineage }) => lineage === frame);
  const side = onlyOf(same.length > 0 ? same : sides.filter((one) => descendsFrom(one, frame)), name);
  if (side) return side;
  throw new SinterError("UNRESOLVED_COLUMN", `${quoted(name)} is a column of a frame that this one does not read.`);
}

/** The parts of a name. That of `col` has one, and is cut at its first dot. */
function pathOf(syntax: Syntax): readonly string[] {
  if (syntax.kind === "star") return syntax.qualifier === undefined ? [] : [syntax.qualifier, "*"];
  if (syntax.kind !== "name") return [];
  return syntax.parts.length > 1 || syntax.span ? syntax.parts : syntax.parts[0].split(/\.(.*)/s, 2);
}

function referenceOf(sides: readonly Side[], syntax: Syntax): Reference | undefined {
  const { frame, parts } = syntax as Name;
  if (frame) return { side: sideOfFrame(sides, frame, parts[0]), path: parts };
  const [head, ...path] = pathOf(syntax);
  if (path.length === 0) return undefined;
  const isCalled = ({ alias, qualifier, isWhole }: Side): boolean =>
    (alias ?? (isWhole ? qualifier : undefined))?.toLowerCase() === head.toLowerCase();
  const side = onlyOf(sides.filter(isCalled), [head, ...path].join("."));
  return side && { side, path: path[0] === "*" ? undefined : path };
}

function hasLost({ side: { lost, kept }, path }: Reference): boolean {
  const name = path?.[0].toLowerCase();
  return name !== undefined && (lost.includes(name) || kept?.includes(name) === false);
}

/** Writes a column's names as the query needs them. `readsJoin` if they stand where the join's qualifiers hold. */
export function resolver(sides: readonly Side[], readsJoin: boolean): (parts: Parts) => Parts {
  const resolve = mapNames((syntax) => {
    const reference = referenceOf(sides, syntax);
    if (!reference) return syntax;
    const { side, path } = reference;
    const qualifier = readsJoin ? side.qualifier : undefined;
    const isExact = (readsJoin && side.isWhole) || side === sides[0];
    if (!isExact && (!path || hasLost(reference))) {
      const reason = `${quoted(path?.join(".") ?? "*")} of that side of the join cannot be named here. Select it right after the join, under a name of its own.`;
      throw new SinterError("UNRESOLVED_COLUMN", reason);
    }
    if (!path) return { ...syntax, kind: "star", qualifier };
    return { kind: "name", parts: qualifier === undefined ? path : [qualifier, ...path], span: syntax.span };
  });
  return (parts) => ({ ...parts, value: resolve(parts.value) });
}

/** Whether a column names one that `col` gave of the frame itself. */
export function namesFrame([own]: readonly Side[], { value }: Parts): boolean {
  let isNamed = false;
  mapNames((syntax) => {
    const { frame } = syntax as Name;
    isNamed ||= frame !== undefined && descendsFrom(own, frame);
    return syntax;
  })(value);
  return isNamed;
}

/** False for a side's column that is no longer among the frame's, such as the second key of a join on names. */
export function isShown(sides: readonly Side[], column: Syntax): boolean {
  const reference = referenceOf(sides, column);
  return !reference || !hasLost(reference);
}

export function afterDrop(sides: readonly Side[], columns: readonly Parts[]): Side[] {
  const dropped = columns.flatMap(({ value }) => referenceOf(sides, value) ?? []);
  const namesOf = (side: Side): string[] => dropped.flatMap((one) => (one.side === side && one.path?.[0]) || []);
  return sides.map((side, at) => (at === 0 ? side : losing(side, namesOf(side))));
}

/** A side keeps the columns that are selected from it, unless a new column takes the name. */
export function afterSelect(sides: readonly Side[], columns: readonly Parts[]): Side[] {
  const [own, ...others] = sides;
  const made = columns.flatMap(({ alias }) => alias ?? []);
  const passed = columns.flatMap(({ value, alias }): Reference | [] => {
    if (alias !== undefined || (value.kind !== "name" && value.kind !== "star")) return [];
    return referenceOf(sides, value) ?? { side: own, path: value.kind === "name" ? value.parts : undefined };
  });
  const selectedFrom = (side: Side): Side => {
    const references = passed.filter((one) => one.side === side || one.side === own);
    const names = references.flatMap(({ path }) => (path && !hasLost({ side, path }) ? path[0].toLowerCase() : []));
    return references.some(({ path }) => !path) ? losing(side, made) : { ...side, kept: names };
  };
  return [own, ...others.map(selectedFrom)];
}
