import type { Stage } from "../../runtime/groups/groups.js";
import type { Kernel, ListFunctions } from "../../runtime/kernels.js";
import type { KernelPlan } from "../plans/kernels.js";
import type { StagePlan } from "../plans/physical.js";
import { StageKernels } from "./stage-kernels.js";

/** Decides whether a plan's operators become objects or the text of a standalone module. */
export interface Linker {
  /** `plan` is a function so that a kernel that never runs, such as most merges, costs nothing. */
  kernel<Functions>(plan: () => KernelPlan): Kernel<Functions>;
  /** The result of a call of one of the runtime's exports. */
  make<Args extends unknown[], Made>(maker: (...args: Args) => Made, ...args: Args): Made;
  /** A part that no answer depends on, and that needs code of its own. A module leaves it out, to stay small. */
  optional<Part>(link: () => Part): Part | undefined;
}

export function linkStage<Update>(linker: Linker, kernels: StageKernels, update: () => KernelPlan): Stage<Update> {
  return {
    layout: kernels.buffer.layout,
    resultTypes: kernels.stage.results.map(({ type }) => type),
    update: linker.kernel(update),
    merge: linker.kernel(() => kernels.merge()),
    evaluate: linker.kernel(() => kernels.evaluate()),
  };
}

export function linkListed(linker: Linker, stage: StagePlan): Stage<ListFunctions> {
  const kernels = new StageKernels(stage);
  return linkStage(linker, kernels, () => kernels.listed());
}
