import { closeSync, constants, openSync, rmSync, type Stats } from "node:fs";
import { access, type FileHandle, open, readlink, realpath, rename, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { fileFailure, systemCode } from "./file-failure.js";

export type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** The file that a write to `path` reaches, even through a link to a file that does not exist yet. */
async function followLinks(path: string): Promise<string> {
  const target = await readlink(path).catch(() => undefined);
  return target === undefined ? path : followLinks(resolve(await realpath(dirname(path)), target));
}

async function fill(handle: FileHandle, chunks: Chunks): Promise<void> {
  for await (const chunk of chunks) {
    await handle.writeFile(chunk);
  }
}

async function replace(given: string, chunks: Chunks): Promise<void> {
  const old = await statOf(given);
  const path = await followLinks(given);
  // Renaming needs no right to the old file, but one that is read-only was meant to stay.
  if (old) await access(path, constants.W_OK);
  const temporary = join(dirname(path), `.sinter-${crypto.randomUUID()}.tmp`);
  const remove = (): void => rmSync(temporary, { force: true });
  // Made synchronously, so that no exit can come between the file and the means to remove it.
  closeSync(openSync(temporary, "wx", old ? 0o600 : 0o666));
  process.once("exit", remove);
  try {
    const handle = await open(temporary, "r+");
    try {
      await fill(handle, chunks);
      if (old) {
        // Only a privileged user may give a file away, and some file systems have no modes.
        await handle.chown(old.uid, old.gid).catch(() => undefined);
        await handle.chmod(old.mode & 0o777).catch(() => undefined);
      }
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, path);
  } finally {
    process.off("exit", remove);
    remove();
  }
}

const statOf = (path: string): Promise<Stats | undefined> =>
  stat(path).catch((error) => (systemCode(error) === "ENOENT" ? undefined : Promise.reject(error)));

/** A descriptor that the shell pointed at a file must keep that file. */
const isDescriptor = (path: string): boolean =>
  /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/self\/fd\/\d+)$/.test(resolve(path));

/** Whether a write to the path goes through a temporary file, as against straight to a pipe or a device. */
export async function isReplaced(path: string): Promise<boolean> {
  const old = await stat(path).catch(() => undefined);
  return !isDescriptor(path) && (!old || old.isFile());
}

/**
 * Writes a file whole or not at all: after a failure or `process.exit`, the old file is as it was. Links are
 * followed and permissions kept. Pipes and devices, such as /dev/stdout, are written directly.
 */
export async function writeAtomically(path: string, chunks: Chunks): Promise<void> {
  try {
    if (await isReplaced(path)) return await replace(path, chunks);
    const handle = await open(path, "a");
    await fill(handle, chunks).finally(() => handle.close());
  } catch (error) {
    throw error instanceof Error && "syscall" in error ? fileFailure("written", path, error) : error;
  }
}
