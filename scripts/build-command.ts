// The command as one script, which src/cli/script.ts runs.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { build, type Plugin } from "esbuild";

/** Every query needs these, so they are in the script. The other dependencies load when they are needed. */
const INCLUDED = ["astring", "commander"];

const onlyWhatIsNeeded: Plugin = {
  name: "only-what-is-needed",
  setup({ onLoad, onResolve }) {
    // Commander starts processes only for commands that are programs of their own, and this module is slow to load.
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes("commander") ? { path, namespace: "unused" } : undefined,
    );
    // These serve `compile` and `playground`, which run as modules.
    onResolve({ filter: /(api\/module|node\/bundle|\.\/playground)\.js$/ }, ({ path }) => ({
      path,
      namespace: "unused",
    }));
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
    onResolve({ filter: /^[@a-z]/ }, ({ path }) => (INCLUDED.includes(path) ? undefined : { external: true }));
    // Threads must share the script's copy of the library, not load the modules' own.
    onLoad({ filter: /api[\\/]threads\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/import\(\/\*.*\*\/ name\)/, 'import("../node/threads/index.js")'),
      loader: "ts",
    }));
    onLoad({ filter: /threads[\\/]pool\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace('"#worker"', '"./script-worker.js"'),
      loader: "ts",
    }));
  },
};

export async function commandScript(): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: ["src/cli/script-exports.ts"],
    write: false,
    bundle: true,
    minifyWhitespace: true,
    format: "cjs",
    platform: "node",
    target: "es2022",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "scriptUrl" },
    plugins: [onlyWhatIsNeeded],
    logLevel: "warning",
  });
  const licences = INCLUDED.map((name) => `/* ${name}\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/\n`);
  const code = `(function (module, require, scriptUrl) {${outputFiles[0].text}\nreturn module.exports;\n})`;
  // The script is read as Latin-1, and esbuild leaves other characters in regular expressions and templates as they are.
  const ascii = code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `// ${createHash("sha256").update(ascii).digest("hex").slice(0, 16)}\n${licences.join("")}${ascii}\n`;
}
