import { readFileSync } from "node:fs";
import { parse } from "../api/compilation.js";
import type { Origin } from "../api/identity.js";
import { Plan } from "../api/plan.js";
import { tableUses } from "../catalyst/parser/table-uses.js";
import { fileFailure } from "../node/file-failure.js";
import { quoted, SinterError } from "../runtime/errors.js";
import { readHeader } from "../runtime/state/format.js";
import { damagedState } from "../runtime/state/values.js";
import { type Field, sameType, typeName } from "../runtime/types.js";
import type { OutputFlags, PlanFlags } from "./flags.js";
import { Destination } from "./output.js";
import { queryOptions } from "./settings.js";

/** Gives a state file's bytes to `use`, and its name to any failure. */
function withStateFile<Outcome>(file: string, use: (bytes: Uint8Array) => Outcome): Outcome {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(file);
  } catch (cause) {
    throw fileFailure("read", file, cause);
  }
  try {
    return use(bytes);
  } catch (cause) {
    throw cause instanceof SinterError ? new SinterError(cause.code, cause.reason, { file, cause }) : cause;
  }
}

function originOf(bytes: Uint8Array): Origin {
  const text = readHeader(bytes).origin;
  try {
    const origin: Origin = JSON.parse(text);
    if (
      origin.sql.trim() &&
      columnsOf(origin)
        .flat()
        .every(({ name, type }) => name.length >= 0 && typeName(type))
    )
      return origin;
  } catch {
    // Refused below, like a state without a query.
  }
  throw damagedState("they hold no SQL to plan again");
}

/** The columns of each of the query's tables. */
const columnsOf = ({ fields, bound = [null] }: Origin): (readonly Field[])[] => bound.map((own) => own ?? fields);

/** Types are detected file by file, so this is the usual way for states of one query to differ. */
function requireSameTypes(first: readonly Field[], other: readonly Field[]): void {
  for (const { name, type } of other) {
    const expected = first.find((field) => field.name.toLowerCase() === name.toLowerCase())?.type ?? type;
    if (sameType(type, expected)) continue;
    throw new SinterError(
      "STATE_PLAN_MISMATCH",
      `Column ${quoted(name)} was read as ${typeName(type)} for this state, but as ${typeName(expected)} for the first. ` +
        'Save them with one type, which --schema "t=column type" declares.',
    );
  }
}

/** Adds the spellings of `other` to `first`. A state from an older release has none, and merges with one that has. */
function withSpellings(first: readonly Field[], other: readonly Field[]): Field[] {
  return first.map((field) => {
    const { spelling } = other.find(({ name }) => name.toLowerCase() === field.name.toLowerCase()) ?? field;
    if (!field.spelling || !spelling) return { ...field, spelling: field.spelling ?? spelling };
    if (spelling.convention === field.spelling.convention)
      return { ...field, spelling: { ...field.spelling, isPlain: spelling.isPlain && field.spelling.isPlain } };
    const reason = `Column ${quoted(field.name)} is written in another way in this state's file than in the first's. Save them with its type declared.`;
    throw new SinterError("STATE_PLAN_MISMATCH", reason);
  });
}

export async function merge(paths: readonly string[], flags: PlanFlags & OutputFlags): Promise<void> {
  const output = new Destination(flags);
  const origin = withStateFile(paths[0], originOf);
  const columns = paths.reduce(
    (known, path) =>
      withStateFile(path, (bytes) => {
        const others = columnsOf(originOf(bytes));
        return known.map((fields, at) => withSpellings(fields, others[at] ?? []));
      }),
    columnsOf(origin),
  );
  const parsed = parse(origin.sql, { ...(await queryOptions(flags)), ansi: origin.ansi, timeZone: origin.timeZone });
  const tables = tableUses(parsed.query).map(({ table: { name } }, at) => ({
    name,
    fields: columns[at] ?? [],
    isFed: !origin.bound?.[at],
  }));
  const state = new Plan({ ...parsed, tables }).unboundState();
  if (tables.length === 1) state.bind(undefined);
  for (const path of paths) {
    withStateFile(path, (bytes) => {
      for (const [at, fields] of columnsOf(originOf(bytes)).entries()) requireSameTypes(columns[at] ?? [], fields);
      state.merge(bytes);
    });
  }
  await output.writeState(state);
}
