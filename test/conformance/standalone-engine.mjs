// A `sql` that goes through a standalone module, so that the conformance runner can try those as a third engine.
import { compileModule } from "sinter";

const runtime = JSON.stringify(import.meta.resolve("sinter/runtime/v3"));

export async function sql(query, options) {
  const code = compileModule(query, options).code.replace('"sinter/runtime/v3"', runtime);
  const { run } = await import(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);
  return run(options.tables);
}
