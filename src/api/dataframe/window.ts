import type { BoundSyntax, FrameSyntax, WindowSyntax } from "../../catalyst/parser/syntax.js";
import type { Aggregate } from "../options.js";
import { invalidArgument } from "./arguments.js";
import { aggregatesOf, namedPartsOf, type Parts, partsOf, sortItemOf } from "./column.js";
import type { AnyColumn, NamedReadsOf } from "./types.js";

type Definition = Exclude<WindowSyntax, { reference: string }>;
type Keys = readonly (string | AnyColumn)[];

function boundOf(offset: number): BoundSyntax {
  if (typeof offset !== "number" || Number.isNaN(offset))
    throw invalidArgument("A frame's bound is a number: negative before the current row, positive after it.");
  if (offset === 0) return { kind: "current" };
  const amount = Number.isFinite(offset) ? partsOf(Math.abs(offset)).value : undefined;
  return { kind: offset < 0 ? "preceding" : "following", amount };
}

/** The rows that a function sees through `over`. Each method gives a new window. */
export class WindowSpec<out Reads extends string = never> {
  /** Only for TypeScript: the names of the columns that it reads. */
  declare readonly reads?: Reads;
  readonly unboundedPreceding: number = -Infinity;
  readonly currentRow: number = 0;
  readonly unboundedFollowing: number = Infinity;
  /** @internal */
  readonly syntax: Definition;
  /** @internal */
  readonly aggregates: readonly Aggregate[];

  /** @internal */
  constructor(syntax: Definition, aggregates: readonly Aggregate[]) {
    this.syntax = syntax;
    this.aggregates = aggregates;
  }

  partitionBy<const Given extends Keys>(...keys: Given): WindowSpec<Reads | NamedReadsOf<Given[number]>> {
    const parts = keys.map(namedPartsOf);
    return this.with({ partitionBy: parts.map(({ value }) => value) }, parts);
  }

  orderBy<const Given extends Keys>(...keys: Given): WindowSpec<Reads | NamedReadsOf<Given[number]>> {
    const parts = keys.map(namedPartsOf);
    return this.with({ orderBy: parts.map(sortItemOf) }, parts);
  }

  /** Offsets in rows from the current one. */
  rowsBetween(start: number, end: number): WindowSpec<Reads> {
    return this.framed("rows", start, end);
  }

  /** Offsets from the current row's value of the one key of `orderBy`. */
  rangeBetween(start: number, end: number): WindowSpec<Reads> {
    return this.framed("range", start, end);
  }

  private framed(unit: FrameSyntax["unit"], start: number, end: number): WindowSpec {
    return this.with({ frame: { unit, start: boundOf(start), end: boundOf(end) } }, []);
  }

  private with(change: Partial<Definition>, parts: readonly Parts[]): WindowSpec {
    return new WindowSpec({ ...this.syntax, ...change }, aggregatesOf([this, ...parts]));
  }
}

/** The window of all rows, from which others are made: `Window.partitionBy("region").orderBy("day")`. */
export const Window: WindowSpec = /* @__PURE__ */ new WindowSpec({ partitionBy: [], orderBy: [] }, []);
