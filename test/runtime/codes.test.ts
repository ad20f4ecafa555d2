import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { errorPage } from "../../scripts/error-reference.js";
import { CATALOGUE } from "../../src/runtime/codes/catalogue.js";

const codes = Object.values(CATALOGUE).flatMap(Object.keys);

test("docs/errors.md is what `npm run reference` writes", () => {
  expect(readFileSync("docs/errors.md", "utf8")).toBe(errorPage());
});

test("no code is listed twice", () => expect(new Set(codes).size).toBe(codes.length));

// The type checker sees to the other direction.
test("each listed code is used", () => {
  const source = ["src", "playground"]
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`))
    .filter((path) => path.endsWith(".ts") && !/runtime.codes/.test(path))
    .map((path) => readFileSync(path, "utf8"))
    .join();
  expect(codes.filter((code) => !new RegExp(`["[]${code}["\\]]`).test(source))).toEqual([]);
});
