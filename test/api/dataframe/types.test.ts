import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";

const inProject = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

test("names and types flow through the published declarations", { timeout: 60_000 }, () => {
  const folder = mkdtempSync(join(tmpdir(), "sinter-types-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const compile = (config) => {
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
    const { stdout, status } = spawnSync(process.execPath, [
      inProject("node_modules/typescript/bin/tsc"),
      "-p",
      folder,
    ]);
    expect([String(stdout), status]).toEqual(["", 0]);
  };
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  compile({
    extends: inProject("tsconfig.build.json"),
    compilerOptions: { outDir: "types", types: [], noCheck: false, emitDeclarationOnly: true },
    include: [inProject("src/index.ts")],
  });
  copyFileSync(inProject("test/api/dataframe/typed-use.ts"), join(folder, "use.ts"));
  const paths = { sinter: ["./types/index.d.ts"] };
  compile({
    compilerOptions: { strict: true, noEmit: true, target: "ES2022", module: "NodeNext", types: [], paths },
    files: ["use.ts"],
  });
});
