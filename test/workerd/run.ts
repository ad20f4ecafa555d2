// Reads every format and codec with the built package in workerd, which forbids eval and compiling WebAssembly.
// `workerd test` calls the worker's test handler, and opens no socket.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { EXPECTED_OUTCOMES, READ_EVERY_FORMAT } from "../io/every-format.js";

const WORKERD = "test/workerd/node_modules/.bin/workerd";

/** They differ in how much of node:zlib a worker is offered. */
const HOSTS = [
  { name: "without-node", date: "2024-01-01", flags: [] },
  { name: "early-node", date: "2024-09-23", flags: ["nodejs_compat"] },
  { name: "current", date: "2026-12-01", flags: [] },
];

const WORKER = `${READ_EVERY_FORMAT}
  import { compile } from "sinter";

  // Some workers may generate code only here, while they start.
  const plan = compile("SELECT k, sum(x) FROM t GROUP BY k ORDER BY k", { schemas: { t: "k string, x double" } });
  plan.run({ t: [{ k: "a", x: 1 }] });

  export default {
    async test() {
      const t = Array.from({ length: 5000 }, (_, row) => ({ k: "ab"[row % 2], x: row === 7 ? null : 2 }));
      if (String(plan.run({ t }).toText()) !== "a,5000.0,b,4998.0") throw new Error("The early plan went wrong");
      const emptyModule = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);
      if (await WebAssembly.compile(emptyModule).catch(() => false)) throw new Error("WebAssembly is allowed");
      const found = JSON.stringify(await outcomes(), null, 1);
      if (found !== ${JSON.stringify(JSON.stringify(EXPECTED_OUTCOMES, null, 1))}) throw new Error(found);
    },
  };`;

const services = HOSTS.map(
  ({ name, date, flags }) => `(name = "${name}", worker = (
    modules = [(name = "worker.js", esModule = embed "worker.js")],
    compatibilityDate = "${date}",
    compatibilityFlags = ${JSON.stringify(flags)}))`,
);
const CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (services = [${services.join(", ")}]);`;

for (const [path, command] of [
  ["dist/index.js", "npm run build"],
  [WORKERD, "npm ci --prefix test/workerd"],
]) {
  if (existsSync(path)) continue;
  console.error(`There is no ${path}. Run ${command}.`);
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), "sinter-workerd-"));
try {
  await build({
    stdin: { contents: WORKER, resolveDir: "." },
    conditions: ["workerd", "worker", "browser"],
    bundle: true,
    format: "esm",
    outfile: join(folder, "worker.js"),
    logLevel: "warning",
  });
  writeFileSync(join(folder, "config.capnp"), CONFIG);
  execFileSync(WORKERD, ["test", join(folder, "config.capnp")], { stdio: "inherit" });
  console.log(
    `${Object.keys(EXPECTED_OUTCOMES).length} files gave what they should in ${HOSTS.length} kinds of worker`,
  );
} finally {
  rmSync(folder, { recursive: true });
}
