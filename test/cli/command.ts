import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll, expect } from "vitest";

export const CLI = resolve("dist/cli.js");

/** A folder outside the project that holds sales.csv, and ways to run the command there. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), "sinter-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  copyFileSync("examples/sales.csv", join(folder, "sales.csv"));

  const run = (args, input = "") =>
    spawnSync(process.execPath, [CLI, ...args], { cwd: folder, input, encoding: "utf8", maxBuffer: 1 << 28 });

  function sinter(...args) {
    const { status, stdout, stderr } = run(args);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return stdout;
  }

  return {
    folder,
    run,
    sinter,
    rows: (...args) => JSON.parse(sinter(...args, "--format", "json")),
    /** Standard error of a command that must fail with this exit code, print no result and show no stack. */
    failure(status, ...args) {
      const outcome = run(args);
      expect({ status: outcome.status, stdout: outcome.stdout }).toEqual({ status, stdout: "" });
      expect(outcome.stderr).not.toMatch(/\n\s+at /);
      return outcome.stderr;
    },
    write(name, content) {
      const path = join(folder, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content);
      return path;
    },
    read: (name) => readFileSync(join(folder, name), "utf8"),
  };
}

export const lines = (count, line) => `${Array.from({ length: count }, (_, at) => line(at)).join("\n")}\n`;
