import { extname } from "node:path";
import { OpenQuery } from "../api/open-query.js";
import { warningsOf } from "../runtime/warnings.js";
import { invalidUsage, printWarnings } from "./failure.js";
import type { QueryFlags } from "./flags.js";
import { openInput } from "./input.js";
import { print, save } from "./write.js";

interface CompileFlags extends QueryFlags {
  readonly output?: string;
  readonly bundle?: boolean;
}

function typesPath(path: string): string {
  if (![".js", ".mjs"].includes(extname(path))) throw invalidUsage("The module's name must end in .js or .mjs.");
  return path.replace(/\.(m?)js$/, ".d.$1ts");
}

export async function compile(sql: string | undefined, flags: CompileFlags): Promise<void> {
  const paths = flags.output === undefined ? undefined : { code: flags.output, types: typesPath(flags.output) };
  const { parsed, options } = await openInput(sql, flags, false);
  const { moduleOf } = await import("../api/module.js");
  const { compilation } = await new OpenQuery(parsed, options).plan();
  printWarnings(warningsOf(compilation.analyzed.findings, false));
  const module = moduleOf(compilation);
  const code = flags.bundle ? await (await import("../node/bundle.js")).bundleModule(module.code) : module.code;
  if (!paths) return print([code]);
  await save(paths.code, [code]);
  await save(paths.types, [module.types]);
}
