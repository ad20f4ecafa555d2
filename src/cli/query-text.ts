// The SQL of a command: its argument, a file, or standard input.

import { createReadStream } from "node:fs";
import { detectEncoding } from "../io/bytes/encoding.js";
import { fileFailure } from "../node/file-failure.js";
import { quoted, SinterError } from "../runtime/errors.js";
import { invalidUsage } from "./failure.js";
import type { QueryFlags } from "./flags.js";

/** Far more than a query may have, so that a file of data that is named by mistake is not read to its end. */
const MOST_BYTES = 16 * 2 ** 20;

async function readBytes(path: string, file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      if (size > MOST_BYTES) break;
      chunks.push(chunk);
    }
  } catch (cause) {
    throw fileFailure("read", file, cause);
  }
  if (size > MOST_BYTES) throw new SinterError("QUERY_TOO_COMPLEX", "A file of SQL may have at most 16 MiB.", { file });
  return Buffer.concat(chunks);
}

/** UTF-8, or UTF-16 with a byte order mark, as Windows' tools save it. */
function decode(bytes: Buffer, file: string): string {
  try {
    return new TextDecoder(detectEncoding(bytes, "utf-8"), { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new SinterError("INVALID_ENCODING", "The SQL is not valid UTF-8. Save it as that.", { file, cause });
  }
}

export async function queryText(argument: string | undefined, { file, table = [] }: QueryFlags): Promise<string> {
  if (argument !== undefined && file !== undefined) throw invalidUsage("Give the query or --file, not both.");
  if (argument !== undefined && argument !== "-") {
    if (/^\S+\.sql$/i.test(argument)) throw invalidUsage(`For SQL in a file, write --file ${quoted(argument)}.`);
    return argument;
  }
  const path = argument ?? file;
  if (!path) throw invalidUsage("Give a query, --file with the path of one, or - to read one from standard input.");
  if (path === "-" && table.some((text) => /^[^=]*=-$/.test(text)))
    throw invalidUsage("Standard input can hold the query or the table, not both.");
  const name = path === "-" ? "standard input" : path;
  return decode(await readBytes(path, name), name);
}
