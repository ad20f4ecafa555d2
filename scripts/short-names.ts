// Bundlers keep the names of properties, so the build for them shortens those that never leave the package. That takes
// about 3% off a standalone module.
import type { BuildOptions, Plugin } from "esbuild";

/** None may be public, saved in a state, named by a module or by generated code, or a property of another library's. */
const INTERNAL = `
  execution scratch reset capacity thresholds functions reserve finish reclaim hashes misses keyWords shortcuts spec links gathered
  readWord evict admit inOrder expectedRows findAll expect arrowType readChunk fromJavaScript toJavaScript
  Writer Reader natural remaining written hashWord touchIndex guess touchRows listMisses addRows listUnused
  copyKeyColumn findRun looksSparse reviewTable prefilter firstGroups cachedBytes smallTable smallDictionary warmUpRows
  isSatisfied isDictionary settle sink words shared take cell chunk reader rowCount Interner
  `
  .trim()
  .split(/\s+/);

/** A name in quotes would keep its long form, and no longer match. */
const refusingQuotedNames: Plugin = {
  name: "refusing-quoted-names",
  setup: ({ onEnd }) =>
    onEnd(({ outputFiles = [] }) => {
      const quoted = new RegExp(`"(${INTERNAL.join("|")})"`);
      const found = outputFiles.flatMap(({ path, text }) => quoted.exec(text)?.[0].concat(` in ${path}`) ?? []);
      return { errors: found.map((place) => ({ text: `The internal name ${place} is in quotes.` })) };
    }),
};

const LETTERS = "etnrsoiaculfhdpmgbywASETNROICLUFHDPMGBYWkxvjqzKXVJQZ";
const shortName = (at: number): string => LETTERS[at] ?? `$${LETTERS[at - LETTERS.length]}`;

export const withShortNames = (options: BuildOptions): BuildOptions & { write: false } => ({
  ...options,
  write: false,
  mangleProps: new RegExp(`^(${INTERNAL.join("|")})$`),
  mangleCache: Object.fromEntries(INTERNAL.map((name, at) => [name, shortName(at)])),
  plugins: [...(options.plugins ?? []), refusingQuotedNames],
});
