// Random aggregates in the subset of JavaScript, and what simply calling their functions gives.
import fc from "fast-check";

const pick = fc.constantFrom;
const LITERALS = ["0", "-0", "1", "-1", "2", "0.5", "NaN", "Infinity", "true", "false", "null", "undefined", "Math.PI"];
const BINARY = "+ - * / % ** & | ^ << >> >>> < <= > >= === !== == != && || ??".split(" ");
const FUNCTIONS = "Math.abs Math.round Math.sign Math.sqrt Number Boolean isNaN Number.isFinite Number.isInteger".split(
  " ",
);

const expression = (names, depth = 3) =>
  fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: depth },
      fc.oneof(pick(...names), pick(...names), pick(...LITERALS)),
      {
        weight: 4,
        arbitrary: fc.tuple(tie("any"), pick(...BINARY), tie("any")).map(([a, op, b]) => `((${a}) ${op} (${b}))`),
      },
      fc.tuple(pick("-", "+", "!", "~"), tie("any")).map(([op, a]) => `(${op}(${a}))`),
      fc.tuple(tie("any"), tie("any"), tie("any")).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
      fc.tuple(pick(...FUNCTIONS), tie("any")).map(([name, a]) => `${name}(${a})`),
      fc.tuple(pick("min", "max", "pow"), tie("any"), tie("any")).map(([name, a, b]) => `Math.${name}(${a}, ${b})`),
    ),
  })).any;

const SLOTS = ["b.p", "b.q", "b.flag"];

function step(parameters, names) {
  const early = expression(names, 2);
  const late = expression([...names, "t", "u"]);
  return fc
    .tuple(early, early, late, pick("=", "+=", "||=", "&&=", "??="), late, late, late, late, late, late, late)
    .map(
      ([t, u, test, assign, value, leave, p, q, isNull, flag, other]) => `(${parameters}) => {
      const t = ${t};
      let u = ${u};
      if (${test}) u ${assign} ${value};
      else if (${leave}) return { ...b, p: +(${other}) };
      return { p: +(${p}), q: ${isNull} ? null : Number(${q}), flag: !(${flag}) };
    }`,
    );
}

export const BUFFER = { p: 0, q: null, flag: false };
export const INPUTS = { x: "double", y: "double | null", on: "boolean" };

export const programs = fc.record({
  update: step("b, { x, y, on }", [...SLOTS, "x", "y", "on"]),
  merge: step("b, c", [...SLOTS, "c.p", "c.q", "c.flag"]),
  evaluate: fc
    .oneof(
      pick(...SLOTS),
      expression(SLOTS).map((value) => `+(${value})`),
    )
    .map((value) => `(b) => ${value}`),
});

const cell = pick(0, -0, 1, -1, 2.5, -7, 2 ** 31, 1e308, Number.NaN, Infinity, -Infinity, null);
export const rowLists = fc.array(fc.record({ x: cell, y: cell, on: pick(true, false, true, null) }), { maxLength: 5 });

/** The result of updating with each part and merging the second into the first. */
export function called(program, parts) {
  const [update, merge, evaluate] = ["update", "merge", "evaluate"].map((role) =>
    new Function(`return ${program[role]}`)(),
  );
  const buffers = parts.map((rows) =>
    rows.filter(({ x, on }) => x !== null && on !== null).reduce((b, row) => update(b, row), BUFFER),
  );
  return evaluate(buffers.reduce((a, b) => merge(a, b)));
}

const { number, condition } = fc.letrec((tie) => {
  const joined = (...parts) => fc.tuple(...parts).map((texts) => `(${texts.join(" ")})`);
  return {
    number: fc.oneof(
      { maxDepth: 3 },
      pick("x", "b.p", "2", "0", "0.5"),
      joined(tie("number"), pick("+", "-", "*", "/"), tie("number")),
      joined(tie("condition"), pick("?"), tie("number"), pick(":"), tie("number")),
      joined(pick("Math.max("), tie("number"), pick(","), tie("number"), pick(")")),
    ),
    condition: fc.oneof(
      { maxDepth: 3 },
      pick("on", "b.flag", "x", "b.p"),
      joined(pick("x", "b.p"), pick("<", ">", "<=", ">=", "===", "!=="), tie("number")),
      joined(tie("condition"), pick("&&", "||"), tie("condition")),
      joined(pick("!"), tie("condition")),
    ),
  };
});

/** Updates as people write them: numbers in arithmetic, and tests in conditions. */
export const ordinaryUpdates = fc.tuple(condition, number, condition, number, condition, condition).map(
  ([skip, first, test, second, leave, flag]) => `(b, { x, on }) => {
    if (${skip}) return b;
    let t = ${first};
    if (${test}) t = ${second};
    else if (${leave}) return { ...b, p: t };
    return { ...b, p: t + 1, flag: ${flag} ? true : false };
  }`,
);
