import { withinStack } from "../catalyst/limits.js";
import { generateDeclarations } from "../codegen/module/declarations.js";
import { generateModule } from "../codegen/module/module.js";
import { type Compilation, compileRequest, parse } from "./compilation.js";
import { identityOf } from "./identity.js";
import { type SqlOptions, withRequest } from "./sql.js";

export interface StandaloneModule {
  /** An ES module that imports only `sinter/runtime/v3`, and exports `run`, `runAsync`, `stream` and `createState`. */
  readonly code: string;
  /** Its .d.ts. */
  readonly types: string;
}

export function moduleOf(compilation: Compilation): StandaloneModule {
  const {
    physical,
    settings: { bigint, decimals, memoryLimit },
  } = compilation;
  const code = withinStack(() => generateModule(physical, identityOf(compilation), { bigint, decimals, memoryLimit }));
  return { code, types: generateDeclarations(physical, { bigint, decimals }) };
}

/** Compiles a query ahead of time, for hosts that forbid `new Function` or cannot spare the compiler's size. */
export const compileModule = (query: string, options: SqlOptions = {}): StandaloneModule =>
  moduleOf(withRequest(parse(query, options), options, compileRequest));
