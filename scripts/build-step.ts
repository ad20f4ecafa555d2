// Runs a step of the build only if it is out of date. Contents decide, since a checkout or a copy changes files' times.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export interface Step {
  readonly name: string;
  /** The files and folders that the step reads. */
  readonly inputs: readonly string[];
  /** The file or folder that it writes, which is deleted first. */
  readonly output: string;
  /** A folder within the output that the step does not write. */
  readonly ignored?: string;
  build(): Promise<void>;
}

function filesIn(path: string, ignored?: string): string[] {
  if (path === ignored || !existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).sort();
  return names.flatMap((name) => filesIn(join(path, name), ignored));
}

function digestOf(paths: readonly string[], ignored?: string): string {
  const hash = createHash("sha256");
  for (const file of paths.flatMap((path) => filesIn(path, ignored))) {
    const content = readFileSync(file);
    hash.update(`${file}\0${content.length}\0`).update(content);
  }
  return hash.digest("hex");
}

/** `stamps` is the folder that records the digests of each step's inputs and output, as its last run left them. */
export async function runStep(step: Step, stamps = "node_modules/.cache/build"): Promise<void> {
  const stamp = join(stamps, step.name);
  // Taken before the step runs, so that an edit made meanwhile is built the next time.
  const inputs = digestOf(step.inputs);
  const state = (): string => `${inputs} ${digestOf([step.output], step.ignored)}`;
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === state()) return;

  rmSync(step.output, { recursive: true, force: true });
  await step.build();
  mkdirSync(stamps, { recursive: true });
  writeFileSync(stamp, state());
}
