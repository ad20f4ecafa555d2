import type { ColumnRef } from "../../catalyst/expressions/expression.js";
import type { KernelPlan } from "../../catalyst/plans/kernels.js";
import { type Column, rowCount } from "../../runtime/columns/column.js";
import type { Kernel, ProjectFunctions } from "../../runtime/kernels.js";
import { byEntry, byMeasure, type Derive, dictionaryOfBytes } from "./derive.js";
import { computedFrom, type Holding, lift } from "./lift.js";

/** If most of a bytes column's texts are distinct, making it a dictionary is not tried again for this many batches. */
const PAUSE_BATCHES = 15;

const MAX_LIFTINGS = 32;

interface Lifting {
  readonly plan: KernelPlan;
  readonly derivations: readonly { readonly input: number; readonly derive: Derive }[];
}

/** Decides for each batch what to lift out of one kernel, and makes the columns for that. */
export class Lifter {
  readonly #firstIndex: number;
  readonly #computed: ReadonlySet<number>;
  readonly #liftings = new Map<string, Lifting>();
  /** For each dictionary, the rows that have used it. Its entries are computed once there are enough to repay that. */
  readonly #rowsSeen = new WeakMap<Column, number>();
  /** By column: the batches to let pass before it is made a dictionary again. */
  readonly #pauses: number[] = [];

  /**
   * `compile` gives the kernel that computes an expression for a dictionary's entries. It is undefined in the lifter of
   * such a kernel, which lifts only from bytes.
   */
  constructor(
    private readonly plan: KernelPlan,
    private readonly read: readonly ColumnRef[],
    private readonly compile: ((plan: KernelPlan) => Kernel<ProjectFunctions>) | undefined,
  ) {
    this.#firstIndex = read.reduce((most, { index }) => Math.max(most, index + 1), 0);
    this.#computed = compile ? computedFrom(plan, read) : new Set();
  }

  /** The plan to run on the batch, and its columns. */
  prepare(given: readonly Column[]): { plan: KernelPlan; columns: Column[] } {
    const columns = given.slice(0, this.#firstIndex);
    const holdings = new Map<number, Holding>();
    for (const { index } of this.read) {
      if (columns[index].text && this.#computed.has(index)) columns[index] = this.#encoded(index, columns[index]);
      const { text, dictionary, validity } = columns[index];
      if (text) holdings.set(index, "bytes");
      else if (dictionary && this.#isWorthIt(index, columns[index], dictionary))
        holdings.set(index, validity ? "entries with NULLs" : "entries");
    }
    for (;;) {
      const { plan, derivations } = this.#lifting(holdings);
      const derived = derivations.map(({ input, derive }) => derive(columns[input]));
      if (derived.every((column) => column !== undefined)) return { plan, columns: [...columns, ...derived] };
      holdings.delete(derivations[derived.indexOf(undefined)].input);
    }
  }

  #encoded(index: number, column: Column): Column {
    if (this.#pauses[index]-- > 0) return column;
    const coded = dictionaryOfBytes(column);
    if (2 * rowCount(coded.dictionary as Column) <= rowCount(column)) return coded;
    this.#pauses[index] = PAUSE_BATCHES;
    return column;
  }

  #isWorthIt(index: number, column: Column, dictionary: Column): boolean {
    const seen = (this.#rowsSeen.get(dictionary) ?? 0) + rowCount(column);
    this.#rowsSeen.set(dictionary, seen);
    // Measuring the bytes of an entry costs a tenth of making a row's string.
    return rowCount(dictionary) <= (dictionary.text && !this.#computed.has(index) ? 16 : 2) * seen;
  }

  #lifting(holdings: ReadonlyMap<number, Holding>): Lifting {
    const key = [...holdings].join();
    if (!this.#liftings.has(key)) {
      const { plan, derivations } = lift(this.plan, holdings, this.#firstIndex);
      const derivers = derivations.map((derivation) => {
        const { input } = derivation;
        if ("measure" in derivation) return { input, derive: byMeasure(derivation) };
        const { expression } = derivation;
        const kernel = this.compile?.({ kind: "project", filter: [], outputs: [expression] });
        return { input, derive: kernel ? byEntry(expression, kernel) : () => undefined };
      });
      if (this.#liftings.size === MAX_LIFTINGS) this.#liftings.clear();
      this.#liftings.set(key, { plan: derivations.length > 0 ? plan : this.plan, derivations: derivers });
    }
    return this.#liftings.get(key) as Lifting;
  }
}
