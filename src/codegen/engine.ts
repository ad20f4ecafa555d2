import type { ColumnRef } from "../catalyst/expressions/expression.js";
import { withinStack } from "../catalyst/limits.js";
import type { KernelPlan } from "../catalyst/plans/kernels.js";
import type { Column } from "../runtime/columns/column.js";
import type { Kernel, ProjectFunctions } from "../runtime/kernels.js";
import { columnsRead, generateKernel } from "./generate.js";
import { type ColumnLayout, layoutOf } from "./layout.js";
import { Lifter } from "./lifting/lifter.js";
import type { GeneratedCode } from "./program.js";

let loaded = 0;

/**
 * The only use of `new Function`. V8 shares one function among equal sources, and then cannot build a closure's
 * constants into its machine code. So each source gets a number of its own.
 */
export const load = ({ source, bindings }: GeneratedCode): unknown =>
  new Function("bindings", `"use strict"; // ${loaded++}\n${source}`)(bindings);

let isAllowed: boolean | undefined;

/** False where the host forbids making code from strings, as under a strict Content Security Policy. */
export function canGenerateCode(): boolean {
  try {
    isAllowed ??= load({ source: "return true", bindings: [] }) === true;
  } catch {
    isAllowed = false;
  }
  return isAllowed;
}

/** A plan that meets more layouts than this, as with many columns that have NULLs now and then, drops the oldest. */
const MAX_LAYOUTS = 64;

/** A plan with the columns that it reads. */
interface Prepared {
  readonly plan: KernelPlan;
  readonly read: readonly ColumnRef[];
}

/** Gives a plan's functions without generating code, for a host that has begun to forbid that. */
export type StandIn = (plan: KernelPlan) => unknown;

/** A kernel's code for one layout. It is generated on first use, since a short input never reaches some loops. */
class Variant<Functions> implements Prepared {
  #generated: GeneratedCode | undefined;
  #loaded: Functions | undefined;

  constructor(
    readonly plan: KernelPlan,
    readonly read: readonly ColumnRef[],
    readonly layouts: readonly ColumnLayout[],
    private readonly standIn?: StandIn,
  ) {}

  get code(): GeneratedCode {
    this.#generated ??= withinStack(() =>
      generateKernel(this.plan, new Map(this.read.map(({ index }, at) => [index, this.layouts[at]]))),
    );
    return this.#generated;
  }

  get functions(): Functions {
    try {
      if (isAllowed !== false) this.#loaded ??= withinStack(() => load(this.code) as Functions);
    } catch (error) {
      // An edge worker may generate code while it starts, and no longer once it serves requests.
      if (!(error instanceof EvalError)) throw error;
      isAllowed = false;
    }
    return this.#loaded ?? ((this.standIn as StandIn)(this.plan) as Functions);
  }
}

class BoundVariant<Functions> {
  /** Keeps the shape of the class alive, for the reason in runtime/groups/shapes.ts. */
  static readonly empty = new BoundVariant([], new Variant({ kind: "rows", fields: [] }, [], []));

  constructor(
    readonly columns: readonly Column[],
    private readonly variant: Variant<Functions>,
  ) {}

  get functions(): Functions {
    return this.variant.functions;
  }
}

/** V8 gives arrays from `map` one of two shapes. This copy always has the same, so that no loop is optimised twice. */
function packed(columns: readonly Column[]): Column[] {
  const copy: Column[] = [];
  for (const column of columns) copy.push(column);
  return copy;
}

const sameLayout = (a: ColumnLayout, b: ColumnLayout): boolean =>
  a.array === b.array && a.hasNulls === b.hasNulls && a.encoding === b.encoding && a.entries === b.entries;

/** What to run on a batch, and the columns to run it on. */
interface Work {
  readonly plan: KernelPlan;
  readonly columns: readonly Column[];
}

/** One kernel's code, for each layout of batch that it has met. */
export class CompiledKernel<Functions> {
  readonly variants: Variant<Functions>[] = [];
  /** The kernels that compute this one's expressions for the entries of dictionaries. */
  readonly helpers: CompiledKernel<ProjectFunctions>[] = [];
  #prepared: Prepared | undefined;
  #lifter: Lifter | undefined;

  constructor(
    private readonly makePlan: () => KernelPlan,
    private readonly standIn: StandIn,
  ) {}

  readonly specialize: Kernel<Functions> = (given) => {
    const { plan, columns } = this.#lifted(given);
    const read = this.variants.find((other) => other.plan === plan)?.read ?? columnsRead(plan);
    const layouts = read.map(({ index }) => layoutOf(columns[index]));
    let variant = this.variants.find(
      (other) => other.plan === plan && other.layouts.every((layout, at) => sameLayout(layout, layouts[at])),
    );
    if (!variant) {
      variant = this.variantFor({ plan, read }, layouts);
      this.variants.push(variant);
      if (this.variants.length > MAX_LAYOUTS) this.variants.shift();
    }
    return new BoundVariant(packed(columns), variant);
  };

  get prepared(): Prepared {
    if (!this.#prepared) {
      const plan = withinStack(this.makePlan);
      this.#prepared = { plan, read: columnsRead(plan) };
    }
    return this.#prepared;
  }

  variantFor({ plan, read }: Prepared, layouts: readonly ColumnLayout[]): Variant<Functions> {
    return new Variant(plan, read, layouts, this.standIn);
  }

  #lifted(columns: readonly Column[]): Work {
    const { plan, read } = this.prepared;
    if (!read.some(({ index }) => columns[index].text ?? columns[index].dictionary)) return { plan, columns };
    // A closure made here would keep `columns` for as long as the plan lives.
    this.#lifter ??= new Lifter(plan, read, plan.purpose === "entries" ? undefined : this.#compileHelper.bind(this));
    return this.#lifter.prepare(columns);
  }

  #compileHelper(ofEntries: KernelPlan): Kernel<ProjectFunctions> {
    const helper = new CompiledKernel<ProjectFunctions>(() => ({ ...ofEntries, purpose: "entries" }), this.standIn);
    this.helpers.push(helper);
    if (this.helpers.length > MAX_LAYOUTS) this.helpers.shift();
    return helper.specialize;
  }
}
