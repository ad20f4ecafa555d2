// From an aggregation's plan to the runtime's groupings.

import type { AggregationSpec } from "../../runtime/aggregates/aggregation.js";
import { distinctSet } from "../../runtime/aggregates/distinct.js";
import { distinctKeys } from "../../runtime/groups/distinct-keys.js";
import { mergedSets } from "../../runtime/groups/grouping-sets.js";
import type { Grouping } from "../../runtime/groups/groups.js";
import type { KeyedSpec } from "../../runtime/groups/keyed.js";
import { keyed } from "../../runtime/groups/keyed.js";
import type { NarrowSpec } from "../../runtime/groups/narrow.js";
import { narrowed } from "../../runtime/groups/narrow.js";
import { MAX_FUSED_KEYS, PINNED_TABLES } from "../../runtime/groups/pinned.js";
import { prefilter } from "../../runtime/groups/prefilter.js";
import { ungrouped } from "../../runtime/groups/ungrouped.js";
import type { UngroupedFunctions } from "../../runtime/kernels.js";
import { headerOf, keyLayout } from "../../runtime/keys/layout.js";
import type { DataType } from "../../runtime/types.js";
import type { Expression } from "../expressions/expression.js";
import { collect } from "../expressions/traverse.js";
import type { KernelPlan } from "../plans/kernels.js";
import type { AggregatePlan } from "../plans/physical.js";
import type { Linker } from "./linker.js";
import { linkListed, linkStage } from "./linker.js";
import { planStage } from "./stage.js";
import { StageKernels } from "./stage-kernels.js";

type KeyedStage = Pick<AggregatePlan, "filter" | "keys" | "main"> & Partial<Pick<AggregatePlan, "sets">>;

const typesOf = (expressions: readonly Expression[]): DataType[] => expressions.map(({ type }) => type);

function linkUngrouped(linker: Linker, { filter, main }: AggregatePlan): Grouping {
  const kernels = new StageKernels(main);
  const blocked = kernels.blockSlots(filter);
  return linker.make(ungrouped, {
    stage: linkStage<UngroupedFunctions>(linker, kernels, () => kernels.ungrouped(filter)),
    blocks: blocked.size > 0 ? linker.kernel<UngroupedFunctions>(() => kernels.blocks(filter, blocked)) : undefined,
  });
}

function linkPrefilter(linker: Linker, { filter, keys }: KeyedStage): KeyedSpec["prefilter"] {
  const textKeys = keys.filter(({ type }) => type.kind === "string");
  const textColumns = collect(textKeys, "column").map(({ index }) => index);
  if (filter.length === 0 || textColumns.length === 0) return undefined;
  return prefilter(
    textColumns,
    linker.kernel(() => ({ kind: "project", filter, outputs: [], purpose: "keys" })),
  );
}

/** `pin` numbers the aggregation's tables: 0 is its main one, and the others are its DISTINCT sets. */
function linkKeyed(linker: Linker, plan: KeyedStage, pin: number): KeyedSpec {
  const { filter, keys, main, sets } = plan;
  // With grouping sets, a row's header has room for the keys of the merged sets.
  const kernels = new StageKernels(main, headerOf(keyLayout(typesOf(sets?.keys ?? keys))));
  // A user's imperative function may run a query of its own, which would unpin the table.
  const canFuse = pin < PINNED_TABLES && keys.length <= MAX_FUSED_KEYS && kernels.buffer.layout.objectWidth === 0;
  const fusedPlan = (): KernelPlan => ({ kind: "fused", pin, ...kernels.keyed(filter, keys) });
  return {
    keyTypes: typesOf(keys),
    stage: linkStage(linker, kernels, () => ({ kind: "grouped", ...kernels.keyed(filter, keys) })),
    fused: canFuse ? { kernel: linker.kernel(fusedPlan), pin } : undefined,
    prefilter: linker.optional(() => linkPrefilter(linker, plan)),
  };
}

/** The fewer slots of optimizer/narrow-rows.ts, if the plan has them. */
function linkNarrow(linker: Linker, { narrow, ...plan }: AggregatePlan): NarrowSpec | undefined {
  if (!narrow) return undefined;
  const places = new Map(narrow.stage.slots.flatMap(({ names }, at) => names.map((name) => [name, at])));
  const narrowLinker: Linker = {
    ...linker,
    kernel: (makePlan) => linker.kernel(() => ({ purpose: "narrow", ...makePlan() })),
  };
  return {
    columns: narrow.columns,
    spec: linkKeyed(narrowLinker, { ...plan, main: narrow.stage }, 0),
    slots: plan.main.slots.map(({ names }) => places.get(names[0]) as number),
  };
}

function linkMain(linker: Linker, plan: AggregatePlan): Grouping {
  const { keys, sets } = plan;
  if (keys.length === 0) return linkUngrouped(linker, plan);
  const spec = linkKeyed(linker, plan, 0);
  const narrow = linker.optional(() => linkNarrow(linker, plan));
  const grouping = narrow ? narrowed(spec, narrow) : linker.make(keyed, spec);
  return sets ? linker.make(mergedSets, grouping, typesOf(sets.keys), sets.merged) : grouping;
}

export function linkAggregation(linker: Linker, plan: AggregatePlan): AggregationSpec {
  const distincts = plan.distincts.map(({ names, filter, inputs, replay }, at) => {
    const set = { filter: [...plan.filter, ...filter], keys: [...plan.keys, ...inputs], main: planStage([]) };
    const grouping = linker.make(distinctKeys, linkKeyed(linker, set, at + 1));
    return linker.make(distinctSet, names, grouping, linkListed(linker, replay));
  });
  return { main: linkMain(linker, plan), distincts, keepsGroups: plan.keepsGroups || undefined };
}
