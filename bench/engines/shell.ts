import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Contender } from "../harness/race.js";
import { type Printed, printedCells } from "./processes.js";

const quote = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/**
 * Starts Node from a waiting POSIX shell. Forking this large process instead would add milliseconds to both sides of a
 * ratio of start-up times, and so flatter the slower.
 */
export function shellContender(args: readonly string[]): Contender<Printed> {
  const shell = spawn("sh", { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(shell.stdout)[Symbol.asyncIterator]();
  const command = [process.execPath, ...args].map(quote).join(" ");
  return {
    async run() {
      shell.stdin.write(`${command} </dev/null; printf '\\nstatus %s\\n' $?\n`);
      let stdout = "";
      for (let line = await lines.next(); line.value !== "status 0"; line = await lines.next()) {
        if (line.done || line.value.startsWith("status ")) throw new Error(`${command} failed.`);
        stdout += line.value;
      }
      return { stdout, stderr: "" };
    },
    answer: printedCells,
    close: () => void shell.stdin.end(),
  };
}
