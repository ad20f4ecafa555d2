// From flags to the options of a plan.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { QueryOptions } from "../api/options.js";
import { loadAggregates } from "../node/load-aggregates.js";
import { quoted } from "../runtime/errors.js";
import { invalidUsage } from "./failure.js";
import type { PlanFlags } from "./flags.js";

export function assignment(flag: string, text: string, example: string): [name: string, value: string] {
  const at = text.indexOf("=");
  if (at < 1) throw invalidUsage(`${flag} ${quoted(text)} lacks a name. Write it as in ${flag} ${example}.`);
  return [text.slice(0, at).trim(), text.slice(at + 1)];
}

/** Numbers, true, false and null are read as JSON spells them, so 007 is text. So is anything in single quotes. */
function parameterValue(text: string): unknown {
  if (/^-?(0|[1-9]\d*)$/.test(text)) return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
  if (/^(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false|null)$/.test(text)) return JSON.parse(text);
  return /^'.*'$/s.test(text) ? text.slice(1, -1) : text;
}

function parameter(text: string): [string | number, unknown] {
  const [name, value] = assignment("--param", text, "least=50");
  return [/^\d+$/.test(name) ? Number(name) - 1 : name, parameterValue(value)];
}

export const aggregateModules = ({ aggregates = [] }: PlanFlags): string[] =>
  aggregates.map((path) => pathToFileURL(resolve(path)).href);

export async function queryOptions(flags: PlanFlags): Promise<QueryOptions> {
  const { engine, ansi, timeZone, bigint, strict, memoryLimit, param = [] } = flags;
  const aggregates = await loadAggregates(aggregateModules(flags));
  return {
    engine,
    ansi,
    timeZone,
    bigint,
    strict,
    memoryLimit,
    aggregates,
    params: Object.fromEntries(param.map(parameter)),
  };
}
