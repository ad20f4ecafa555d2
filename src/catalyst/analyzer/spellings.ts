// A file's column of $1,200, 9.5% or 1/20/25 is a string. Its spelling says which type the texts stand for, and how
// they are written. The column is parsed by its spelling only where Spark's cast would fail on it, or where the order
// of its text is wrong.

import { quoted, SinterError } from "../../runtime/errors.js";
import { presentText, readSpelled } from "../../runtime/functions/spelled.js";
import { type Field, inZone, isDatetime, isNumeric, type Spelling, STRING, typeName } from "../../runtime/types.js";
import { parseTimestamp } from "../../runtime/values/parse-time.js";
import { call } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import { dataKey } from "../expressions/identity.js";
import { checked, lenientIfTry } from "../functions/checked.js";
import type { CallSite, Context, Order, SpellingTraits } from "../functions/declaration.js";
import type { Analysis } from "./analysis.js";

/** Whether a tree casts this very node from its text. */
function casts(roots: readonly Expression[], text: Expression, args: readonly Expression[]): boolean {
  const parts = new Set(roots);
  for (const part of parts) {
    if (part.kind === "call" && part.name === "cast" && part.args[0] === text) return true;
    if (!args.includes(part)) for (const arg of part.args) parts.add(arg);
  }
  return false;
}

/** The text, or NULL if it stands for no value. */
const present = (text: Expression): Expression =>
  call("present", STRING, [text], { run: presentText, returnsNull: true, keepsSpelling: true });

function parsed(context: Context, text: Expression, { type, convention }: Spelling): Expression {
  return checked(context, "parse", type, [present(text)], {
    run: readSpelled,
    constants: [inZone(type, context.zone), convention],
    code: "CAST_INVALID_INPUT",
    message: `{0} is not a valid ${typeName(type)}. If it means a missing value, name it with the nulls option (--null).`,
  });
}

/** Dates that Spark's cast can read stay strings, as they are in Spark. Only MySQL's zero date becomes NULL. */
const spelledValue = (context: Context, text: Expression, spelling: Spelling): Expression =>
  spelling.isPlain && isDatetime(spelling.type) ? present(text) : parsed(context, text, spelling);

/** Spark's cast already does all that can be done with digits in quotes. */
const needsParsing = ({ isPlain, type }: Spelling): boolean => !isPlain || type.kind === "double" || !isNumeric(type);

export class Spellings {
  readonly #uses = new Map<number, Spelling["use"]>();

  constructor(private readonly analysis: Analysis) {}

  /** The table's column of this id, with its spelling only if the plan depends on that. */
  field(id: number): Field {
    const { spelling, ...field } = this.analysis.fields.get(id) as Field;
    const use = this.#uses.get(id);
    return spelling && use ? { ...field, spelling: { ...spelling, use } } : field;
  }

  orderOf(value: Expression): Order | undefined {
    const spelling = this.#spellingOf(value);
    if (!spelling) this.#warnIfMixed(value);
    if (!spelling || spelling.type.kind === "array") return undefined;
    this.#use(value, "order");
    // An ambiguous spelling keeps the order of its text. The reader warns of that, unless a value settles the doubt.
    if (spelling.convention === "ambiguous") return undefined;
    const key = (text: Expression): Expression => spelledValue(this.analysis.context(undefined, "try"), text, spelling);
    return { key, result: spelling.isPlain ? (text) => text : key };
  }

  /**
   * Binds the call to the texts first. If that is a type mismatch, or the tree casts a text that has a spelling, binds
   * it again to the parsed values.
   */
  bind<Bound extends Expression | { readonly inputs: readonly Expression[] }>(
    site: CallSite,
    traits: SpellingTraits,
    bind: (args: readonly Expression[]) => Bound,
  ): Bound {
    const { args } = site;
    if (!args.some((arg) => this.#spellingOf(arg))) return bind(args);
    const compared = this.#compared(site, traits);
    if (compared) return bind(compared);

    const attempt = (given: readonly Expression[]): Bound | SinterError => {
      try {
        return bind(given);
      } catch (error) {
        if (error instanceof SinterError && error.code === "DATATYPE_MISMATCH") return error;
        throw error;
      }
    };
    const asText = attempt(args);
    const roots =
      asText instanceof SinterError ? undefined : "inputs" in asText ? asText.inputs : [asText as Expression];
    const castsText = traits.castsText?.(args.length);
    const needed = args.map((arg) => {
      const spelling = this.#spellingOf(arg);
      return spelling && (!roots || (needsParsing(spelling) && (castsText || casts(roots, arg, args))))
        ? spelling
        : undefined;
    });
    const context = lenientIfTry(site);
    const asValues = needed.some(Boolean)
      ? attempt(args.map((arg, at) => (needed[at] ? spelledValue(context, arg, needed[at]) : arg)))
      : undefined;
    if (!asValues || asValues instanceof SinterError) {
      if (asText instanceof SinterError) throw asText;
      return asText;
    }
    for (const arg of args.filter((_, at) => needed[at])) this.#use(arg, "value");
    return asValues;
  }

  /** The operands of a comparison among strings, parsed, if they are all of one kind and their text would mislead. */
  #compared({ args, span }: CallSite, { compares, picksValue }: SpellingTraits): Expression[] | undefined {
    const isOrdering = compares === "order";
    const spellings = args.map((arg) => this.#spellingOf(arg));
    const first = spellings.find(Boolean) as Spelling;
    if (!compares || first.type.kind === "array") return undefined;
    const isDate = isDatetime(first.type);
    const context = this.analysis.context(span, "try");
    const operands = args.map((arg, at) => {
      const spelling = spellings[at];
      if (spelling) {
        const isLike = isDate ? isDatetime(spelling.type) : isNumeric(spelling.type);
        return isLike && (isOrdering || at === 0) ? parsed(context, arg, spelling) : undefined;
      }
      if (arg.kind !== "literal" || typeof arg.value !== "string") return undefined;
      // Text stays text where it may be meant so: in a test for equal spelling, and beside digits that may be codes.
      const isIso = isDate && /^\d{4}-\d\d-\d\d/.test(arg.value) && parseTimestamp(arg.value) !== null;
      const isValue = first.isPlain ? isIso && isOrdering : isIso || isOrdering;
      return isValue && readSpelled(arg.value, first.type, first.convention) !== null
        ? parsed(context, arg, first)
        : undefined;
    });
    // An operand that is returned, as by `greatest`, stays a string if Spark's cast can read it.
    const keepsText = first.isPlain && picksValue;
    if (keepsText || !operands.every((operand) => operand !== undefined)) return undefined;
    for (const arg of args) this.#use(arg, "order");
    return spellings.some((spelling) => spelling?.convention === "ambiguous") ? undefined : operands;
  }

  /** The ids of the tables' columns whose texts the expression gives, if it gives no others. A union has several. */
  #columnsOf(given: Expression): number[] {
    const expression = this.analysis.definitionOf(given);
    const { kind, args, type } = expression;
    if (type.kind !== "string") return [];
    if (kind === "attribute") return [expression.id];
    if (kind === "subquery") return this.#columnsOf(expression.subquery.columns[0]);
    if (kind === "aggregate" || kind === "window") {
      const { picksValue } = kind === "window" ? expression.call.function : expression.function;
      return picksValue ? this.#columnsOf(args[0]) : [];
    }
    if (kind === "call") {
      const { operation } = expression;
      return "run" in operation && operation.keepsSpelling ? this.#columnsOf(args[0]) : [];
    }
    const values = args.filter((arg) => arg.type.kind === "string" && !(arg.kind === "literal" && arg.value === null));
    const columns = values.map((value) => this.#columnsOf(value));
    return columns.every((own) => own.length > 0) ? [...new Set(columns.flat())] : [];
  }

  /** Texts of several columns have a spelling only if all are written in one way. */
  #spellingOf(expression: Expression): Spelling | undefined {
    const [first, ...rest] = this.#columnsOf(expression).map((id) => this.analysis.fields.get(id)?.spelling);
    return rest.every((other) => dataKey(other) === dataKey(first)) ? first : undefined;
  }

  #warnIfMixed(value: Expression): void {
    const spelled = this.#columnsOf(value)
      .map((id) => this.analysis.fields.get(id))
      .find((field) => field?.spelling);
    if (!spelled) return;
    const reason = `Column ${quoted(spelled.name)} is combined with one that is written in another way, so both are ordered as text. Cast each before they meet.`;
    this.analysis.findings.push({ code: "NUMBERS_ORDERED_AS_TEXT", reason, span: this.analysis.spans.get(value) });
  }

  #use(expression: Expression, use: Spelling["use"]): void {
    for (const id of this.#columnsOf(expression)) if (this.#uses.get(id) !== "value") this.#uses.set(id, use);
  }
}
