// What only the modules of contract 2 import. Their kernels are today's, but for a fused loop that reads in place.
import type { AggregationSpec } from "../aggregates/aggregation.js";
import { aggregateBreaker } from "../breakers/aggregate.js";
import type { PartitionTotalsSpec } from "../breakers/partition-totals.js";
import { partitionTotalsBreaker } from "../breakers/partition-totals.js";
import type { Column } from "../columns/column.js";
import { SinterError } from "../errors.js";
import type { ModuleRunOptions } from "../execution/entries.js";
import { runProgram, runProgramAsync } from "../execution/entries.js";
import type { Program } from "../execution/program.js";
import type { FusedSpec } from "../groups/fused.js";
import * as sets from "../groups/grouping-sets.js";
import type { Grouping } from "../groups/groups.js";
import * as groups from "../groups/keyed.js";
import { keyBlock, pinnedTable } from "../groups/scratch.js";
import type { FusedFunctions, Kernel } from "../kernels.js";
import type { Interner } from "../keys/interner.js";
import type { Result } from "../results/result.js";
import type { StateIdentity } from "../state/state.js";
import { State } from "../state/state.js";
import type { AsyncTable, Table } from "../tables/table.js";
import type { OldKeys } from "./program.js";
import { type OldOperator, type OldProgram, typesOf, upgrade } from "./program.js";

export { distinctSet } from "../aggregates/distinct.js";
export { ungrouped } from "../groups/ungrouped.js";

type Program2 = OldProgram<AggregationSpec>;

const upgraded = (old: Program2): Program => upgrade(old, (spec) => spec);

export const runModule = (program: Program2, tables?: Readonly<Record<string, Table>>): Result =>
  runProgram(upgraded(program), tables);

export const runModuleAsync = (
  program: Program2,
  tables?: Readonly<Record<string, AsyncTable>>,
  options?: ModuleRunOptions,
): Promise<Result> => runProgramAsync(upgraded(program), tables, options);

export const openState = (program: Program2, identity: StateIdentity): State => new State(upgraded(program), identity);

/** `openState` makes this check. */
export const requireSplit = (program: Program2): Program2 => program;

export function requireContract(contract: number): void {
  if (contract > 2) throw new SinterError("UNSUPPORTED_MODULE_VERSION", "Upgrade sinter to run this module.");
}

export const withDecimalNumbers = (): Program2["codec"] => ({ decimals: "number" });

export const groupingStep = (spec: AggregationSpec): OldOperator => ({ breaker: aggregateBreaker(spec) });
export const partitionTotalsStep = (spec: PartitionTotalsSpec): OldOperator => ({
  breaker: partitionTotalsBreaker(spec),
});

type OldKeyedSpec = { readonly keys: OldKeys } & Pick<groups.KeyedSpec, "stage" | "fused">;

const specOf = ({ keys, stage, fused }: OldKeyedSpec): groups.KeyedSpec => ({ keyTypes: typesOf(keys), stage, fused });

export const keyed = (spec: OldKeyedSpec): Grouping => groups.keyed(specOf(spec));

export const mergedSets = (finest: OldKeyedSpec, keys: OldKeys, merged: readonly sets.MergedSet[]): Grouping =>
  sets.mergedSets(keyed(finest), typesOf(keys), merged);

interface InPlaceLoop {
  update(columns: readonly Column[], start: number, end: number, interners: readonly Interner[]): number;
}

export const fusedLoop = (inPlace: Kernel<InPlaceLoop>, pin: number): FusedSpec => ({
  pin,
  kernel(given) {
    const { columns, functions } = inPlace(given);
    const update: FusedFunctions["update"] = (_, first, from, to, interners) =>
      functions.update.call(null, columns, first + from, first + to, interners) - first;
    return { columns, functions: { load() {}, update } };
  },
});

/** The scratch memory as those kernels ask for it: `keys`, `rows`, and `part(benches).at(index)`. */
export function lendScratch(): object {
  const { keys, rows } = keyBlock();
  const at = (index: number): object => {
    const pinned = pinnedTable(index);
    const { numbers, ranges, opened } = pinned;
    return {
      numbers,
      ranges,
      opened,
      get tenant() {
        return pinned.buffers;
      },
    };
  };
  return { keys, rows, part: () => ({ at }) };
}
