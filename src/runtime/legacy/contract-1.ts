// What only the modules of contract 1 import. Their kernels know rows without a key's words, and dictionaries that
// are arrays of strings. Their fused loop was optional, and is not run.

import { aggregateBreaker } from "../breakers/aggregate.js";
import type { Column } from "../columns/column.js";
import { rowCount, valueAt } from "../columns/column.js";
import * as entries from "../execution/entries.js";
import type { Kernel } from "../kernels.js";
import { fitFor, moduleKernel } from "../module-kernels.js";
import type { Result } from "../results/result.js";
import type { StateIdentity } from "../state/state.js";
import { State } from "../state/state.js";
import type { Table } from "../tables/table.js";
import type { OldAggregation } from "./contract-1-groups.js";
import { upgradeAggregation } from "./contract-1-groups.js";
import { type OldOperator, type OldProgram, upgrade } from "./program.js";

export { passes } from "./contract-1-groups.js";

export const runProgram = (program: OldProgram<OldAggregation>, tables?: Readonly<Record<string, Table>>): Result =>
  entries.runProgram(upgrade(program, upgradeAggregation), tables);

export const createState = (program: OldProgram<OldAggregation>, identity: StateIdentity): State =>
  new State(upgrade(program, upgradeAggregation), identity);

export const aggregateStep = (spec: OldAggregation): OldOperator => ({
  breaker: aggregateBreaker(upgradeAggregation(spec)),
});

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

// The fused loop takes these as it loads.
export const workbench = (): object => ({});
export const loadRange = (): void => undefined;
