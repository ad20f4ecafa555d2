import type * as JS from "acorn";
import { quoted, type SinterError } from "../../runtime/errors.js";
import { FALSE, TRUE } from "../expressions/build.js";
import { invalidAggregate } from "../functions/invalid-aggregate.js";
import { binaryOperation, isTruthy, standardCall, standardConstant, toNumber, unaryOperation } from "./operators.js";
import type { ParsedFunction } from "./source.js";
import { choose, isNullish, match, negation, object, primitive, type Symbolic, scalar } from "./values.js";
import { Variables } from "./variables.js";

const WAY_OUT = "For code like this, write an imperative aggregate: one with create in place of buffer.";

/** Evaluates JavaScript's expressions on symbolic values, in JavaScript's order. */
export class ExpressionReader {
  readonly variables = new Variables();

  constructor(
    private readonly source: ParsedFunction,
    private readonly role: string,
  ) {}

  refuse(node: JS.Node, problem: string, wayOut = WAY_OUT): SinterError {
    return invalidAggregate(`${this.role} ${problem}. ${wayOut}`, this.source.spanOf(node));
  }

  unsupported(node: JS.Node): SinterError {
    const words = node.type.replace(/(?<=.)[A-Z]/g, " $&").toLowerCase();
    return this.refuse(node, `cannot hold ${/^(for|while|do) /.test(words) ? "a loop" : `this ${words}`}`);
  }

  read(node: JS.AnyNode): Symbolic {
    switch (node.type) {
      case "Literal":
        if (node.regex || node.bigint) throw this.unsupported(node);
        return primitive(node.value as number | boolean | string | null);
      case "TemplateLiteral":
        if (node.expressions.length > 0) throw this.unsupported(node);
        return primitive(node.quasis[0].value.cooked);
      case "Identifier":
        return this.name(node);
      case "MemberExpression":
        return this.member(node);
      case "ChainExpression":
        return this.read(node.expression);
      case "ObjectExpression":
        return this.object(node);
      case "SequenceExpression":
        return node.expressions.map((part) => this.read(part))[node.expressions.length - 1];
      case "UnaryExpression": {
        const result = unaryOperation(node.operator, this.operand(node.argument));
        if (!result) throw this.refuse(node, `cannot use ${node.operator}`);
        return result;
      }
      case "BinaryExpression":
      case "LogicalExpression":
        return this.binary(node, node.operator, (value) => value);
      case "ConditionalExpression": {
        const test = isTruthy(this.read(node.test));
        const [then, otherwise] = [node.consequent, node.alternate].map((part) => () => this.read(part));
        return choose(test, ...this.variables.branch(test, then, otherwise));
      }
      case "AssignmentExpression": {
        const store = (value: Symbolic): Symbolic => this.bind(node.left, value, false);
        return node.operator === "="
          ? store(this.read(node.right))
          : this.binary(node, node.operator.slice(0, -1), store);
      }
      case "UpdateExpression": {
        const before = scalar(toNumber(this.operand(node.argument)));
        const after = this.bind(node.argument, this.operate(node, node.operator[0], before, primitive(1)), false);
        return node.prefix ? after : before;
      }
      case "CallExpression": {
        const path = this.globalPath(node.callee);
        const result =
          path &&
          standardCall(
            path,
            node.arguments.map((argument) => this.operand(argument)),
          );
        if (!result) throw this.refuse(node.callee, "can call only the pure functions of Math, and Number's tests");
        return scalar(result);
      }
      default:
        throw this.unsupported(node);
    }
  }

  /** Gives a value to the names in a pattern, and returns it. */
  bind(target: JS.AnyNode, value: Symbolic, isDeclaration: boolean): Symbolic {
    if (target.type === "ObjectPattern") {
      for (const part of target.properties) {
        if (part.type !== "Property") throw this.unsupported(part);
        this.bind(part.value, this.property(value, part.key, part.computed), isDeclaration);
      }
      return value;
    }
    if (target.type === "MemberExpression")
      throw this.refuse(target, "cannot change an object", "Return a new one, as in ({ ...b, n: b.n + 1 }).");
    if (target.type !== "Identifier") throw this.unsupported(target);
    const variable = this.variables.find(target.name);
    if (!variable) throw this.refuse(target, `cannot assign to ${quoted(target.name)}, which is declared outside it`);
    if (!isDeclaration && (variable.isConstant || !this.variables.values.has(variable)))
      throw this.refuse(target, `cannot assign to ${quoted(target.name)}`, "Declare it first, with let.");
    this.variables.values.set(variable, value);
    return value;
  }

  private name(node: JS.Identifier): Symbolic {
    const variable = this.variables.find(node.name);
    const value = variable ? this.variables.values.get(variable) : standardConstant(node.name);
    if (value) return value;
    if (variable) throw this.refuse(node, `uses ${quoted(node.name)} too early`, "Move its declaration up.");
    const wayOut = "Put the value in constants: { … }, and take that object as the function's last parameter.";
    throw this.refuse(node, `cannot see ${quoted(node.name)}, which is declared outside it`, wayOut);
  }

  /** Such as "isNaN" or "Math.abs", unless a variable hides the name. */
  private globalPath(node: JS.AnyNode): string | undefined {
    if (node.type === "Identifier") return this.variables.find(node.name) ? undefined : node.name;
    if (node.type !== "MemberExpression" || node.object.type !== "Identifier") return undefined;
    const owner = this.globalPath(node.object);
    if (owner !== "Math" && owner !== "Number") return undefined;
    return `${owner}.${this.key(node.property, node.computed).replaceAll(".", " ")}`;
  }

  private member(node: JS.MemberExpression): Symbolic {
    const path = this.globalPath(node);
    const value = path ? standardConstant(path) : this.property(this.read(node.object), node.property, node.computed);
    if (!value)
      throw this.refuse(node, "uses something that is not a number", "Call a function of Math by its full name.");
    return value;
  }

  private key(node: JS.AnyNode, isComputed: boolean): string {
    const [{ kind, value }, another] =
      node.type === "Identifier" && !isComputed ? primitive(node.name) : this.read(node);
    if (another || (kind !== "string" && kind !== "number") || value.kind !== "literal" || value.value === "__proto__")
      throw this.refuse(node, "can use only constant keys");
    return String(value.value);
  }

  private propertiesOf([{ kind, properties }, another]: Symbolic, node: JS.Node): ReadonlyMap<string, Symbolic> {
    if (another || kind !== "object") throw this.refuse(node, "looks into something that may not be an object");
    if (properties) return properties;
    throw this.refuse(node, "looks into an object whose keys depend on a condition", "Give each branch the same keys.");
  }

  private property(owner: Symbolic, node: JS.AnyNode, isComputed: boolean): Symbolic {
    const properties = this.propertiesOf(owner, node);
    const key = this.key(node, isComputed);
    const value = properties.get(key);
    if (value) return value;
    const known = [...properties.keys()].map(quoted).join(", ") || "none";
    throw this.refuse(node, `reads ${quoted(key)}, which is not there`, `The keys are: ${known}.`);
  }

  private object(node: JS.ObjectExpression): Symbolic {
    const entries = node.properties.flatMap((part): [string, Symbolic][] =>
      part.type === "SpreadElement"
        ? [...this.propertiesOf(this.read(part.argument), part)]
        : [[this.key(part.key, part.computed), this.read(part.value)]],
    );
    return object(new Map(entries));
  }

  private operand(node: JS.AnyNode): Symbolic {
    const value = this.read(node);
    if (value.every(({ kind }) => kind !== "object")) return value;
    throw this.refuse(node, "computes with an object", "Use one of its properties.");
  }

  private operate(node: JS.Node, operator: string, left: Symbolic, right: Symbolic): Symbolic {
    if (operator === "+" && [...left, ...right].some(({ kind }) => kind === "string"))
      throw this.refuse(node, "cannot join strings");
    const result = binaryOperation(operator, left, right);
    if (!result) throw this.refuse(node, `cannot use ${operator}`);
    return scalar(result);
  }

  /**
   * `store` makes the assignment of an operator such as `+=` or `||=`. `||=` assigns only if it evaluates its right
   * side.
   */
  private binary(
    node: JS.BinaryExpression | JS.LogicalExpression | JS.AssignmentExpression,
    operator: string,
    store: (value: Symbolic) => Symbolic,
  ): Symbolic {
    if (!["&&", "||", "??"].includes(operator))
      return store(this.operate(node, operator, this.operand(node.left), this.operand(node.right)));
    const left = this.read(node.left);
    const isPresent = match(left, (variant) => (isNullish(variant) ? FALSE : TRUE));
    const keepsLeft = operator === "??" ? isPresent : operator === "||" ? isTruthy(left) : negation(isTruthy(left));
    const kept = operator === "&&" ? left : left.filter((variant) => !isNullish(variant));
    const right = (): Symbolic => store(this.read(node.right));
    return choose(keepsLeft, ...this.variables.branch(keepsLeft, () => kept, right));
  }
}
