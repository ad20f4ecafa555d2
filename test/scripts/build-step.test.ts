import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { runStep } from "../../scripts/build-step.js";

/** A step that has run once. `builds` runs it again, and says whether it did any work. */
async function builtProject() {
  const folder = mkdtempSync(join(tmpdir(), "sinter-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const at = (path) => join(folder, path);
  mkdirSync(at("in"));
  writeFileSync(at("in/a"), "1");

  async function builds(meanwhile = () => {}) {
    let hasBuilt = false;
    async function build() {
      hasBuilt = true;
      mkdirSync(at("out"));
      writeFileSync(at("out/a"), "built");
      meanwhile();
    }
    await runStep(
      { name: "step", inputs: [at("in")], output: at("out"), ignored: at("out/cache"), build },
      at("stamps"),
    );
    return hasBuilt;
  }
  expect(await builds()).toBe(true);
  return { at, builds };
}

test.each([
  ["an input's time changes", false, (at) => utimesSync(at("in/a"), 1, 1)],
  ["the ignored path changes", false, (at) => writeFileSync(at("out/cache"), "")],
  ["an input changes", true, (at) => writeFileSync(at("in/a"), "2")],
  ["an input is renamed", true, (at) => renameSync(at("in/a"), at("in/b"))],
  ["an output is deleted", true, (at) => rmSync(at("out/a"))],
])("when %s, the step is out of date: %s", async (_, isStale, change) => {
  const { at, builds } = await builtProject();
  change(at);
  expect([await builds(), await builds()]).toEqual([isStale, false]);
});

test("a step leaves nothing of its earlier output", async () => {
  const { at, builds } = await builtProject();
  writeFileSync(at("out/old"), "");
  await builds();
  expect(readdirSync(at("out"))).toEqual(["a"]);
});

test("a step runs again after a failure, or an edit while it ran", async () => {
  const { at, builds } = await builtProject();
  writeFileSync(at("in/a"), "2");
  await expect(builds(() => JSON.parse("{"))).rejects.toThrow();
  expect(await builds(() => writeFileSync(at("in/a"), "3"))).toBe(true);
  expect(await builds()).toBe(true);
});
