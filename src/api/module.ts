import { withinStack } from "../catalyst/limits.js";
import { generateDeclarations } from "../codegen/module/declarations.js";
import { generateModule } from "../codegen/module/module.js";
import type { PlanRequest } from "./compilation.js";
import { compileRequest, feeding, parse } from "./compilation.js";
import { identityOf } from "./identity.js";
import { type SqlOptions, withRequest } from "./sql.js";

export interface StandaloneModule {
  /** An ES module that imports only `sinter/runtime/v3`, and exports `run`, `runAsync`, `stream` and `createState`. */
  readonly code: string;
  /** Its .d.ts. */
  readonly types: string;
}

/** A module may run on any tables, so it knows no sizes. Its first table streams, and is the one that updates a state. */
export function moduleOf(request: PlanRequest): StandaloneModule {
  const fedTable = request.tables[0]?.name;
  const tables = request.tables.map(({ name, fields }) => ({ name, fields }));
  const compilation = compileRequest(feeding({ ...request, tables }, fedTable));
  const { physical } = compilation;
  const { bigint, decimals, memoryLimit } = request.settings;
  const settings = { bigint, decimals, memoryLimit, ...(tables.length > 1 && { fedTable }) };
  const code = withinStack(() => generateModule(physical, identityOf(compilation), settings));
  return {
    code,
    types: generateDeclarations(
      physical.fields,
      tables.map(({ name }) => name),
      { bigint, decimals },
    ),
  };
}

/** Compiles a query ahead of time, for hosts that forbid `new Function` or cannot spare the compiler's size. */
export const compileModule = (query: string, options: SqlOptions = {}): StandaloneModule =>
  withRequest(parse(query, options), options, moduleOf);
