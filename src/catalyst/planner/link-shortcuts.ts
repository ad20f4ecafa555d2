// Adds to a grouping the shortcuts that need kernels or layouts of their own. Shortcuts are the optional parts of the
// runtime that only save time. Small bundles and standalone modules leave them out.

import { setTable } from "../../runtime/groups/choice.js";
import type { KeyedSpec } from "../../runtime/groups/keyed.js";
import { NarrowGroups } from "../../runtime/groups/narrow.js";
import { prefilter } from "../../runtime/groups/prefilter.js";
import { resultInBlocks } from "../../runtime/groups/result.js";
import { collect } from "../expressions/traverse.js";
import { type KeyedStage, type Linker, linkKeyed } from "./link.js";

function linkPrefilter(linker: Linker, { filter, keys }: KeyedStage): KeyedSpec["prefilter"] {
  const textKeys = keys.filter(({ type }) => type.kind === "string");
  const textColumns = collect(textKeys, "attribute").map(({ id }) => id);
  if (filter.length === 0 || textColumns.length === 0) return undefined;
  return prefilter(
    textColumns,
    linker.kernel(() => ({ kind: "project", filter, outputs: [], purpose: "keys" })),
  );
}

/** The spec that starts with the fewer slots of optimizer/narrow-rows.ts, if the plan has them. */
function withNarrowRows(linker: Linker, general: KeyedSpec, { narrow, ...plan }: KeyedStage): KeyedSpec {
  if (!narrow) return general;
  const places = new Map(narrow.stage.slots.flatMap(({ names }, at) => names.map((name) => [name, at])));
  const narrowLinker: Linker = {
    ...linker,
    kernel: (makePlan) => linker.kernel(() => ({ purpose: "narrow", ...makePlan() })),
  };
  const spec = {
    columns: narrow.columns,
    spec: linkKeyed(narrowLinker, { ...plan, main: narrow.stage }, 0),
    slots: plan.main.slots.map(({ names }) => places.get(names[0]) as number),
  };
  return { ...general, open: (execution) => new NarrowGroups(general, spec, execution) };
}

export function withShortcuts(linker: Linker, plain: KeyedSpec, plan: KeyedStage, bench: number): KeyedSpec {
  const spec = { ...plain, result: resultInBlocks, prefilter: linkPrefilter(linker, plan) };
  return bench > 0 ? { ...spec, keys: { ...spec.keys, nextTable: setTable } } : withNarrowRows(linker, spec, plan);
}
