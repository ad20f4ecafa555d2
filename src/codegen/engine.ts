import type { Attribute } from "../catalyst/expressions/expression.js";
import { withinStack } from "../catalyst/limits.js";
import type { KernelPlan } from "../catalyst/plans/kernels.js";
import type { Column } from "../runtime/columns/column.js";
import type { Kernel, ProjectFunctions } from "../runtime/kernels.js";
import { columnsRead, generateKernel, STAGE_OF, type StageName } from "./generate.js";
import { type ColumnLayout, layoutOf, usualLayout } from "./layout.js";
import type { Lifter } from "./lifting/lifter.js";
import type { GeneratedCode } from "./program.js";
import type { CodeShortcuts } from "./shortcuts.js";

let loaded = 0;

/**
 * The only use of `new Function`. V8 shares one function among equal sources, and then cannot build a closure's constants
 * into its machine code, so each source gets a number of its own.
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

export interface Listing {
  readonly stage: StageName;
  readonly source: string;
}

/** A kernel's code for one layout. It is generated when first asked for, since a short input never reaches some loops. */
class Variant<Functions> {
  #generated: GeneratedCode | undefined;
  #loaded: Functions | undefined;

  constructor(
    private readonly generate: () => GeneratedCode,
    private readonly standIn?: () => Functions,
  ) {}

  get code(): GeneratedCode {
    this.#generated ??= withinStack(this.generate);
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
    return this.#loaded ?? (this.standIn as () => Functions)();
  }
}

class BoundVariant<Functions> {
  /** Keeps the shape of the class alive, for the reason in api/specimens.ts. */
  static readonly specimen = new BoundVariant([], new Variant(() => ({ source: "", bindings: [] })));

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

/** A plan with the columns that it reads. */
interface Prepared {
  readonly plan: KernelPlan;
  readonly read: readonly Attribute[];
}

/** Gives a plan's functions without generating code. */
type StandIn = (plan: KernelPlan) => unknown;

/** One kernel's code, for each layout of batch that it has met. */
export class CompiledKernel<Functions> {
  #prepared: Prepared | undefined;
  #lifter: Lifter | undefined;
  readonly #variants: (Prepared & {
    readonly layouts: readonly ColumnLayout[];
    readonly variant: Variant<Functions>;
  })[] = [];
  /** The kernels that compute this one's expressions for the entries of dictionaries. */
  readonly #helpers: CompiledKernel<ProjectFunctions>[] = [];

  constructor(
    private readonly makePlan: () => KernelPlan,
    private readonly standIn: StandIn,
    private readonly shortcuts: CodeShortcuts | undefined,
    private readonly isHelper = false,
  ) {}

  readonly specialize: Kernel<Functions> = (given) => {
    const { plan, columns } = this.#lift(given);
    const read = this.#variants.find((other) => other.plan === plan)?.read ?? columnsRead(plan);
    const layouts = read.map(({ id }) => layoutOf(columns[id]));
    let known = this.#variants.find(
      (other) => other.plan === plan && other.layouts.every((layout, at) => sameLayout(layout, layouts[at])),
    );
    if (!known) {
      known = { plan, read, layouts, variant: this.#variantFor({ plan, read }, layouts) };
      if (this.#variants.push(known) > MAX_LAYOUTS) this.#variants.shift();
    }
    return new BoundVariant(packed(columns), known.variant);
  };

  /** The code for the layouts that have come. Before any has, the code for plain columns that may hold NULLs. */
  listings(): Listing[] {
    const prepared = this.#prepare();
    const { plan, read } = prepared;
    const usual = plan.kind === "rows" ? [] : [this.#variantFor(prepared, read.map(usualLayout))];
    const variants = this.#variants.length > 0 ? this.#variants.map(({ variant }) => variant) : usual;
    const own = variants.map(({ code }) => ({ stage: STAGE_OF[plan.kind], source: code.source }));
    return [...this.#helpers.flatMap((helper) => helper.listings()), ...own];
  }

  #variantFor({ plan, read }: Prepared, layouts: readonly ColumnLayout[]): Variant<Functions> {
    return new Variant(
      () => generateKernel(plan, read, new Map(read.map(({ id }, at) => [id, layouts[at]])), this.shortcuts),
      () => this.standIn(plan) as Functions,
    );
  }

  #lift(columns: readonly Column[]): { readonly plan: KernelPlan; readonly columns: readonly Column[] } {
    const { plan, read } = this.#prepare();
    if (!this.shortcuts || !read.some(({ id }) => columns[id].text ?? columns[id].dictionary)) return { plan, columns };
    // A closure made here would keep `columns` for as long as the plan lives.
    this.#lifter ??= new this.shortcuts.Lifter(plan, read, this.isHelper ? undefined : this.#compileHelper.bind(this));
    return this.#lifter.prepare(columns);
  }

  #compileHelper(ofEntries: KernelPlan): Kernel<ProjectFunctions> {
    const helper = new CompiledKernel<ProjectFunctions>(() => ofEntries, this.standIn, this.shortcuts, true);
    if (this.#helpers.push(helper) > MAX_LAYOUTS) this.#helpers.shift();
    return helper.specialize;
  }

  #prepare(): Prepared {
    if (!this.#prepared) {
      const plan = withinStack(this.makePlan);
      this.#prepared = { plan, read: columnsRead(plan) };
    }
    return this.#prepared;
  }
}
