// Hidden columns, which `Field.path` describes.
import type { DataType, Field } from "../types.js";

/** Equal for paths that differ only in letter case. */
export const pathKey = (path: readonly string[]): string => path.join("\0").toLowerCase();

export const hiddenField = (path: readonly string[], type: DataType): Field => ({
  name: path.join("."),
  type,
  nullable: true,
  path,
});
