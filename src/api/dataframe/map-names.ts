import { withinStack } from "../../catalyst/limits.js";
import type { SortItem, Syntax } from "../../catalyst/parser/syntax.js";

/** The syntax with each of its leaves, such as names and stars, changed. What it shares stays shared. */
export function mapNames(change: (name: Syntax) => Syntax): (syntax: Syntax) => Syntax {
  const known = new Map<Syntax, Syntax>();
  const mapKey = (key: SortItem): SortItem => ({ ...key, value: map(key.value) });
  function mapNew(syntax: Syntax): Syntax {
    if (syntax.kind === "cast") return { ...syntax, value: map(syntax.value) };
    if (syntax.kind === "subquery") return { ...syntax, operands: syntax.operands.map(map) };
    if (syntax.kind !== "call") return change(syntax);
    const { args, filter, withinGroup, over } = syntax;
    return {
      ...syntax,
      args: args.map(map),
      filter: filter && map(filter),
      withinGroup: withinGroup?.map(mapKey),
      over:
        over && "orderBy" in over
          ? { ...over, partitionBy: over.partitionBy.map(map), orderBy: over.orderBy.map(mapKey) }
          : over,
    };
  }
  function map(syntax: Syntax): Syntax {
    const mapped = known.get(syntax) ?? mapNew(syntax);
    known.set(syntax, mapped);
    return mapped;
  }
  return (syntax) => withinStack(() => map(syntax));
}
