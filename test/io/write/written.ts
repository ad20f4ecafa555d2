import { writeTable } from "../../../src/io/write/index.js";

/** The whole output. Each chunk is copied, as it is only lent. */
export async function writtenBytes(...args: Parameters<typeof writeTable>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of writeTable(...args)) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}
