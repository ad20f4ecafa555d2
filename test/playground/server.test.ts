import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { request, type Server } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { copySite, runPlayground, serveSite } from "../../src/cli/playground.js";

const page = readFileSync("playground/index.html");
const site = new Map([
  ["index.html", page],
  ["playground.js", Buffer.from("first")],
]);

describe("the server", () => {
  let server: Server;
  beforeAll(async () => {
    server = await serveSite(site, 0);
  });
  afterAll(() => server.close());

  const ask = (path, options = {}) =>
    new Promise((resolve, reject) => {
      const target = { host: "127.0.0.1", port: server.address().port, path, agent: false, ...options };
      request(target, async (response) => {
        const body = Buffer.concat(await response.toArray()).toString();
        resolve({ status: response.statusCode, type: response.headers["content-type"], body });
      })
        .on("error", reject)
        .end();
    });

  test("listens on loopback only", () => expect(server.address().address).toBe("127.0.0.1"));

  test("serves each file with its type", async () => {
    expect(await ask("/")).toEqual({ status: 200, type: "text/html; charset=utf-8", body: page.toString() });
    expect(await ask("/playground.js?v=2")).toEqual({
      status: 200,
      type: "text/javascript; charset=utf-8",
      body: "first",
    });
    expect(await ask("/", { method: "HEAD" })).toMatchObject({ status: 200, body: "" });
  });

  test.each(["/missing", "/../package.json", "/%2e%2e/package.json", "/%", "//", "/constructor"])(
    "has nothing at %s",
    async (path) => expect((await ask(path)).status).toBe(404),
  );

  test("answers only to reading, and under its own name", async () => {
    expect((await ask("/", { method: "POST" })).status).toBe(405);
    expect((await ask("/", { headers: { host: "localhost.invalid" } })).status).toBe(403);
    expect((await ask("/", { headers: { host: "localhost:8080" } })).status).toBe(200);
  });

  test("names the way out of a busy port", async () => {
    await expect(serveSite(site, server.address().port)).rejects.toMatchObject({
      name: "SinterError",
      code: "PORT_IN_USE",
      reason: expect.stringContaining("--port 0"),
    });
  });

  test.each([-1, 65_536, 1.5, Number.NaN])("refuses the port %s", async (port) => {
    await expect(serveSite(site, port)).rejects.toMatchObject({ code: "INVALID_OPTION" });
  });
});

describe("a copy", () => {
  function scratch() {
    const folder = mkdtempSync(join(tmpdir(), "sinter-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    return folder;
  }
  const coded = (code) => expect.objectContaining({ name: "SinterError", code });

  test("makes its folder, and replaces an earlier copy", () => {
    const folder = join(scratch(), "new", "site");
    copySite(site, folder);
    copySite(new Map([...site, ["playground.js", Buffer.from("second")]]), folder);
    expect(readdirSync(folder).sort()).toEqual(["index.html", "playground.js"]);
    expect(readFileSync(join(folder, "playground.js"), "utf8")).toBe("second");
  });

  test("leaves someone's own page alone", () => {
    const folder = scratch();
    writeFileSync(join(folder, "index.html"), "mine");
    expect(() => copySite(site, folder)).toThrow(coded("PATH_ALREADY_EXISTS"));
    expect(readdirSync(folder)).toEqual(["index.html"]);
    expect(readFileSync(join(folder, "index.html"), "utf8")).toBe("mine");
  });

  test("needs a folder, and no port", async () => {
    const folder = scratch();
    writeFileSync(join(folder, "file"), "");
    expect(() => copySite(site, join(folder, "file"))).toThrow(coded("CANNOT_WRITE_FILE"));
    expect(() => copySite(site, "")).toThrow(coded("INVALID_OPTION"));
    await expect(runPlayground({ out: folder, port: 0 })).rejects.toEqual(coded("INVALID_OPTION"));
  });
});
