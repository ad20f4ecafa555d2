import type * as JS from "acorn";
import { FALSE, isLiteral, TRUE } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import { boundNames, hoistedNames, lexicalNames } from "./bindings.js";
import { ExpressionReader } from "./expressions.js";
import { isTruthy } from "./operators.js";
import type { ParsedFunction } from "./source.js";
import { choose, pick, primitive, type Symbolic } from "./values.js";

/** Under which condition a statement returns, and what. Undefined if it never does. */
type Exit = { readonly when: Expression; readonly value: Symbolic } | undefined;

const alwaysReturns = (exit: Exit): boolean => exit !== undefined && isLiteral(exit.when, true);

function either(test: Expression, then: Exit, otherwise: Exit): Exit {
  const value = then && otherwise ? choose(test, then.value, otherwise.value) : (then ?? otherwise)?.value;
  return value && { when: pick(test, then?.when ?? FALSE, otherwise?.when ?? FALSE), value };
}

const inTurn = (first: Exit, second: Exit): Exit =>
  first ? either(first.when, { ...first, when: TRUE }, second) : second;

function runBlock(reader: ExpressionReader, { body }: JS.BlockStatement): Exit {
  const declared = body.flatMap((statement) => {
    const isConstant = statement.type === "VariableDeclaration" && statement.kind === "const";
    return lexicalNames(statement).map((name) => [name, { isConstant }] as const);
  });
  return reader.variables.within(declared, () =>
    body.map((statement) => run(reader, statement)).reduceRight<Exit>((later, exit) => inTurn(exit, later), undefined),
  );
}

function run(reader: ExpressionReader, statement: JS.Statement | null | undefined): Exit {
  if (!statement) return undefined;
  switch (statement.type) {
    case "BlockStatement":
      return runBlock(reader, statement);
    case "ReturnStatement":
      return { when: TRUE, value: statement.argument ? reader.read(statement.argument) : primitive(undefined) };
    case "IfStatement": {
      const test = isTruthy(reader.read(statement.test));
      const [then, otherwise] = [statement.consequent, statement.alternate].map((part) => () => run(reader, part));
      return either(test, ...reader.variables.branch(test, then, otherwise, alwaysReturns));
    }
    case "VariableDeclaration":
      if (statement.kind.includes("using")) throw reader.unsupported(statement);
      for (const { id, init } of statement.declarations)
        if (init || statement.kind !== "var") reader.bind(id, init ? reader.read(init) : primitive(undefined), true);
      return undefined;
    case "ExpressionStatement":
      reader.read(statement.expression);
      return undefined;
    case "EmptyStatement":
      return undefined;
    default:
      throw reader.unsupported(statement);
  }
}

/** What the function returns for these arguments. Throws if it leaves the subset. */
export function callSymbolically(source: ParsedFunction, role: string, args: readonly Symbolic[]): Symbolic {
  const reader = new ExpressionReader(source, role);
  const { variables } = reader;
  const { params, body, async, generator } = source.node;
  if (async || generator) throw reader.refuse(body, "cannot be async or a generator", "Return its value directly.");
  const declared = [...params.flatMap(boundNames), ...hoistedNames(body)].map(
    (name) => [name, { isConstant: false }] as const,
  );
  return variables.within(declared, () => {
    for (const [, variable] of declared) variables.values.set(variable, primitive(undefined));
    for (const [at, parameter] of params.entries()) reader.bind(parameter, args[at] ?? primitive(undefined), true);
    if (body.type !== "BlockStatement") return reader.read(body);
    const exit = runBlock(reader, body);
    if (!exit) return primitive(undefined);
    return choose(exit.when, exit.value, primitive(undefined));
  });
}
