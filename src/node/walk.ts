// The paths that a pattern matches.
import { type Dirent, lstatSync, readdirSync, realpathSync, statSync } from "node:fs";
import { sep } from "node:path";
import type picomatch from "picomatch";
import { fileFailure, systemCode } from "./file-failure.js";

const MOST_ALTERNATIVES = 10_000;

/**
 * Whether a name starts with ".", or with "_" and is not key=value. Spark and Hadoop keep markers, checksums and
 * unfinished work under such names.
 */
export const isMarker = (name: string): boolean => /^\.|^_[^=]*$/.test(name);

const isMissing = (cause: unknown): boolean => ["ENOENT", "ENOTDIR", "ELOOP"].includes(systemCode(cause) ?? "");

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder || ".", { withFileTypes: true });
  } catch (cause) {
    if (isMissing(cause)) return [];
    throw fileFailure("read", folder, cause);
  }
}

/** Follows links. Undefined for one that leads nowhere. */
export function statsOf(path: string, stat = statSync): ReturnType<typeof statSync> {
  try {
    return stat(path);
  } catch (cause) {
    if (isMissing(cause)) return undefined;
    throw fileFailure("read", path, cause);
  }
}

/** Writes out the braces that hold a slash, since the rest is matched one name at a time. */
function alternativesOf(pattern: string): string[] {
  const patterns = [pattern];
  for (let at = 0; at < patterns.length && patterns.length < MOST_ALTERNATIVES; ) {
    const [, before, choices, after] = /^(.*?)\{([^{}]*\/[^{}]*)\}(.*)$/s.exec(patterns[at]) ?? [];
    if (choices === undefined) at++;
    else patterns.splice(at, 1, ...choices.split(",").map((choice) => before + choice + after));
  }
  return patterns;
}

/** A wildcard matches no leading `_` or `.`: the pattern must spell that. */
function matcher(part: string, glob: typeof picomatch): (name: string) => boolean {
  const matches = glob(part.replace(/[()]/g, "\\$&"), { dot: true, nonegate: true });
  const spelt = Array.from(part.matchAll(/(?:^|^\{|^\{[^}]*?,|^\[)([_.])/g), ([, first]) => first);
  return (name) => name === part || (matches(name) && (!isMarker(name) || spelt.includes(name[0])));
}

/**
 * Files, folders and broken links. `folder` is empty, or ends in a slash. `outer` has the folders that `**` is inside.
 */
function* walk(
  folder: string,
  parts: readonly string[],
  glob: typeof picomatch,
  outer: readonly string[],
): Generator<string> {
  const [part, ...rest] = parts;
  const below = (name: string): Iterable<string> =>
    rest.length > 0
      ? walk(`${folder}${name}/`, rest, glob, [])
      : statsOf(folder + name, lstatSync)
        ? [folder + name]
        : [];
  if (!/[*?[{]/.test(part)) return yield* below(part);
  const matches = part === "**" ? (name: string) => !isMarker(name) : matcher(part, glob);
  const entries = entriesOf(folder).filter(({ name }) => matches(name));
  if (part === "**") {
    const real = entries.length > 0 ? realpathSync(folder || ".") : "";
    if (outer.includes(real)) return;
    yield* walk(folder, rest.length > 0 ? rest : ["*"], glob, []);
    for (const entry of entries)
      if (!entry.isFile()) yield* walk(`${folder}${entry.name}/`, parts, glob, [...outer, real]);
  }
  for (const entry of entries) {
    if (entry.isSymbolicLink() && !statsOf(folder + entry.name)) yield folder + entry.name;
    else if (part !== "**") yield* below(entry.name);
  }
}

export async function matchesOf(pattern: string): Promise<string[]> {
  const glob = (await import("picomatch")).default;
  const portable = pattern.replaceAll(sep, "/").replace(/^(\.\/)+|(?<=.)\/+$/g, "");
  return alternativesOf(portable).flatMap((one) => [...walk("", one.split("/"), glob, [])]);
}
