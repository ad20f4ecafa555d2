import { generate } from "astring";
import type * as ES from "estree";
import { block, type Code, constant, declare, invoke, type Name, type Primitive, type Statement } from "./estree.js";
import { Names } from "./names.js";

/** The body of a function of `bindings`, which returns an object of functions. It names nothing else outside itself. */
export interface GeneratedCode {
  readonly source: string;
  readonly bindings: readonly unknown[];
}

/** Collects one kernel's functions, and the one table of outside values that they use. */
export class ProgramBuilder {
  readonly #names = new Names();
  readonly #bindings = new Map<unknown, Name>();
  readonly #functions: ES.FunctionDeclaration[] = [];
  readonly #constants = new Map<string, Name>();
  readonly #declarations: Statement[] = [];
  readonly #exports: string[] = [];

  /** Code for any value: a literal for a primitive, and otherwise a binding. */
  value(value: unknown, hint: string): Code {
    if (value === null || (typeof value !== "object" && typeof value !== "function"))
      return constant((value ?? null) as Primitive);
    if (!this.#bindings.has(value)) this.#bindings.set(value, this.#names.fresh(hint));
    return this.#bindings.get(value) as Name;
  }

  /** A constant of the program, computed once when it loads. */
  once(key: string, hint: string, code: () => Code): Name {
    if (!this.#constants.has(key)) {
      const value = code();
      const name = this.#names.fresh(hint);
      this.#constants.set(key, name);
      this.#declarations.push(declare("const", name, value));
    }
    return this.#constants.get(key) as Name;
  }

  call(callee: (...args: never[]) => unknown, args: readonly Code[]): Code {
    return invoke(this.value(callee, callee.name), args);
  }

  /** `name` and the parameters' names are the generator's own. */
  define(
    name: string,
    parameters: readonly string[],
    build: (writer: FunctionWriter, ...parameters: Name[]) => void,
  ): void {
    const id = this.#names.fresh(name);
    this.#exports.push(id.name === name ? name : `${name}: ${id.name}`);
    const writer = new FunctionWriter(this, this.#names.ofFunction());
    const params = parameters.map((parameter) => writer.names.fresh(parameter));
    build(writer, ...params);
    this.#functions.push({
      type: "FunctionDeclaration",
      id,
      params,
      body: block([...writer.prologue.const, ...writer.prologue.let, ...writer.statements]),
    });
  }

  print(): GeneratedCode {
    const elements = [...this.#bindings.values()];
    const head =
      elements.length > 0
        ? [declare("const", { type: "ArrayPattern", elements }, { type: "Identifier", name: "bindings" })]
        : [];
    const body = [...head, ...this.#declarations, ...this.#functions].map((statement) => generate(statement));
    return {
      source: `${body.join("\n")}\nreturn { ${this.#exports.join(", ")} };`,
      bindings: [...this.#bindings.keys()],
    };
  }
}

/** The statements of one function, written in order. */
export class FunctionWriter {
  /** What is read once, before any loop. */
  readonly prologue: Readonly<Record<"const" | "let", Statement[]>> = { const: [], let: [] };
  statements: Statement[] = [];
  readonly #hoisted = new Map<string, Name>();

  constructor(
    readonly program: ProgramBuilder,
    readonly names: Names,
  ) {}

  emit(statements: Statement | readonly Statement[]): void {
    if ("type" in statements) this.statements.push(statements);
    else for (const statement of statements) this.statements.push(statement);
  }

  constant(hint: string, code: Code, kind: "const" | "let" = "const"): Name {
    const name = this.names.fresh(hint);
    this.emit(declare(kind, name, code));
    return name;
  }

  /** A variable of the prologue, declared at the first use of its key. */
  hoist(key: string, hint: string, code: () => Code, kind: "const" | "let" = "const"): Name {
    let name = this.#hoisted.get(key);
    if (!name) {
      const value = code();
      name = this.names.fresh(hint, true);
      this.#hoisted.set(key, name);
      this.prologue[kind].push(declare(kind, name, value));
    }
    return name;
  }

  /** Gives what `write` emits, without emitting it. */
  capture(write: () => void): Statement[] {
    const outer = this.statements;
    const inner: Statement[] = [];
    this.statements = inner;
    write();
    this.statements = outer;
    return inner;
  }
}
