// Runs Biome on assembly/. It cannot parse a decorator on a function, so it checks a copy in which each `@inline` is a
// comment. Paths and line numbers are those of the source. With --write, its fixes are copied back.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";

const hideDecorators = (text: string): string => text.replace(/^@inline$/gm, "// @inline");
const restoreDecorators = (text: string): string => text.replace(/^\/\/ @inline$/gm, "@inline");

/** AssemblyScript has 64-bit literals, and no `import type`. */
const EXCEPTIONS = { correctness: { noPrecisionLoss: "off" }, style: { useImportType: "off" } };

const flags = process.argv.slice(2);
const files = readdirSync("assembly", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => join("assembly", name));
const { formatter, linter } = JSON.parse(readFileSync("biome.json", "utf8"));
const biome = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");

const copy = mkdtempSync(join(tmpdir(), "sinter-lint-"));
try {
  cpSync("assembly", join(copy, "assembly"), { recursive: true });
  for (const file of files) writeFileSync(join(copy, file), hideDecorators(readFileSync(file, "utf8")));
  const overrides = [{ includes: ["**"], linter: { rules: EXCEPTIONS } }];
  writeFileSync(join(copy, "biome.json"), JSON.stringify({ formatter, linter, overrides }));
  const command = [biome, "check", "--error-on-warnings", ...flags, "assembly"];
  process.exitCode = spawnSync(process.execPath, command, { cwd: copy, stdio: "inherit" }).status ?? 1;
  if (flags.includes("--write"))
    for (const file of files) writeFileSync(file, restoreDecorators(readFileSync(join(copy, file), "utf8")));
} finally {
  rmSync(copy, { recursive: true });
}
