import { SinterError } from "./errors.js";

export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new SinterError("CANCELLED", "The query was cancelled.", { cause: signal.reason });
}
