// Grouping keys as the words of a key table.

import type { ColumnRef, Expression } from "../catalyst/expressions/expression.js";
import { wordsPerRow } from "../runtime/columns/column.js";
import { DOUBLE_KEY, doubleHighWord, doubleLowWord, internedId, OTHER_KEY, SMALL_KEY } from "../runtime/keys/forms.js";
import { type KeyColumn, keyLayout } from "../runtime/keys/layout.js";
import type { RowReader } from "./columns.js";
import {
  all,
  any,
  asInteger,
  binary,
  branch,
  type Code,
  choose,
  constant,
  element,
  give,
  invoke,
  isConstant,
  type Name,
  property,
} from "./estree.js";
import type { ExpressionCompiler } from "./expressions.js";

const ZERO = constant(0);
const RANGE_PARTS = ["low", "size", "stride"] as const;

/** A key's words where it is not NULL, and the conditions for that. Words that are left out are 0. */
type Words = [words: Code[], valid: readonly Code[]];

/**
 * The key's words, read straight from a column of integers. Undefined if the column does not hold them so. Each word
 * after the first is less the first's sign, as in runtime/keys/forms.ts.
 */
function storedWords(compiler: ExpressionCompiler, key: ColumnRef, { form }: KeyColumn): Code[] | undefined {
  const row = compiler.leaves.row as RowReader;
  const layout = row.layoutOf(key);
  const { encoding, array } = layout;
  if (form.interner || key.type.kind === "boolean" || encoding === "dictionary") return undefined;
  if (encoding === "plain") return /^(Int|Uint8|Uint16)/.test(array) ? [row.cell(key)] : undefined;
  if (form.words > wordsPerRow(layout)) return undefined;
  const low = compiler.writer.constant(`${key.name} low`, row.cell(key));
  const upper = (word: number): Code => asInteger(binary(row.cell(key, word), "-", binary(low, ">>", constant(31))));
  return Array.from({ length: form.words }, (_, word) => (word === 0 ? low : upper(word)));
}

function valueWords(
  compiler: ExpressionCompiler,
  interners: Name,
  key: Expression,
  index: number,
  column: KeyColumn,
): Words {
  const { writer } = compiler;
  const { program } = writer;
  const { form } = column;
  const row = compiler.leaves.row as RowReader;
  const interner = (): Name => writer.hoist(`interner ${index}`, "interner", () => element(interners, index));
  if (key.kind === "column") {
    const isCoded = key.type.kind === "string" && row.layoutOf(key).encoding !== "plain";
    const words = isCoded ? [row.internedId(key, index, interner)] : storedWords(compiler, key, column);
    if (words) return [words, compiler.validity(key)];
  }
  const { code, valid } = compiler.named(compiler.compile(key), key);
  if (key.type.kind === "string") return [[invoke(property(interner(), "idOfText"), [code])], valid];
  if (form === OTHER_KEY) return [[program.call(internedId, [code, interner()])], valid];
  if (form === SMALL_KEY)
    return [[key.type.kind === "boolean" ? choose(code, constant(1), ZERO) : asInteger(code)], valid];
  if (form === DOUBLE_KEY) return [[program.call(doubleLowWord, [code]), program.call(doubleHighWord, [code])], valid];
  return [Array.from({ length: form.words }, (_, word) => program.call(form.word, [code, constant(word)])), valid];
}

function wordsOfEach(compiler: ExpressionCompiler, interners: Name, keys: readonly Expression[]) {
  const layout = keyLayout(keys.map(({ type }) => type));
  const columns = layout.columns.map((column, index) => {
    const [words, conditions] = valueWords(compiler, interners, keys[index], index, column);
    const test = all(conditions);
    return { ...column, words, hasKey: test.type === "Literal" ? test : compiler.writer.constant("hasKey", test) };
  });
  return { width: layout.width, columns };
}

/** Code for each word of the row's key. */
export function keyWords(compiler: ExpressionCompiler, interners: Name, keys: readonly Expression[]): Code[] {
  const { width, columns } = wordsOfEach(compiler, interners, keys);
  const keyRow = new Array<Code>(width).fill(ZERO);
  for (const { words, hasKey, word, nullWord, nullBit } of columns) {
    for (const [at, own] of words.entries()) keyRow[word + at] = choose(hasKey, own, ZERO);
    const bit = choose(hasKey, ZERO, constant(nullBit));
    if (nullBit === 0 || isConstant(bit, 0)) continue;
    keyRow[nullWord] = isConstant(keyRow[nullWord], 0) ? bit : binary(keyRow[nullWord], "|", bit);
  }
  return keyRow;
}

/** The key's row in an indexed table. Returns `stopped` from the function if the key is outside the table's ranges. */
export function indexedRow(
  compiler: ExpressionCompiler,
  ranges: Name,
  interners: Name,
  keys: readonly Expression[],
  stopped: Code,
): Name {
  const { writer } = compiler;
  const terms = wordsOfEach(compiler, interners, keys).columns.map(({ words, hasKey, nullBit }, key) => {
    const range = (part: (typeof RANGE_PARTS)[number]): Name =>
      writer.hoist(`${part} ${key}`, `key ${part}`, () => element(ranges, 3 * key + RANGE_PARTS.indexOf(part)));
    const [first, ...uppers] = words;
    const distance = (word: Code): Code => asInteger(binary(word, "-", range("low")));
    // A NULL key takes the place just past the range. An interned key has no NULL bit: its NULL is the id 0.
    const place = writer.constant(
      keys.length === 1 ? "group" : "offset",
      choose(hasKey, distance(first), nullBit === 0 ? distance(ZERO) : range("size")),
    );
    const isOutside = any([
      binary(binary(place, ">>>", ZERO), ">=", binary(range("size"), ">>>", ZERO)),
      ...uppers.map((word) => binary(word, "!==", ZERO)),
    ]);
    writer.emit(branch(nullBit === 0 ? isOutside : all([hasKey, isOutside]), [give(stopped)]));
    return key === 0 ? place : writer.program.call(Math.imul, [place, range("stride")]);
  });
  if (terms.length === 1) return terms[0] as Name;
  return writer.constant("group", asInteger(terms.reduce((sum, term) => binary(sum, "+", term))));
}
