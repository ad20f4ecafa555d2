import { writeArrow } from "../../io/write/arrow.js";
import { quoted, SinterError } from "../../runtime/errors.js";
import { type Field, typeName } from "../../runtime/types.js";
import type { SplitPlan } from "./split.js";

interface Described {
  readonly name: string;
  /** As Spark prints it. */
  readonly type: string;
}

export interface Description {
  readonly inputs: readonly Described[];
  readonly outputs: readonly Described[];
  readonly isGrouped: boolean;
  readonly hasFinalStage: boolean;
}

const described = ({ name, type }: Field): Described => ({ name, type: typeName(type) });

/** What the driver needs to lay out the job. Refuses types that could not cross as Arrow. */
export function describe({ program, partial, isGrouped, final }: SplitPlan): Description {
  const inputs = partial.source.fields;
  const outputs = program.fields;
  const array = inputs.find(({ type }) => type.kind === "array");
  if (array) {
    const message = `The plan reads the array column ${quoted(array.name)}. On a cluster, arrays can only be results.`;
    throw new SinterError("UNSUPPORTED_DATATYPE", message);
  }
  writeArrow(outputs, [], "stream").next();
  return {
    inputs: inputs.map(described),
    outputs: outputs.map(described),
    isGrouped,
    hasFinalStage: final !== undefined,
  };
}
