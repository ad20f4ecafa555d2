// What only the modules of release 0.1.0 import. Their kernels know rows without a key's words, and dictionaries that
// are arrays of strings. Their fused loop was optional, and is not run.

import type { Column } from "../columns/column.js";
import { rowCount, valueAt } from "../columns/column.js";
import type { Kernel } from "../kernels.js";
import type { Program, StateIdentity, StateProgram } from "../program.js";
import type { Result } from "../results/result.js";
import { runProgram as run } from "../run.js";
import { fitFor, moduleKernel } from "../standalone.js";
import { requireSplit, State } from "../state/state.js";
import { groupingStep } from "../steps/aggregate.js";
import type { Step } from "../steps/step.js";
import type { Table } from "../tables/table.js";
import { type OldAggregation, upgradeAggregation } from "./aggregation.js";

export { passes } from "./aggregation.js";

type OldProgram = Omit<Program, "partial"> & {
  readonly partial: { readonly steps: readonly Step[]; readonly aggregation: OldAggregation } | undefined;
};

const upgraded = /* @__PURE__ */ new WeakMap<OldProgram, Program>();

function upgrade(old: OldProgram): StateProgram {
  const { partial } = old;
  if (!upgraded.has(old))
    upgraded.set(old, {
      ...old,
      partial: partial && { ...partial, aggregation: upgradeAggregation(partial.aggregation) },
    });
  return upgraded.get(old) as StateProgram;
}

export const runProgram = (program: OldProgram, tables?: Readonly<Record<string, Table>>): Result =>
  run(upgrade(program), tables);

export const createState = (program: OldProgram, identity: StateIdentity): State =>
  new State(requireSplit(upgrade(program)), identity);

export const aggregateStep = (spec: OldAggregation): Step => groupingStep(upgradeAggregation(spec));

const strings = /* @__PURE__ */ new WeakMap<Column, unknown[]>();

function withStrings(column: Column): unknown {
  const { dictionary } = column;
  if (!dictionary) return column;
  if (!strings.has(dictionary))
    strings.set(
      dictionary,
      Array.from({ length: rowCount(dictionary) }, (_, code) => valueAt(dictionary, code)),
    );
  return { ...column, dictionary: strings.get(dictionary) };
}

export function fixedKernel<Functions>(read: readonly number[], variants: readonly Functions[]): Kernel<Functions> {
  return (given) => {
    const { columns, functions } = moduleKernel(
      read.map((at) => [at, fitFor(given[at].type)]),
      variants,
    )(given);
    return {
      functions,
      columns: columns.map((column, at) => (read.includes(at) ? withStrings(column) : column)) as Column[],
    };
  };
}

// Stubs that only need to exist. An old module's fused loop takes the first two as it loads, and its plan names the
// last two.
export const workbench = (): object => ({});
export const loadRange = (): void => undefined;
export const HashIndex = null;
export const KeySet = null;
