import { compileModule, type SqlOptions } from "../../src/index.js";
import { bundleModule } from "../../src/node/bundle.js";

export const bundleText = (query: string, options: SqlOptions) => bundleModule(compileModule(query, options).code);

/** A data: URL can resolve no package, so only a module that stands alone loads. */
export async function loadBundle(query: string, options: SqlOptions) {
  const text = `${await bundleText(query, options)}//# sourceURL=plan.mjs`;
  return import(/* @vite-ignore */ `data:text/javascript;base64,${Buffer.from(text).toString("base64")}`);
}
