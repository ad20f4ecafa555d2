// The build for bundlers: a file for each module, so that they can leave out whole the ones that a program does not use.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import { build } from "esbuild";
import { minify_sync } from "terser";
import { builtInSections } from "../../src/catalyst/functions/catalog.js";
import { type Modules, withShortNames } from "./short-names.js";
import { keyOf, nodesOf, without } from "./syntax.js";

const LAYERS = ["api", "catalyst", "codegen", "interpreter", "io", "runtime"];

/**
 * A bundler puts modules in the order in which it meets them, and like ones compress better together. So each entry names
 * these first. A search for the smallest bundles found them.
 */
const FIRST_MODULES: Readonly<Record<string, readonly string[]>> = {
  index: [
    "runtime/functions/bitwise",
    "codegen/program",
    "runtime/aggregates/imperative/counts",
    "runtime/index",
    "runtime/steps/watch-order",
    "catalyst/optimizer/share-buffers",
    "catalyst/functions/aggregates/formula",
    "catalyst/functions/catalog",
    "catalyst/parser/queries",
    "catalyst/analyzer/analysis",
    "api/compilation",
    "codegen/expressions",
    "codegen/ungrouped",
    "codegen/fused",
  ],
  "runtime/index": [
    "runtime/values/simple",
    "runtime/values/validate",
    "runtime/tables/rows",
    "runtime/tables/columns",
    "runtime/tables/arrow-chunks",
    "runtime/groups/table",
    "runtime/values/crc32",
    "runtime/state/plain-values",
  ],
};

/** Only the command shows the function reference, so bundles are spared its sentences. */
function withoutReference(code: string): string {
  const docs = Object.values(builtInSections()).flatMap((section) => section.map(({ doc }) => doc));
  const sentences = new Set(docs.flatMap(({ summary, types, nulls, example }) => [summary, types, nulls, example[0]]));
  const properties = nodesOf(code).flatMap((node) => (node.type === "ObjectExpression" ? node.properties : []));
  const isReference = (node: (typeof properties)[number]): boolean =>
    /^(doc|syntax|summary|nulls|example)$/.test(keyOf(node) ?? "");
  return without(code, properties.filter(isReference)).replace(/"([^"\\\n]*)"/g, (literal, text) =>
    sentences.has(text) && /[ (]/.test(text) ? '""' : literal,
  );
}

/** astring, for only those kinds of node that the generator makes. Nor does that use any of its options. */
function prunedAstring(modules: Modules): string {
  const folder = dirname(dirname(createRequire(import.meta.url).resolve("astring")));
  const code = readFileSync(join(folder, "dist/astring.mjs"), "utf8");
  const generator = [...modules].flatMap(([path, text]) => (path.startsWith("codegen/") ? text : [])).join();
  const used = new Set(Array.from(generator.matchAll(/type: "(\w+)"/g), ([, type]) => type));
  // Of two kinds that share a function, astring defines it under the first.
  if (used.has("ArrayPattern")) used.add("ArrayExpression");
  const unused = nodesOf(code).filter((node) => {
    const key = keyOf(node) ?? "";
    if (node.type === "MethodDefinition") return /^(map|writeTo|writeAnd)/.test(key);
    if (node.type === "IfStatement")
      return /^(setup\.\w+ != null|(state\.)?writeComments|!String\.prototype)/.test(code.slice(node.test.start));
    return node.type === "Property" && /^[A-Z]/.test(key) && !used.has(key);
  });
  const withDefaults = without(code, unused).replace(/setup\.\w+( != null)?\s+\? setup\.\w+\s+:/g, "");
  return `/* astring\n${readFileSync(join(folder, "LICENSE"), "utf8")}*/\n${withDefaults}`;
}

/** What terser saves beyond a bundler's own minifier. It inlines only simple functions, so that hot code makes no closures. */
function compressed(code: string): string {
  const compress = { passes: 2, inline: 1, reduce_funcs: false } as const;
  const format = { preserve_annotations: true, beautify: true, indent_level: 1, comments: /astring/ };
  return minify_sync(code, { module: true, ecma: 2020, mangle: false, compress, format }).code as string;
}

/** The files, by their paths under `outdir`. */
export async function buildForBundlers(outdir: string): Promise<{ path: string; text: string }[]> {
  const { outputFiles } = await build({
    entryPoints: ["src/index.ts", ...LAYERS.map((layer) => `src/${layer}/**/*.ts`)],
    outdir,
    write: false,
    format: "esm",
    target: "es2022",
    logLevel: "warning",
  });
  const modules = new Map(
    outputFiles.map(({ path, text }) => {
      const name = relative(outdir, path).replaceAll(sep, "/").replace(/\.js$/, "");
      const code = text.replace('from "astring"', `from "${"../".repeat(name.split("/").length - 1)}astring.js"`);
      return [name, name.startsWith("catalyst/functions/") ? withoutReference(code) : code];
    }),
  );
  modules.set("api/sql-extras", "export const SQL_EXTRAS = undefined;");
  for (const [entry, paths] of Object.entries(FIRST_MODULES)) {
    const root = entry.includes("/") ? ".." : ".";
    modules.set(entry, [...paths.map((path) => `export {} from "${root}/${path}.js";`), modules.get(entry)].join("\n"));
  }
  const files = [...withShortNames(modules), ["astring", prunedAstring(modules)]];
  return files.map(([name, text]) => ({ path: join(outdir, `${name}.js`), text: compressed(text) }));
}
