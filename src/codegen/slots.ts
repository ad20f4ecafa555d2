import type * as ES from "estree";
import type { Expression, ExpressionOf } from "../catalyst/expressions/expression.js";
import { collect } from "../catalyst/expressions/traverse.js";
import type { Assignment, BufferPlan } from "../catalyst/plans/kernels.js";
import { addHalves, spillTotal } from "../runtime/aggregates/exact-slots.js";
import { TABLE_NUMBERS } from "../runtime/groups/pinned.js";
import { type DataType, isWide } from "../runtime/types.js";
import {
  all,
  assign,
  binary,
  branch,
  type Code,
  choose,
  constant,
  element,
  hasType,
  isSimple,
  type Name,
  offset,
  perform,
  property,
  type Statement,
  scaled,
} from "./estree.js";
import type { ExpressionCompiler } from "./expressions.js";
import type { FunctionWriter } from "./program.js";
import { pinnedArray, pinnedOf } from "./scratch.js";
import { isSafeInteger, placeholder, type SqlValue } from "./values.js";

/** As many numbers as fit in registers, beside the values of a row. */
export const FEW_SLOTS = 12;

type Target = Name | ES.MemberExpression;

/** One group's slots in generated code. With `inLocals` its numbers live in variables until `writeBack`. */
export class BufferRow {
  readonly #base: Code;
  readonly #indexes: ReadonlyMap<string, number>;
  readonly #locals = new Map<number, Name>();

  constructor(
    private readonly writer: FunctionWriter,
    private readonly plan: BufferPlan,
    /** Undefined in the fused loop, whose table is pinned in the scratch memory. */
    private readonly buffers: Name | undefined,
    private readonly group: Code,
    private readonly options: {
      readonly prefix?: string;
      readonly inLocals?: boolean;
      /** Which of the pinned tables that is. */
      readonly pin?: number;
    } = {},
  ) {
    const { width } = plan.layout;
    // The mask changes nothing. It shows V8 that no index can overflow or leave the array.
    const base =
      options.pin !== undefined ? binary(scaled(group, width), "&", constant(TABLE_NUMBERS - 1)) : scaled(group, width);
    this.#base = group.type === "Literal" || width <= 1 ? group : writer.constant(this.#hint("base"), base);
    this.#indexes = new Map(plan.slotNames.map((name, index) => [name, index]));
  }

  /** The number at this offset of the group's row, never a local. The first belongs to the table, not to a slot. */
  number(at: number): ES.MemberExpression {
    return element(this.#array("numbers"), offset(this.#base, at));
  }

  readonly read = ({ name }: ExpressionOf<"slot">): SqlValue => {
    const { writer } = this;
    const index = this.#indexes.get(name) as number;
    if (index === this.plan.layout.slots.length) return { code: this.#array("pages"), valid: [], isNarrow: true };
    const { isObject, exact, type, flag, offset: at } = this.plan.layout.slots[index];
    const hint = this.#hint(name);
    if (isObject) {
      const code = writer.constant(hint, this.#object(at));
      return { code, valid: [binary(code, "!==", constant(null))], isNarrow: true };
    }
    const valid =
      flag < 0 ? [] : [writer.constant(`has ${hint}`, binary(this.#number(flag, `${name} flag`), "!==", constant(0)))];
    if (exact) {
      const code = writer.program.call(exact.read, [this.#buffers, offset(this.#base, at)]);
      if (type.kind === "total") return { code: writer.constant(hint, code), valid, isNarrow: false };
      const nearest = writer.constant(hint, element(this.#array("numbers"), offset(this.#base, at)));
      return { code: choose(isSafeInteger(writer.program, nearest), nearest, code), valid, isNarrow: false, nearest };
    }
    const cell = this.#number(at, name);
    const code = type.kind === "boolean" ? binary(cell, "!==", constant(0)) : cell;
    return { code: isSimple(code) ? code : writer.constant(hint, code), valid, isNarrow: true };
  };

  /** Computes every value from the slots as they are, and only then stores them. */
  assign(compiler: ExpressionCompiler, assignments: readonly Assignment[]): void {
    if (assignments.length > FEW_SLOTS && this.#assignInTurn(compiler, assignments)) return;
    const stores = assignments.flatMap(({ slot, value }) => {
      const name = this.plan.slotNames[slot];
      const isOwn = (part: Expression): boolean => part.kind === "slot" && part.name === name && !part.isOther;
      // A slot in a local, or one that may be a bigint, is read only where its code is used. So a value that reads
      // another such slot is put in a variable before any store changes that slot.
      const settle = (part: Expression): SqlValue => {
        const compiled = compiler.compile(part);
        const isReadLate = ({ type }: Expression): boolean => this.options.inLocals === true || isWide(type);
        const readsLate = collect([part], "slot").some((read) => !isOwn(read) && isReadLate(read));
        return readsLate ? this.#snapshot(compiled, name, part.type) : compiled;
      };
      const { args } = value;
      if (value.type.kind === "total" && value.kind === "call" && isOwn(args[0]) && args[1].type.kind !== "total")
        return this.#addToTotal(slot, compiler.named(compiler.compile(args[1]), args[1]));
      // CASE WHEN c THEN v ELSE slot END stores only where c holds.
      const isReplacement = value.kind === "case" && args.length === 3 && isOwn(args[2]) && args[1].args.length === 0;
      if (!isReplacement) return this.#store(slot, settle(value));
      const test = compiler.isTrue(args[0]);
      const replaces =
        assignments.length > 1 && test.type !== "Literal" ? this.writer.constant(`replaces ${name}`, test) : test;
      return branch(replaces, this.#store(slot, settle(args[1])));
    });
    this.writer.emit(stores);
  }

  /**
   * Stores each value at once, having read its slot for the values to come. Keeping many until the end would spill them
   * from the registers. False unless all are plain doubles.
   */
  #assignInTurn(compiler: ExpressionCompiler, assignments: readonly Assignment[]): boolean {
    const { layout, slotNames } = this.plan;
    if (assignments.some(({ slot }) => layout.slots[slot].type.kind !== "double")) return false;
    const reads = collect(
      assignments.map(({ value }) => value),
      "slot",
    ).filter(({ isOther }) => !isOther);
    const readByName = new Map(reads.map((read) => [read.name, read]));
    for (const { slot, value } of assignments) {
      const read = readByName.get(slotNames[slot]);
      if (read) compiler.compile(read);
      this.writer.emit(this.#store(slot, compiler.compile(value)));
    }
    return true;
  }

  writeBack(): void {
    for (const [at, local] of this.#locals) this.writer.emit(assign(element(this.#array("numbers"), at), local));
  }

  #snapshot(value: SqlValue, name: string, type: DataType): SqlValue {
    const valid = value.valid.length > 0 ? [this.writer.constant(`new ${name} valid`, all(value.valid))] : [];
    return {
      isNarrow: value.isNarrow,
      valid,
      code: this.writer.constant(`new ${name}`, choose(all(valid), value.code, placeholder(type))),
    };
  }

  #store(slot: number, { code, valid }: SqlValue): Statement[] {
    const { isObject, exact, type, flag, offset: at } = this.plan.layout.slots[slot];
    const name = this.plan.slotNames[slot];
    if (isObject) return [assign(this.#object(at), choose(all(valid), code, constant(null)))];
    const write = !exact
      ? assign(this.#number(at, name), type.kind === "boolean" ? choose(code, constant(1), constant(0)) : code)
      : perform(this.writer.program.call(exact.write, [this.#buffers, offset(this.#base, at), code]));
    if (flag < 0) return [write];
    const setFlag = (to: number): Statement => assign(this.#number(flag, `${name} flag`), constant(to));
    return branch(all(valid), [write, setFlag(1)], [setFlag(0)]);
  }

  /** Adds in doubles, and moves the sum aside only when it would leave the safe integers. */
  #addToTotal(slot: number, { code, isNarrow, nearest, halves }: SqlValue): Statement[] {
    const { writer } = this;
    const name = this.plan.slotNames[slot];
    const at = this.plan.layout.slots[slot].offset;
    const cell = this.#number(at, name);
    if (nearest && halves) {
      const sum = writer.constant(`next ${name}`, binary(cell, "+", nearest));
      const isExact = all([isSafeInteger(writer.program, nearest), isSafeInteger(writer.program, sum)]);
      const carried = writer.program.call(addHalves, [this.#buffers, offset(this.#base, at), cell, ...halves]);
      return [assign(cell, choose(isExact, sum, carried))];
    }
    const next = writer.constant(
      `next ${name}`,
      choose(isNarrow ? constant(true) : hasType(code, "number"), binary(cell, "+", code), constant(Number.NaN)),
    );
    const spill = perform(writer.program.call(spillTotal, [this.#buffers, offset(this.#base, at), cell, code]));
    return branch(isSafeInteger(writer.program, next), [assign(cell, next)], [spill, assign(cell, constant(0))]);
  }

  #hint(name: string): string {
    return this.options.prefix ? `${this.options.prefix} ${name}` : name;
  }

  /**
   * The fused loop has no `buffers` parameter, so it takes them from its pinned table. Only slots that outgrow
   * a double, or are in pages, need that.
   */
  get #buffers(): Name {
    const { program } = this.writer;
    const pinned = (): Code => property(pinnedOf(program, this.options.pin as number), "buffers");
    return this.buffers ?? this.writer.hoist("buffers", "buffers", pinned);
  }

  #array(part: "numbers" | "objects" | "pages"): Name {
    const { pin } = this.options;
    if (pin !== undefined && part === "numbers") return pinnedArray(this.writer.program, pin, part);
    const buffers = this.#buffers;
    return this.writer.hoist(`${buffers.name} ${part}`, this.#hint(part), () => property(buffers, part));
  }

  #object(at: number): ES.MemberExpression {
    const { objectWidth } = this.plan.layout;
    return element(
      this.#array("objects"),
      offset(this.group.type === "Literal" ? this.group : scaled(this.group, objectWidth), at),
    );
  }

  #number(at: number, name: string): Target {
    if (!this.options.inLocals) return element(this.#array("numbers"), offset(this.#base, at));
    if (!this.#locals.has(at))
      this.#locals.set(
        at,
        this.writer.hoist(`local ${at}`, name, () => element(this.#array("numbers"), at), "let"),
      );
    return this.#locals.get(at) as Name;
  }
}
