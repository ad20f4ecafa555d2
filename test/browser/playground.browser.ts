import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { EXAMPLE_AGGREGATE, EXAMPLES } from "../../playground/page/examples.js";
import { launchChromium } from "./chromium.js";
import { chooseFile, currentRows, DIST, editor, exportedSite, host, openTab, run, settle } from "./page.js";

const site = exportedSite();
const browser = await launchChromium();
afterAll(() => browser.close());

async function open(options = {}) {
  const page = await openTab(browser, options);
  await page.goto(await host(site));
  await page.waitForSelector("#chart svg");
  return page;
}

const underlined = async (page, id) => (await page.locator(`#${id} .cm-lintRange-error`).allTextContents()).join("");
const ENDLESS = "SELECT sum(sin(id)) FROM range(1000000000000000)";

test("the command serves a page that shows every view, and then needs no network", async () => {
  const command = spawn(process.execPath, [join(DIST, "cli.js"), "playground", "--port", "0"]);
  onTestFinished(() => void command.kill());
  const address = String(await once(command.stdout, "data")).trim();
  const page = await openTab(browser);
  const requested = [];
  page.context().on("request", (request) => request.url().startsWith("blob:") || requested.push(request.url()));
  await page.goto(address);
  command.kill();
  await settle(page);

  // The slopes that the data was made with.
  const slopes = (await currentRows(page)).map(([region, slope]) => `${region} ${Number(slope).toFixed(1)}`);
  expect(slopes).toEqual(["north 4.2", "south 2.6", "east 1.1", "west -0.4"]);
  expect(await page.textContent("#timing")).toMatch(/Compiled.*\d ms.*Interpreted.*\d ms/);
  await page.getByRole("tab", { name: "Plans" }).click();
  const stages = await page.getByRole("tabpanel").getByRole("heading").allTextContents();
  expect(stages).toEqual(expect.arrayContaining(["Parsed plan", "Analyzed plan", "Optimized plan", "Physical plan"]));
  await page.getByRole("tab", { name: "Rules" }).click();
  expect(await page.getByRole("tabpanel").locator(".added").count()).toBeGreaterThan(0);
  await page.getByRole("tab", { name: "Generated code" }).click();
  expect(await page.getByRole("tabpanel").locator(".tok-keyword").allTextContents()).toContain("for");

  // This costs the worker its life, and the next must start without the server.
  await editor(page).fill(ENDLESS);
  await page.getByRole("button", { name: "Stop" }).click();
  for (const { title } of EXAMPLES.slice(1)) {
    await page.getByLabel("Example").selectOption({ label: title });
    await settle(page);
    expect(await currentRows(page), title).not.toEqual([]);
  }
  expect(requested.sort()).toEqual([address, `${address}playground.css`, `${address}playground.js`]);
});

test("the site carries the licences of what it bundles", () => {
  const text = String(site.get("licenses.txt"));
  for (const name of ["sinter", "@codemirror/view", "@observablehq/plot", "d3-scale", "acorn", "@uwdata/flechette"])
    expect(text).toMatch(new RegExp(`^${name} \\d`, "m"));
});

test("a chart holds the query's points, with each line through them", async () => {
  const page = await open();
  await chooseFile(page, "lines.csv", "g,x,y\na,1,2\na,2,4\na,3,8\nb,1,8\nb,3,2\nb,9,99\n");
  await run(page, "SELECT g, regr_slope(log2(y), x) FROM t WHERE x < 9 GROUP BY g ORDER BY g");
  expect(await page.locator(".legend li").allTextContents()).toEqual(["a", "b"]);
  const points = await page.$$eval("#chart circle", (dots) =>
    dots.map(({ cx, cy }) => [cx.baseVal.value, cy.baseVal.value]),
  );
  const ends = await page.$$eval("#chart [aria-label=line] path", (paths) =>
    paths.flatMap((path) => path.getAttribute("d").slice(1).split(/[L,]/).map(Number)),
  );
  expect(points).toHaveLength(5);
  expect(ends).toEqual([0, 2, 3, 4].flatMap((at) => points[at].map((value) => expect.closeTo(value, 1))));
  await run(page, "SELECT avg(x) FROM t");
  expect(await page.locator("#chart svg").count()).toBe(0);
});

test("an endless query freezes nothing, and no earlier answer passes for its own", async () => {
  const page = await open();
  const startEndless = async () => {
    await editor(page).fill(ENDLESS);
    expect(await currentRows(page)).toEqual([]);
    await page.waitForSelector("#stages:not([inert])", { state: "attached" });
    expect(await page.$$eval("[inert]", (parts) => parts.map(({ id }) => id))).toEqual(["timing", "rows", "chart"]);
  };
  await startEndless();
  await run(page, "SELECT count(*) FROM sales");
  expect(await currentRows(page)).toEqual([["500000"]]);

  await startEndless();
  await page.getByRole("button", { name: "Stop" }).click();
  expect(await page.getByRole("status").textContent()).toMatch(/^Stopped/);
  await expect.poll(() => page.workers().length).toBe(0);

  await editor(page).fill("SELECT 1");
  await editor(page).pressSequentially("2345", { delay: 160 });
  await settle(page);
  expect(await currentRows(page)).toEqual([["12345"]]);
});

test("errors in the query are underlined", async () => {
  const page = await open();
  for (const [query, fragment, code] of [
    ["SELECT '😀',\n  avg(spnd) FROM sales", "spnd", "UNRESOLVED_COLUMN"],
    ["SELECT 1 FROM sales WHERE ", "WHERE", "PARSE_SYNTAX_ERROR"],
    ["SELECT sum(spend / (week - 52)) FROM sales", "spend / (week - 52)", "DIVIDE_BY_ZERO"],
  ]) {
    await run(page, query, "failed");
    expect(await underlined(page, "query")).toBe(fragment);
    expect(await page.textContent("#query-problem")).toContain(code);
    expect(await currentRows(page)).toEqual([]);
  }
  await run(page, "SELECT 1");
  expect([await underlined(page, "query"), await page.textContent("#query-problem")]).toEqual(["", ""]);
});

test("a custom aggregate follows its editor, and its errors are underlined there", async () => {
  const page = await open();
  await run(page, "SELECT weighted_mean(x, w) FROM VALUES (1, 1), (5, 3) AS v(x, w)");
  expect(await currentRows(page)).toEqual([["4.0"]]);
  const change = (from, to) => editor(page, "Custom aggregate").fill(EXAMPLE_AGGREGATE.replace(from, to));
  await change("x * w", "x * x * w");
  await settle(page);
  expect(await currentRows(page)).toEqual([["19.0"]]);
  for (const [from, to, fragment] of [
    ["x * w", "x * missing", "missing"],
    ["a.weight + b.weight", "a.weight + * 2", "*"],
    ["sum: 0", "sum: start()", "start()"],
  ]) {
    await change(from, to);
    await settle(page, "failed");
    expect([await underlined(page, "aggregates"), await underlined(page, "query")]).toEqual([fragment, ""]);
    const { y, height } = await page.locator("#aggregates-problem").boundingBox();
    expect(y + height).toBeLessThan(page.viewportSize().height);
  }
});

test("a warning is shown with the result", async () => {
  const page = await open();
  await run(page, 'SELECT count("region") FROM sales');
  expect(await page.textContent("#rows")).toContain("STRING_NAMES_COLUMN");
});

test("a dropped file's text stays text", async () => {
  const page = await open();
  const [name, column, cell] = ["<img src=x>.csv", "<b>g`</b>", "<img src=y onerror=document.title=1>"];
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, `${column},<u>x</u>,y\n${cell},1,2\n${cell},2,4\n`],
  );
  await editor(page).dispatchEvent("drop", { dataTransfer });
  await settle(page);
  expect(await page.textContent("#table")).toBe(`t has 2 rows from ${name}`);
  expect(await page.textContent("#rows th span")).toBe(column);
  await run(page, "SELECT `<b>g``</b>`, regr_slope(y, `<u>x</u>`) FROM t GROUP BY 1");
  expect(await currentRows(page)).toEqual([[cell, "2.0"]]);
  expect(await page.textContent(".legend")).toBe(cell);
  expect(await page.textContent("#chart svg")).toContain("<u>x</u>");
  await run(page, "SELECT CAST(`<b>g``</b>` AS int) FROM t", "failed");
  expect(await page.textContent("#query-problem")).toContain(cell);
  expect(await page.locator("main :is(img, b, u)").count()).toBe(0);
});

test("Arrow and Parquet files are read, and a doubtful file asks for an option", async () => {
  const page = await open();
  const arrow = tableFromArrays({ n: BigInt64Array.of(2n ** 60n + 1n), nested: [{ a: 1 }] });
  await chooseFile(page, "wide.arrow", tableToIPC(arrow, { format: "file" }));
  await settle(page);
  expect(await currentRows(page)).toEqual([["1152921504606846977"]]);

  await chooseFile(page, "table.parquet", readFileSync("test/io/fixtures/row-groups.parquet"));
  await run(page, "SELECT count(*) FROM t");
  expect(await currentRows(page)).toEqual([["8000"]]);

  await chooseFile(page, "days.csv", "day,n\n01/02/2024,1\n");
  await settle(page, "failed");
  expect(await page.textContent("#query-problem")).toMatch(/dateOrder.*days\.csv/);
  await page.getByLabel("Read options").fill('{"dateOrder": "dmy"}');
  await page.keyboard.press("Enter");
  await settle(page);
  expect(await currentRows(page)).toEqual([["2024-02-01", "1"]]);
});

test("Tab visits every control and leaves both editors, and arrows move between tabs", async () => {
  const page = await open();
  await settle(page);
  const press = async (key, role, name) => {
    await page.keyboard.press(key);
    expect(await page.getByRole(role, { name }).and(page.locator(":focus")).count(), `${key} to ${name}`).toBe(1);
  };
  await press("Tab", "link", "Licences");
  await press("Tab", "combobox", "Example");
  await press("Tab", "button", "Open a file");
  await press("Tab", "button", "Copy link");
  await press("Tab", "textbox", "SQL query");
  await press("Tab", "textbox", "Custom aggregate");
  await press("Shift+Tab", "textbox", "SQL query");
  await press("Tab", "textbox", "Custom aggregate");
  await press("Tab", "button", "Run again");
  await press("Tab", "tab", "Result");
  await press("ArrowLeft", "tab", "Generated code");
  await press("Home", "tab", "Result");
  await press("ArrowRight", "tab", "Plans");
  expect(await page.getByRole("tab", { selected: true }).textContent()).toBe("Plans");
  await press("Tab", "tabpanel", "Plans");
});

test("a narrow window never scrolls sideways, and the colours follow the system", async () => {
  const page = await open({ viewport: { width: 320, height: 640 } });
  for (const tab of await page.getByRole("tab").all()) {
    await tab.click();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  }
  const brightness = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    const { color, backgroundColor } = await page.$eval("body", (body) => ({ ...getComputedStyle(body) }));
    return [color, backgroundColor].map((rgb) => (Number(rgb.match(/\d+/)[0]) > 128 ? "light" : "dark")).join(" on ");
  };
  expect([await brightness("light"), await brightness("dark")]).toEqual(["dark on light", "light on dark"]);
});

test("the playground interprets where its host forbids compiling", async () => {
  const page = await openTab(browser);
  const strict = String(site.get("index.html")).replace(" 'unsafe-eval'", "");
  await page.goto(await host([...site, ["index.html", strict]]));
  await settle(page);
  expect(await currentRows(page)).toHaveLength(4);
  expect(await page.textContent("#timing")).toContain("this host forbids compiling");
});
