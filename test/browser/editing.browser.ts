import { afterAll, expect, test } from "vitest";
import { EXAMPLE_AGGREGATE } from "../../playground/page/examples.js";
import { launchChromium } from "./chromium.js";
import { chooseFile, currentRows, editor, exportedSite, host, openTab, run, settle } from "./page.js";

const site = exportedSite();
const browser = await launchChromium();
afterAll(() => browser.close());

async function open(address) {
  const page = await openTab(browser, { permissions: ["clipboard-read", "clipboard-write"] });
  await page.goto(address ?? (await host(site)));
  await settle(page);
  return page;
}

const typed = async (page) => (await page.locator("#query .cm-line").allTextContents()).join("\n");

/** Types, and waits until the list offers this and takes keys: CodeMirror ignores them for its first 75 ms. */
async function typeUntilOffered(page, text, label) {
  await editor(page).pressSequentially(text);
  await page.locator(".cm-completionLabel").getByText(label, { exact: true }).waitFor();
  await page.waitForTimeout(300);
}

test("Enter starts a new line even while completions are offered", async () => {
  const page = await open();
  await editor(page).fill("");
  await typeUntilOffered(page, "SELECT count(*) AS re", "region");
  await page.keyboard.press("Enter");
  await editor(page).pressSequentially("FROM sales");
  expect(await typed(page)).toMatch(/^SELECT count\(\*\) AS re\n *FROM sales$/);
});

test.each([
  ["regr_inte", "regr_intercept"],
  ["weighted_m", "weighted_mean"],
])("%s is completed to the function %s, once that is chosen", async (start, name) => {
  const page = await open();
  await editor(page).fill("");
  await typeUntilOffered(page, `SELECT ${start}`, name);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  expect(await typed(page)).toBe(`SELECT ${name}`);
});

test("a reload keeps the data, the query and the aggregates, and a copied link shares them", async () => {
  const page = await open();
  await page.getByLabel("Example").selectOption({ label: "A power law" });
  await editor(page, "Custom aggregate").fill(EXAMPLE_AGGREGATE.replace("x * w", "2 * x * w"));
  await run(page, "SELECT '<b>é + #&=%20</b>', weighted_mean(3, 1)\nFROM requests");
  const expected = [["<b>é + #&=%20</b>", "6.0"]];
  await page.reload();
  await settle(page);
  expect(await currentRows(page)).toEqual(expected);

  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByText("Copied.").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(await currentRows(await open(link))).toEqual(expected);

  await page.goto(link.replace(/#.*/, "#data=sales&query=SELECT+7"));
  await expect.poll(() => currentRows(page)).toEqual([["7"]]);
});

test("after a reload, a query on a file waits for the file", async () => {
  const page = await open();
  await chooseFile(page, "a.csv", "x\n1\n2\n");
  await run(page, "SELECT sum(x) FROM t");
  await page.reload();
  await page.getByText("This query is for a file").waitFor();
  await chooseFile(page, "a.csv", "x\n1\n2\n");
  await settle(page);
  expect(await currentRows(page)).toEqual([["3"]]);
});
