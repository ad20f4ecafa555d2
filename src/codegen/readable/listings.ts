// Generated code as people are shown it: under a heading that says what it does, with a word on each trick in it.

import type { ColumnRef } from "../../catalyst/expressions/expression.js";
import type { KernelPlan } from "../../catalyst/plans/kernels.js";
import { TABLE_NUMBERS } from "../../runtime/groups/pinned.js";
import type { CompiledKernel } from "../engine.js";
import { type ColumnLayout, usualLayout } from "../layout.js";
import { Names } from "../names.js";

/** The phase of a query that each kind of kernel belongs to. This is not the planner's stage, a set of aggregates. */
export const STAGE_OF = {
  rows: "read",
  project: "project",
  ungrouped: "update",
  fused: "update",
  grouped: "update",
  listed: "update",
  merge: "merge",
  evaluate: "evaluate",
} as const;

export interface Listing {
  readonly stage: (typeof STAGE_OF)[keyof typeof STAGE_OF];
  /** What the code does, in a few words. */
  readonly title: string;
  readonly source: string;
}

const TITLES: Readonly<Record<KernelPlan["kind"], string>> = {
  rows: "copies the properties of objects into columns",
  project: "filters rows and computes columns",
  ungrouped: "the loop without groups",
  fused: "the fused loop, which takes over on long inputs with compact keys",
  grouped: "the passes, which collect a block's keys and then update its groups",
  listed: "updates the groups that are listed for the rows",
  merge: "adds another part's groups to these",
  evaluate: "turns each group's slots into results",
};

const PURPOSES = {
  scan: "picks the rows whose other columns are worth decoding",
  keys: "drops rows before their text is interned",
  entries: "computes a column for a dictionary's entries",
};

const TRICKS: readonly (readonly [RegExp, string])[] = [
  [/>> 3\] & 1 <</, "[row >> 3] & 1 << (row & 7) is the row's bit in a bitmap. It is clear for a NULL."],
  [/ \| 0\b/, "| 0 tells V8 that a value is a 32-bit integer, so that it drops its checks."],
  [/>>> 0 >= /, ">>> 0 makes a negative offset huge, so that one comparison checks both ends of a range."],
  [
    new RegExp(`& ${TABLE_NUMBERS - 1}\\b`),
    `& ${TABLE_NUMBERS - 1} changes no index. It shows V8 that none leaves the array.`,
  ],
  [/row < last - 3/, "The first loop takes four rows a turn, and the second the rest."],
  [/count\w* \+= /, "Each row is listed, but counted only if it passes, so no branch depends on the data."],
  [/clz32/, "The loop visits only the set bits of the bitmaps, so a NULL costs no branch."],
  [/\b0 \* /, "0 * x changes nothing unless x is infinite or NaN, and then gives NaN as Spark does."],
  [/function readAhead/, "readAhead only reads each row's group, so that the cache misses of a large table overlap."],
  [/function load/, "load copies the columns to arrays that never move, whose addresses V8 builds into the loop."],
];

const describeLayout = ({ encoding, hasNulls, array, entries }: ColumnLayout): string =>
  `${entries ? `${entries} ` : ""}${encoding === "plain" ? array : `${encoding} in ${array}`}${hasNulls ? " with NULLs" : ""}`;

function titleOf({ kind, purpose }: KernelPlan): string {
  if (purpose === "narrow") return `${TITLES[kind]} (until a NULL comes)`;
  return purpose ? PURPOSES[purpose] : TITLES[kind];
}

function listingOf(plan: KernelPlan, read: readonly ColumnRef[], layouts: readonly ColumnLayout[], code: string) {
  const names = new Names();
  const notes = [
    ...read.map(({ name }, at) => `${names.fresh(name).name}: ${describeLayout(layouts[at])}`),
    ...TRICKS.flatMap(([pattern, note]) => (pattern.test(code) ? note : [])),
  ];
  const source = `${notes.map((note) => `// ${note}\n`).join("")}${code}`;
  return { stage: STAGE_OF[plan.kind], title: titleOf(plan), source };
}

/**
 * Each kernel's code for the layouts that it has met. One that has met none is shown for plain columns that may hold
 * NULLs, unless only some inputs need it, or its form for narrow rows ran instead.
 */
export function listingsOf(kernels: readonly CompiledKernel<unknown>[]): Listing[] {
  const ranNarrow = kernels.flatMap(({ variants }) =>
    variants[0]?.plan.purpose === "narrow" ? variants[0].plan.kind : [],
  );
  return kernels
    .flatMap((kernel) => [...kernel.helpers, kernel])
    .flatMap((kernel) => {
      if (kernel.variants.length > 0) return kernel.variants;
      const { plan, read } = kernel.prepared;
      const isIdle = plan.kind === "rows" || plan.purpose !== undefined || ranNarrow.includes(plan.kind);
      return isIdle ? [] : kernel.variantFor({ plan, read }, read.map(usualLayout));
    })
    .map(({ plan, read, layouts, code }) => listingOf(plan, read, layouts, code.source));
}
