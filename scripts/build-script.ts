// Bundles the command and the worker from the library's modules, as the one script that src/cli/script.ts runs.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const OUTPUT = "dist/cli/script.cjs";

/** Every query needs these, so they are in the script. The other dependencies load when they are needed. */
const INCLUDED = ["astring", "commander"];

/** For Latin-1, which loads 4 ms sooner than UTF-8. esbuild's own ASCII output leaves regular expressions out. */
const inAscii = (code: string): string =>
  code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

export async function buildScript(): Promise<void> {
  const dependencies = Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies);
  const licences = INCLUDED.map((name) => `/* ${name}\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/\n`);
  const { outputFiles } = await build({
    entryPoints: ["dist/cli/script-exports.js"],
    outfile: OUTPUT,
    write: false,
    bundle: true,
    external: [...dependencies.filter((name) => !INCLUDED.includes(name)), "./dist/node/import-url.js"],
    // Names stay, because generated code calls the runtime's functions by them.
    minifyWhitespace: true,
    format: "cjs",
    platform: "node",
    target: "es2022",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "scriptUrl" },
    banner: { js: `${licences.join("")}(function (module, require, scriptUrl) {` },
    footer: { js: "return module.exports;\n})" },
    logLevel: "warning",
  });
  const code = inAscii(outputFiles[0].text);
  const digest = createHash("sha256").update(code).digest("hex");
  writeFileSync(OUTPUT, `${code}// ${digest.slice(0, 16)}\n`);
}
