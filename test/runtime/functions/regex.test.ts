import { expect, test } from "vitest";
import { cellOf, errorOf } from "../../support/engines.js";

const params = (pattern, text = "ab") => ({ params: { pattern, text } });

test.for([
  "(?:|a)*",
  "(a?){2}",
  "(a)?\\1",
  "(?i)(a)\\1",
  "\\1(a)",
  "(?<=a++)b",
  "\\Ga",
  "\\X",
  "\\p{InGreek}",
  "\\p{javaLowerCase}",
  "(?U)\\w",
  "[a&&]",
  `${"(".repeat(201)}a${")".repeat(201)}`,
  "a".repeat(100_001),
])("a pattern that JavaScript might match otherwise is refused: %#", (pattern) => {
  expect(errorOf("SELECT :text RLIKE :pattern", params(pattern)).code).toBe("UNSUPPORTED_FEATURE");
});

test.for(["(?:(a)|b)*", "(a*)*", "(?<=(a))b", "(?>(a))c|ab"])(
  "the group of %s is refused, and its whole match is not",
  (pattern) => {
    expect(errorOf("SELECT regexp_extract(:text, :pattern, 1)", params(pattern)).code).toBe("UNSUPPORTED_FEATURE");
    expect(cellOf("regexp_extract(:text, :pattern, 0)", params(pattern))).toMatch(/^(ab|a|b)$/);
  },
);

test("a constant pattern is checked before any row, and others row by row", () => {
  const tables = { t: { p: ["a", "("] } };
  expect(errorOf("SELECT p RLIKE '(' FROM t WHERE false", { tables }).fragment).toBe("p RLIKE '('");
  expect(cellOf("'a' RLIKE p FROM t WHERE p = 'a'", { tables })).toBe("true");
  expect(errorOf("SELECT 'a' RLIKE p FROM t", { tables }).code).toBe("INVALID_PARAMETER_VALUE");
});

test("a named group stands in a replacement", () => {
  expect(cellOf(`regexp_replace('ab', '(?<n>a)', '$' || '{n}!')`)).toBe("a!b");
});
