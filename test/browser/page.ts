// Opens the built playground as a user would: written by the command, then served on loopback.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { serveSite } from "../../src/cli/playground.js";

export const DIST = "dist";

export function exportedSite() {
  const folder = mkdtempSync(join(tmpdir(), "sinter-"));
  try {
    execFileSync(process.execPath, [join(DIST, "cli.js"), "playground", "--out", folder], { stdio: "pipe" });
    return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Serves the files for one test, under a path that only relative URLs will follow. Gives the page's address. */
export async function host(files) {
  const server = await serveSite(new Map([...files].map(([name, content]) => [`a/b/${name}`, content])), 0);
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/a/b/index.html`;
}

/** A tab for one test, which fails if the page throws or logs an error. */
export async function openTab(browser, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  return page;
}

/** Waits for the job to end, and checks how it did. */
export async function settle(page, expected = "done") {
  const body = await page.waitForSelector("body[data-state=done], body[data-state=failed]", { timeout: 90_000 });
  const problems = await page.locator(".problem").allTextContents();
  expect(await body.getAttribute("data-state"), problems.join("")).toBe(expected);
}

export const editor = (page, name = "SQL query") => page.getByRole("textbox", { name });

export async function run(page, query, expected = "done") {
  await editor(page).fill(query);
  await settle(page, expected);
}

/** The cells that are shown as current. */
export const currentRows = (page) =>
  page.$$eval("#rows:not([inert]) tbody tr", (rows) =>
    rows.map((row) => [...row.cells].map((cell) => cell.textContent)),
  );

export async function chooseFile(page, name, content) {
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Open a file" }).press("Enter");
  await (await chooser).setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}
