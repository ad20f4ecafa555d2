import type { Attribute } from "../catalyst/expressions/expression.js";
import type { KernelPlan } from "../catalyst/plans/kernels.js";
import type { Column } from "../runtime/columns/column.js";
import type { Kernel } from "../runtime/kernels.js";
import { isReference } from "../runtime/types.js";
import { columnsRead, generateKernel, STAGE_OF, type StageName } from "./generate.js";
import { type BatchLayout, type ColumnLayout, describeLayout, layoutOf } from "./layout.js";
import type { GeneratedCode } from "./program.js";

/** The only use of `new Function`. */
export const load = ({ source, bindings }: GeneratedCode): unknown =>
  new Function("bindings", `"use strict";\n${source}`)(bindings);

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

function usualLayout({ type, nullable }: Attribute): ColumnLayout {
  const isSmall = ["tinyint", "smallint", "int", "date"].includes(type.kind);
  const array = isReference(type)
    ? "Array"
    : type.kind === "boolean"
      ? "Uint8Array"
      : isSmall
        ? "Int32Array"
        : "Float64Array";
  return { encoding: "plain", hasNulls: nullable, array };
}

export interface Listing {
  readonly stage: StageName;
  readonly source: string;
}

/** One kernel's code: generated at the first batch of each layout, and kept. */
export class CompiledKernel<Functions> {
  private prepared: { readonly plan: KernelPlan; readonly read: readonly Attribute[] } | undefined;
  private readonly variants = new Map<string, { readonly source: string; readonly functions: Functions }>();

  constructor(private readonly makePlan: () => KernelPlan) {}

  readonly specialize: Kernel<Functions> = (columns: readonly Column[]) => {
    const { plan, read } = this.prepare();
    const layout: BatchLayout = new Map(read.map(({ id }) => [id, layoutOf(columns[id])]));
    const key = Array.from(layout.values(), describeLayout).join();
    let variant = this.variants.get(key);
    if (!variant) {
      const code = generateKernel(plan, read, layout);
      variant = { source: code.source, functions: load(code) as Functions };
      if (this.variants.size === MAX_LAYOUTS) this.variants.delete(this.variants.keys().next().value as string);
      this.variants.set(key, variant);
    }
    return { columns, functions: variant.functions };
  };

  /** The code that has run. Before any has, the code for plain columns that may hold NULLs. */
  listings(): Listing[] {
    const { plan, read } = this.prepare();
    const stage = STAGE_OF[plan.kind];
    if (this.variants.size > 0) return Array.from(this.variants.values(), ({ source }) => ({ stage, source }));
    if (plan.kind === "rows") return [];
    return [
      {
        stage,
        source: generateKernel(plan, read, new Map(read.map((column) => [column.id, usualLayout(column)]))).source,
      },
    ];
  }

  private prepare(): { readonly plan: KernelPlan; readonly read: readonly Attribute[] } {
    if (!this.prepared) {
      const plan = this.makePlan();
      this.prepared = { plan, read: columnsRead(plan) };
    }
    return this.prepared;
  }
}
