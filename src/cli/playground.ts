// `sinter playground`: serves the built site on loopback, or copies it to a folder.
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { fileFailure, systemCode } from "../node/file-failure.js";
import { printable, SinterError } from "../runtime/errors.js";

const HOST = "127.0.0.1";
const DEFAULT_PORT = 7468;
/** In the page's head. It tells an earlier copy from someone's own site. */
const SIGNATURE = '<meta name="generator" content="sinter playground">';

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
};

/** Contents by file name. Requests are looked up here, and never reach the file system. */
export type Site = ReadonlyMap<string, Uint8Array>;

/** The path is the same from src/cli and from dist/cli. */
function builtSite(): Site {
  const folder = fileURLToPath(new URL("../../dist/playground/", import.meta.url));
  if (!existsSync(join(folder, "playground.js")))
    throw new SinterError("PLAYGROUND_NOT_BUILT", "The playground is not built. Run npm run build.");
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

function respond(site: Site, { method, url = "", headers }: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, body: string | Uint8Array, type = "text/plain"): void => {
    response.writeHead(status, {
      "Content-Type": `${type}; charset=utf-8`,
      "Cache-Control": "no-cache",
      "Content-Security-Policy": "frame-ancestors 'none'",
      "X-Content-Type-Options": "nosniff",
      Allow: "GET, HEAD",
    });
    response.end(body);
  };
  const name = url.split("?")[0].slice(1) || "index.html";
  const content = site.get(name);
  // Any other host name is that of a foreign site, whose DNS has been pointed at this machine.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? "")) send(403, `Open this page at ${HOST}.\n`);
  else if (method !== "GET" && method !== "HEAD") send(405, "Only GET and HEAD are allowed.\n");
  else if (!content) send(404, "There is no such page.\n");
  else send(200, content, MEDIA_TYPES[extname(name)]);
}

/** Port 0 takes any free one. */
export async function serveSite(site: Site, port: number): Promise<Server> {
  if (!Number.isInteger(port) || port < 0 || port > 65_535)
    throw new SinterError("INVALID_OPTION", "--port takes a whole number from 0 to 65535.");
  const server = createServer((request, response) => respond(site, request, response));
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (cause) {
    const isBusy = systemCode(cause) === "EADDRINUSE";
    throw new SinterError(
      isBusy ? "PORT_IN_USE" : "CANNOT_LISTEN",
      `Port ${port} ${isBusy ? "is in use" : `cannot be opened (${systemCode(cause)})`}. ` +
        "Choose another with --port, or any free one with --port 0.",
      { cause },
    );
  }
  return server;
}

/** Replaces an earlier copy, but no other file. */
export function copySite(site: Site, folder: string): void {
  if (folder === "") throw new SinterError("INVALID_OPTION", "--out takes the name of a folder.");
  const page = join(folder, "index.html");
  const taken = [...site.keys()].map((name) => join(folder, name)).find(existsSync);
  try {
    if (taken !== undefined && !(existsSync(page) && readFileSync(page, "utf8").includes(SIGNATURE))) {
      const reason = "The playground would replace a file that is not its own. Choose an empty folder.";
      throw new SinterError("PATH_ALREADY_EXISTS", reason, { file: taken });
    }
    mkdirSync(folder, { recursive: true });
    for (const [name, content] of site) writeFileSync(join(folder, name), content);
  } catch (error) {
    throw error instanceof SinterError ? error : fileFailure("written", page, error);
  }
}

/** When serving, it resolves once the address is printed. The server then keeps the process alive. */
export async function runPlayground({
  port,
  out,
}: {
  readonly port?: number | undefined;
  readonly out?: string | undefined;
}): Promise<void> {
  if (out === undefined) {
    const server = await serveSite(builtSite(), port ?? DEFAULT_PORT);
    process.stdout.write(`http://${HOST}:${(server.address() as AddressInfo).port}/\n`);
    process.stderr.write("The playground is at this address. Press Ctrl+C to stop it.\n");
    return;
  }
  if (port !== undefined) throw new SinterError("INVALID_OPTION", "Give either --port or --out, not both.");
  copySite(builtSite(), out);
  process.stderr.write(`Wrote the playground to ${printable(out)}. Any static host can serve it.\n`);
}
