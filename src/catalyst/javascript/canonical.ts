// A digest of formulas that minifiers cannot change. They swap operands and regroup conditions, so operands are sorted
// and conditions become an ordered decision diagram, which has one form for each way of deciding (Bryant, 1986).
// Saved states are tied to these digests: a change here makes them unreadable.
import type { Expression } from "../expressions/expression.js";
import { digest, primitiveText } from "./digest.js";

/** A formula without conditions, or a choice on the least of the tests in it. */
interface Diagram {
  readonly key: string;
  readonly choice?: { readonly test: string; readonly yes: Diagram; readonly no: Diagram };
}

/** Diagrams can grow exponentially. After this many steps conditions are taken as they are written. */
const MAX_STEPS = 20_000;
const COMMUTING = ["+", "*", "&", "|", "^", "==="];

const leaf = (...parts: string[]): Diagram => ({ key: digest(parts.join(" ")) });
const keysOf = (diagrams: readonly Diagram[]): string[] => diagrams.map(({ key }) => key);

export class CanonicalForms {
  private readonly diagrams = new Map<Expression, Diagram>();
  private readonly combined = new Map<string, Diagram>();
  private readonly yes = leaf(primitiveText(true));
  private readonly no = leaf(primitiveText(false));

  readonly of = (expression: Expression): Diagram => {
    const diagram = this.diagrams.get(expression) ?? this.build(expression, expression.args.map(this.of));
    this.diagrams.set(expression, diagram);
    return diagram;
  };

  private build(expression: Expression, args: readonly Diagram[]): Diagram {
    if (expression.kind === "literal") return leaf(primitiveText(expression.value));
    if (expression.kind === "case") return this.combine("?", args);
    if (expression.kind === "call" && "run" in expression.operation) return this.combine(expression.name, args);
    let name: string = expression.kind;
    if (expression.kind === "input") name = `input ${expression.index}`;
    if (expression.kind === "slot") name = `${expression.isOther ? "other" : "own"} ${expression.name}`;
    if (expression.kind === "call" && "operator" in expression.operation) name = expression.operation.operator;
    if (name === "!") return this.combine("?", [args[0], this.no, this.yes]);
    const keys = keysOf(args);
    if (COMMUTING.includes(name)) keys.sort();
    const plain = /^>=?$/.test(name) ? leaf(name.replace(">", "<"), ...keys.reverse()) : leaf(name, ...keys);
    return expression.type.kind === "boolean" ? this.decide(plain.key, this.yes, this.no) : plain;
  }

  private decide(test: string, yes: Diagram, no: Diagram): Diagram {
    return yes.key === no.key ? yes : { ...leaf("if", test, yes.key, no.key), choice: { test, yes, no } };
  }

  /** A conditional, or a function's call, with the conditions in its arguments moved outwards. */
  private combine(name: string, args: readonly Diagram[]): Diagram {
    if (name === "?" && args[0].key === this.yes.key) return args[1];
    if (name === "?" && args[0].key === this.no.key) return args[2];
    const key = [name, ...keysOf(args)].join(" ");
    const known = this.combined.get(key);
    if (known) return known;
    const [test] = args.flatMap(({ choice }) => choice?.test ?? []).sort();
    if (test === undefined || this.combined.size > MAX_STEPS) return leaf(key);
    const given = (side: "yes" | "no"): Diagram =>
      this.combine(
        name,
        args.map((arg) => (arg.choice?.test === test ? arg.choice[side] : arg)),
      );
    const diagram = this.decide(test, given("yes"), given("no"));
    this.combined.set(key, diagram);
    return diagram;
  }
}
