// Bundlers keep the names of properties, so the build for them shortens those that never leave the package.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { transformSync } from "esbuild";
import { keyOf, nodesOf } from "./syntax.js";

/** The modules by their paths under src, without the extension. */
export type Modules = ReadonlyMap<string, string>;

/**
 * Properties of the runtime's plain objects that no module names. The rules below do not find these, since they cannot
 * tell such an object from one that a standalone module spells out.
 */
const INTERNAL = `
  execution scratch reset capacity thresholds functions reserve finish reclaim hashes misses keyWords shortcuts spec links gathered
  readWord evict admit inOrder expectedRows findAll expect arrowType readChunk fromJavaScript toJavaScript
  Writer Reader natural remaining written hashWord touchIndex guess touchRows listMisses addRows listUnused
  copyKeyColumn findRun guessGroups looksSparse reviewTable prefilter firstGroups cachedBytes smallTable smallDictionary warmUpRows
  isSatisfied isDictionary settle sink words shared take cell chunk reader rowCount Interner used findings report chunks watchingForColumns
  acceptsNull analyzed arity attributes catalog columnName compilation expectEnd extras fallible isAsked isOther keepShapes
  keyCount layoutOf linker listings operation optimize optimized physical settings spanOf specimen uses mergedSets
  canStack frameOfRow fusedOnCopies groupCount groupNames idOf isMostlyNew isSorted isWeek mayBeEmpty merger offsetAt placeOf
  prefersEmpty rankTexts readChunkAsBytes readOrdinals referenced restart Spellings tablesFor withShortcuts LiftingKernel hintOf makeNames ofFunction inBlock defineFused slacks gaps textKey
  updater valueAtRank valueOfRow varying waiting
  `;

/** The files whose properties a user may meet: in the API, or on a table, a result, a saved state or a file. */
const FACES_USERS =
  /^(io\/|catalyst\/javascript\/|api\/(dataframe|define)\/|api\/(options|plan|run-async|module|explain|identity|threads|late-columns|reference)$|runtime\/(errors|warnings|cancel|tables\/(widening|streaming)|results\/result|state\/state|tables\/arrow))/;

const wordsIn = (text: string): string[] => text.match(/[\w$]+/g) ?? [];

/** What the language itself calls its properties, and what other code than the package's may call ours. */
function foreignNames(): string[] {
  const descriptors = Object.values(Object.getOwnPropertyDescriptors(globalThis));
  const { getPrototypeOf } = Object;
  const globals = [
    ...descriptors.map(({ value }) => value),
    TextDecoder,
    TextEncoder,
    Intl.DateTimeFormat,
    getPrototypeOf(Int8Array),
  ];
  const examples = [/(?<a>.)/.exec("a"), getPrototypeOf(getPrototypeOf((function* () {})())), new Error()];
  const owners = [...globals.flatMap((owner) => [owner, owner?.prototype]), ...examples].filter(Boolean);
  const released = readdirSync("test/fixtures/releases", { recursive: true, encoding: "utf8" }).filter((path) =>
    path.endsWith(".js"),
  );
  const texts = [
    "done value cause fatal ignoreBOM stream read written timeZone timeZoneName useGrouping",
    readFileSync(createRequire(import.meta.url).resolve("astring"), "utf8"),
    // The identity of a user's aggregate is a digest of its syntax, names and all.
    readFileSync("src/catalyst/parser/syntax.ts", "utf8").replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, ""),
  ];
  const inModules = released.flatMap((path) =>
    nodesOf(readFileSync(`test/fixtures/releases/${path}`, "utf8")).flatMap((node) => keyOf(node) ?? []),
  );
  return [...owners.flatMap((owner) => Object.getOwnPropertyNames(owner)), ...texts.flatMap(wordsIn), ...inModules];
}

/** The names that may be shortened, the commonest first. */
function internalNames(modules: Modules): string[] {
  const listed = new Set(wordsIn(INTERNAL));
  const counts = new Map<string, number>();
  const kept = new Set(foreignNames());
  /** In the runtime only members of classes are shortened, as a module's plan holds plain objects. */
  const [inRuntime, members] = [new Set<string>(), new Set<string>()];
  for (const [path, code] of modules) {
    for (const node of nodesOf(code)) {
      // A name in quotes would keep its long form, and no longer match. A namespace has the names of exports.
      const quoted = node.type === "Literal" ? String(node.value) : undefined;
      if (quoted !== undefined && listed.has(quoted))
        throw new Error(`The internal name "${quoted}" is in quotes in ${path}.`);
      if (quoted !== undefined) kept.add(quoted);
      if (node.type === "ExportSpecifier" && node.exported.type === "Identifier") kept.add(node.exported.name);
      const key = keyOf(node);
      if (key === undefined) continue;
      // Standalone modules hold only the runtime, and have the least room.
      counts.set(
        key,
        (counts.get(key) ?? 0) +
          (/^runtime\/(groups|keys|aggregates\/buffers|tables|state|steps\/step)/.test(path) ? 10 : 1),
      );
      // Keys in capitals, and Arrow's arrays, are looked up by text.
      if (FACES_USERS.test(path) || !/^[a-z]\w\w/.test(key)) kept.add(key);
      if (path.startsWith("runtime/")) (/Definition$/.test(node.type) ? members : inRuntime).add(key);
      if (path.startsWith("runtime/") && node.type === "Property" && !node.shorthand) kept.add(key);
    }
  }
  const isInternal = (name: string): boolean =>
    listed.has(name) || (!kept.has(name) && (members.has(name) || !inRuntime.has(name)));
  return [...counts.keys()].filter(isInternal).sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0));
}

const LETTERS = "etnrsoiaculfhdpmgbywASETNROICLUFHDPMGBYWkxvjqzKXVJQZ";

export function withShortNames(modules: Modules): Modules {
  const names = internalNames(modules);
  const taken = new Set([...modules.values()].flatMap((code) => nodesOf(code).map(keyOf)));
  const short = [...new Set(LETTERS)].flatMap((second, _, all) => all.map((first) => first + second));
  const free = [...new Set([...LETTERS, ...short])].filter((name) => !taken.has(name));
  const mangleCache = Object.fromEntries(names.map((name, at) => [name, free[at]]));
  const mangleProps = new RegExp(`^(${names.join("|")})$`);
  return new Map(Array.from(modules, ([path, code]) => [path, transformSync(code, { mangleProps, mangleCache }).code]));
}
