// Grouping keys as the words of a key table.
import type { Expression } from "../catalyst/expressions/expression.js";
import { workbench } from "../runtime/aggregates/workbench.js";
import {
  DOUBLE_KEY,
  doubleHighWord,
  doubleLowWord,
  internedId,
  longHighWord,
  OTHER_KEY,
  SMALL_KEY,
  TEXT_KEY,
} from "../runtime/keys/forms.js";
import { type KeyColumn, keyLayout } from "../runtime/keys/layout.js";
import { lowHalf } from "../runtime/values/exact.js";
import {
  all,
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

/** The words of one key that is not NULL, and the conditions for that. */
function valueWords(
  compiler: ExpressionCompiler,
  keys: Name,
  key: Expression,
  index: number,
  { form }: KeyColumn,
): [words: Code[], valid: readonly Code[]] {
  const { writer, leaves } = compiler;
  const { program } = writer;
  const interner = (): Name =>
    writer.hoist(`interner ${index}`, "interner", () => element(property(keys, "interners"), index));
  if (key.kind === "attribute" && leaves.row) {
    const { row } = leaves;
    const { encoding, array } = row.layoutOf(key);
    if (encoding === "dictionary") return [[row.internedId(key, index, interner)], compiler.validity(key)];
    if (encoding !== "plain" && form !== OTHER_KEY) {
      const low = writer.constant(`${key.name} low`, row.cell(key));
      const high = binary(binary(row.cell(key, 1), "-", binary(low, ">>", constant(31))), "|", ZERO);
      return [form === SMALL_KEY ? [low] : [low, high], compiler.validity(key)];
    }
    if (form !== OTHER_KEY && key.type.kind !== "boolean" && /^(Int|Uint8|Uint16)/.test(array))
      return [[row.cell(key)], compiler.validity(key)];
  }
  const { code, valid } = compiler.named(compiler.compile(key), key);
  if (form === TEXT_KEY) return [[invoke(property(interner(), "idOfText"), [code])], valid];
  if (form === OTHER_KEY) return [[program.call(internedId, [code, interner()])], valid];
  if (form === SMALL_KEY)
    return [[key.type.kind === "boolean" ? choose(code, constant(1), ZERO) : asInteger(code)], valid];
  if (form === DOUBLE_KEY) return [[program.call(doubleLowWord, [code]), program.call(doubleHighWord, [code])], valid];
  const low = writer.constant("low", choose(all(valid), program.call(lowHalf, [code]), ZERO));
  return [[low, program.call(longHighWord, [code, low])], valid];
}

/** Code for each word of the row's key. A word that is always 0 in this layout is the literal. */
export function keyWords(compiler: ExpressionCompiler, keys: Name, expressions: readonly Expression[]): Code[] {
  const { columns, width } = keyLayout(expressions.map(({ type }) => type));
  const words = new Array<Code>(width).fill(ZERO);
  for (const [index, column] of columns.entries()) {
    const [own, conditions] = valueWords(compiler, keys, expressions[index], index, column);
    const test = all(conditions);
    const valid = test.type === "Literal" ? test : compiler.writer.constant("hasKey", test);
    for (const [at, word] of own.entries()) words[column.word + at] = choose(valid, word, ZERO);
    const bit = choose(valid, ZERO, constant(column.nullBit));
    if (column.nullBit === 0 || isConstant(bit, 0)) continue;
    words[column.nullWord] = isConstant(words[column.nullWord], 0) ? bit : binary(words[column.nullWord], "|", bit);
  }
  return words;
}

/** Looks the key up in the workbench's directory. Returns `stopped` from the function if the key is not there. */
export function directoryGroup(
  compiler: ExpressionCompiler,
  keys: Name,
  expressions: readonly Expression[],
  stopped: Code,
): Name {
  const { writer } = compiler;
  const { program } = writer;
  const range = (part: string, word: number): Name =>
    writer.hoist(`${part} ${word}`, `key ${part}`, () => asInteger(element(property(keys, `${part}s`), word)));
  const firstWords = new Set(keyLayout(expressions.map(({ type }) => type)).columns.map(({ word }) => word));
  const terms = keyWords(compiler, keys, expressions).flatMap((word, at) => {
    if (isConstant(word, 0) && !firstWords.has(at)) return [];
    const distance = writer.constant(
      "offset",
      binary(firstWords.has(at) ? binary(word, "-", range("low", at)) : word, "|", ZERO),
    );
    writer.emit(
      branch(binary(binary(distance, ">>>", ZERO), ">=", binary(range("size", at), ">>>", ZERO)), [give(stopped)]),
    );
    return at === 0 ? distance : program.call(Math.imul, [distance, range("stride", at)]);
  });
  const directory = program.once("directory", "directory", () => property(program.call(workbench, []), "directory"));
  const group = writer.constant(
    "group",
    binary(
      element(
        directory,
        terms.reduce((sum, term) => binary(sum, "+", term)),
      ),
      "-",
      constant(1),
    ),
  );
  writer.emit(branch(binary(group, "<", ZERO), [give(stopped)]));
  return group;
}
