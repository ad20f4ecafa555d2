// Follows CONTRIBUTING.md in a copy of the source.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";

const copy = mkdtempSync(join(tmpdir(), "sinter-contributing-"));
afterAll(() => rmSync(copy, { recursive: true }));

function list(path, name, from, marker, entry) {
  const text = readFileSync(join(copy, "src/catalyst", path), "utf8");
  expect(text).toContain(marker);
  writeFileSync(
    join(copy, "src/catalyst", path),
    `import { ${name} } from "${from}";\n${text.replace(marker, `${entry} ${marker}`)}`,
  );
}

test("its aggregate, function and rule type-check and work", () => {
  for (const path of ["src", "package.json", "tsconfig.json"]) cpSync(path, join(copy, path), { recursive: true });
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"));
  for (const [, code, path] of readFileSync("CONTRIBUTING.md", "utf8").matchAll(/^```ts\n(\/\/ (\S+)\n.*?)^```/gms)) {
    writeFileSync(join(copy, path), code);
  }
  list("functions/aggregates/index.ts", "RMS", "./rms.js", "Moments:", "New: [RMS],");
  list("functions/scalar/index.ts", "HYPOT", "./hypot.js", "Maths:", "Newer: [HYPOT],");
  list("optimizer/rules.ts", "DOUBLE_NEGATION", "./double-negation.js", "  PRUNE_COLUMNS,", "DOUBLE_NEGATION,");
  writeFileSync(
    join(copy, "src/trial.ts"),
    `import { compile } from "./index.js";
    const plan = compile("SELECT rms(hypot(3 * id, 4 * id)) FROM range(2, 4) WHERE NOT NOT id < 3");
    console.log(plan.run().toText()[0][0], plan.explain().split("Optimized")[1].includes("not("));`,
  );
  const run = (...args) => execFileSync(process.execPath, args, { cwd: copy, encoding: "utf8" });
  expect(run("node_modules/typescript/bin/tsc", "--noEmit")).toBe("");
  expect(run("--import", "tsx", "src/trial.ts")).toBe("10.0 false\n");
});
