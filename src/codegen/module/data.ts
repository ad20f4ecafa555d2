import { generate } from "astring";
import { SinterError } from "../../runtime/errors.js";
import { Span } from "../../runtime/span.js";
import * as runtime from "../../runtime/v3.js";
import { TYPED_ARRAYS } from "../copied-columns.js";
import { constant, type Primitive, stringSource } from "../estree.js";

/** Marks text inside a plan's data that is to be printed as code, not as a string. */
export class Source {
  constructor(readonly text: () => string) {}
}

/**
 * A user's function can go into a module if it has this property. That is the source of an expression which names only
 * `runtime` and globals.
 */
export interface Portable {
  readonly standaloneSource?: string;
}

/** Longer strings, such as the query that each error quotes, are written once. */
const MAX_REPEATED_LENGTH = 60;

function knownFunctions(): Map<unknown, string> {
  const math = Object.getOwnPropertyNames(Math).map((name) => [Math[name as keyof Math], `Math.${name}`] as const);
  const exported = Object.entries(runtime).map(([name, value]) => [value, `runtime.${name}`] as const);
  return new Map<unknown, string>([
    ...math,
    ...TYPED_ARRAYS.map((Type) => [Type, Type.name] as const),
    ...exported,
    [Number.isFinite, "Number.isFinite"],
    [Number.isNaN, "Number.isNaN"],
  ]);
}

/** Prints a plan's data, and the outside values of its code, as JavaScript. */
export class DataPrinter {
  readonly #functions = knownFunctions();
  readonly #texts = new Map<string, string>();

  /** The constants that what has been printed refers to. */
  declarations(): string[] {
    return Array.from(this.#texts, ([text, name]) => `const ${name} = ${stringSource(text)};`);
  }

  readonly print = (value: unknown): string => {
    if (value === undefined) return "undefined";
    if (value instanceof Source) return value.text();
    if (typeof value === "function" || this.#functions.has(value)) return this.#function(value as Portable);
    if (typeof value === "string" && value.length > MAX_REPEATED_LENGTH) {
      if (!this.#texts.has(value)) this.#texts.set(value, `text${this.#texts.size + 1}`);
      return this.#texts.get(value) as string;
    }
    if (typeof value !== "object" || value === null) return generate(constant(value as Primitive));
    if (Array.isArray(value)) return `[${value.map(this.print).join(", ")}]`;
    if (value instanceof Span) return `new runtime.Span(${this.print(value.text)}, ${value.start}, ${value.end})`;
    if (value instanceof Set) return `new Set(${this.print([...value])})`;
    const key = (name: string): string => (/^[a-z]+$/i.test(name) ? name : `[${stringSource(name)}]`);
    return `{ ${Object.entries(value)
      .filter(([, part]) => part !== undefined)
      .map(([name, part]) => `${key(name)}: ${this.print(part)}`)
      .join(", ")} }`;
  };

  #function(value: Portable): string {
    const text = this.#functions.get(value) ?? value.standaloneSource;
    if (text !== undefined) return text;
    throw new SinterError(
      "UNSUPPORTED_FEATURE",
      "An imperative aggregate can go into a module only if its functions use nothing outside themselves.",
    );
  }
}
