// Counts what the engine does, so that a random test can show that it got where it was meant to.
import { onTestFinished } from "vitest";
import { KeySet } from "../../src/runtime/groups/key-set.js";
import { KeyTable } from "../../src/runtime/groups/key-table.js";

/** Until the test ends, `owner[name]` is what `wrap` makes of it. Unlike a spy, it keeps no arguments. */
export function patch(owner, name, wrap) {
  const original = owner[name];
  owner[name] = wrap(original);
  onTestFinished(() => {
    owner[name] = original;
  });
}

/** Counts the changes of table, and the rows that generated fused loops and block forms take. */
export function watch() {
  const counts: Record<string, number> = {};
  const add = (name, count = 1) => {
    counts[name] = (counts[name] ?? 0) + count;
  };
  for (const method of ["insertBlock", "expect"]) {
    patch(
      KeyTable.prototype,
      method,
      (original) =>
        function (this: KeyTable, ...args) {
          const before = this.table;
          const outcome = original.apply(this, args);
          if (this.table !== before) add(`${before.constructor.name} to ${this.table.constructor.name}`);
          return outcome;
        },
    );
  }
  patch(
    KeySet.prototype,
    "add",
    (original) =>
      function (this: KeySet, ...args) {
        add("blocks in a KeySet");
        original.apply(this, args);
      },
  );
  const counted = (functions) => {
    const { update, updateByRow } = functions ?? {};
    const isFused = String(update).includes("interners");
    if (!update || !(isFused || updateByRow)) return functions;
    const fused = (...args) => {
      const [from, to] = args.slice(-3);
      const stopped = update(...args);
      add("fused rows", stopped - from);
      if (stopped < to) add("fused exits");
      if (Math.max(args[1], from) >= 8192) add("later chunks");
      return stopped;
    };
    const block = (columns, start, end, buffers) => {
      const isDone = update(columns, start, end, buffers);
      add(isDone ? "block rows" : "refused blocks", isDone ? end - start : 1);
      return isDone;
    };
    return { ...functions, update: isFused ? fused : block };
  };
  const construct = (Original, parts) => {
    const made = new Original(...parts);
    return parts[0] === "bindings" ? (bindings) => counted(made(bindings)) : made;
  };
  patch(globalThis, "Function", (original) => new Proxy(original, { construct }));
  return counts;
}
