import { printable, SinterError } from "../runtime/errors.js";
import type { Warning } from "../runtime/warnings.js";

const FAILED = 1;
const MISUSED = 2;

export const invalidUsage = (reason: string): SinterError => new SinterError("INVALID_USAGE", reason);

export const printableLines = (text: string): string => text.split("\n").map(printable).join("\n");

/** The library's remedies name its options, and know nothing of files. */
const REMEDIES: readonly (readonly [library: RegExp, command: string])[] = [
  [/Pass params as an object with the key '(\w+)'/, "Give it one with --param $1=VALUE"],
  [/Pass params as an array with at least (\d+) values/, "Give it one with --param $1=VALUE"],
  [/found '[./]'\.(?=\n.*\n.*\bFROM +[\w.]*\/)/i, "$& For a file, put its path in single quotes."],
];

/** Prints a failure without a stack trace, and gives the exit code. */
export function report(error: unknown): number {
  const { name, code, message, exitCode } = Object(error) as Partial<Error & { code: string; exitCode: number }>;
  // Commander has printed its own.
  if (String(code).startsWith("commander.")) return exitCode === 0 ? 0 : MISUSED;
  // An --aggregates module may bring another copy of the class.
  const coded = name === "SinterError" ? String(message) : `[UNEXPECTED_ERROR] ${message ?? String(error)}`;
  const text = REMEDIES.reduce((all, [library, command]) => all.replace(library, command), coded);
  process.stderr.write(`${printableLines(text)}\n`);
  return code === "INVALID_USAGE" || code === "INVALID_OPTION" ? MISUSED : FAILED;
}

export function printWarnings(warnings: readonly Warning[]): void {
  for (const { code, message, place } of warnings)
    process.stderr.write(`${printable(`Warning: [${code}] ${message}`)}\n${printable(`in ${place}`)}\n`);
}
