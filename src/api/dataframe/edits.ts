// Changes to a frame's columns by name. They apply when the frame is analysed, as only then are a file's columns known.
import type { Select, SelectItem } from "../../catalyst/parser/syntax.js";
import { invalidArgument } from "./arguments.js";

export type Edit = NonNullable<Select["edit"]>;

const isNamed = ({ value }: SelectItem, name: string): boolean =>
  value.kind === "resolved" && value.name.toLowerCase() === name.toLowerCase();

/** The last item takes the place of the columns of its name, or else stays last. */
export const replacing =
  (name: string): Edit =>
  (items) => {
    const [columns, added] = [items.slice(0, -1), items[items.length - 1]];
    if (!columns.some((item) => isNamed(item, name))) return items;
    return columns.map((item) => (isNamed(item, name) ? added : item));
  };

export const renaming =
  (name: string, alias: string): Edit =>
  (items) =>
    items.map((item) => (isNamed(item, name) ? { ...item, alias } : item));

export const dropping =
  (names: readonly string[]): Edit =>
  (items) => {
    const kept = items.filter((item) => !names.some((name) => isNamed(item, name)));
    if (kept.length === 0) throw invalidArgument("drop must leave at least one column.");
    return kept;
  };
