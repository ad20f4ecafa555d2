import type { KernelPlan } from "../../catalyst/plans/kernels.js";
import type { Column } from "../../runtime/columns/column.js";
import type { Kernel, ProjectFunctions } from "../../runtime/kernels.js";
import { CompiledKernel, MAX_LAYOUTS, type StandIn, type Work } from "../engine.js";
import { defineFusedOnCopies } from "../fused-on-copies.js";
import { READABLE } from "../readable/style.js";
import { Lifter } from "./lifter.js";

/** A kernel with all that saves time or helps a reader: lifting, the fused loop on copies, and telling names. */
export class LiftingKernel<Functions> extends CompiledKernel<Functions> {
  /** The kernels that compute this one's expressions for the entries of dictionaries. */
  readonly helpers: LiftingKernel<ProjectFunctions>[] = [];
  #lifter: Lifter | undefined;

  constructor(makePlan: () => KernelPlan, standIn: StandIn) {
    super(makePlan, standIn, { ...READABLE, defineFused: defineFusedOnCopies });
  }

  protected override workFor(columns: readonly Column[]): Work {
    const { plan, read } = this.prepared;
    if (!read.some(({ id }) => columns[id].text ?? columns[id].dictionary)) return { plan, columns };
    // A closure made here would keep `columns` for as long as the plan lives.
    this.#lifter ??= new Lifter(plan, read, plan.purpose === "entries" ? undefined : this.#compileHelper.bind(this));
    return this.#lifter.prepare(columns);
  }

  #compileHelper(ofEntries: KernelPlan): Kernel<ProjectFunctions> {
    const helper = new LiftingKernel<ProjectFunctions>(() => ({ ...ofEntries, purpose: "entries" }), this.standIn);
    if (this.helpers.push(helper) > MAX_LAYOUTS) this.helpers.shift();
    return helper.specialize;
  }
}
