import { type ChildProcessByStdio, execFileSync, spawn } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { type Answer, type Question, type Table, tableQuery } from "./cases.js";

const SPARK_VERSION = "4.3.0";

/** A Python that has pyspark. The first call without SINTER_SPARK_PYTHON installs one in the user's cache folder. */
function sparkPython(): string {
  if (process.env.SINTER_SPARK_PYTHON) return process.env.SINTER_SPARK_PYTHON;
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "sinter", `pyspark-${SPARK_VERSION}`);
  const python = join(folder, "bin", "python");
  const finished = join(folder, "installed");
  if (!existsSync(finished)) {
    console.error(`Installing pyspark ${SPARK_VERSION} in ${folder}`);
    execFileSync("python3", ["-m", "venv", folder], { stdio: "inherit" });
    execFileSync(python, ["-m", "pip", "install", "--quiet", `pyspark==${SPARK_VERSION}`], { stdio: "inherit" });
    writeFileSync(finished, "");
  }
  return python;
}

/** A local Spark, behind driver.py. Ask one question at a time. */
export class Spark {
  private readonly driver: ChildProcessByStdio<Writable, Readable, Readable>;
  private readonly lines: AsyncIterator<string>;
  private log = "";
  private readonly defined = new Map<string, Table>();

  constructor() {
    this.driver = spawn(sparkPython(), [fileURLToPath(new URL("driver.py", import.meta.url))]);
    const note = (text: unknown): void => {
      this.log = `${this.log}${text}`.slice(-4000);
    };
    this.driver.on("error", note);
    this.driver.stdin.on("error", note);
    this.driver.stderr.on("data", note);
    this.lines = createInterface({ input: this.driver.stdout })[Symbol.asyncIterator]();
  }

  async ask(tables: readonly Table[], { sql, ansi, timeZone }: Question): Promise<Answer> {
    for (const table of tables) {
      if (table === this.defined.get(table.table)) continue;
      const answer = await this.send({ sql: tableQuery(table), ansi: true, view: table.table });
      if ("error" in answer) throw new Error(`Spark refused a table: ${answer.message}`);
      this.defined.set(table.table, table);
    }
    return this.send({ sql, ansi, timeZone });
  }

  /** The driver stops at the end of its input. */
  stop(): void {
    this.driver.stdin.end();
  }

  private async send(request: Question & { readonly view?: string }): Promise<Answer> {
    this.driver.stdin.write(`${JSON.stringify(request)}\n`);
    const line = await this.lines.next();
    if (line.done) throw new Error(`Spark stopped. It needs Java 17 or later, and Python 3.11 or later.\n${this.log}`);
    return JSON.parse(line.value) as Answer;
  }
}
