import { printable, SinterError } from "../runtime/errors.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "a part of the path is not a folder. Check the path",
  EACCES: "permission is denied. Check who may use it and its folder",
  EISDIR: "it is a folder. Name a file",
  ENOSPC: "the disk is full. Make room, or choose another place",
  EROFS: "the file system is read-only. Choose another place",
  ELOOP: "its symbolic links form a loop",
};

export const systemCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** A failure of the file system as a coded error. */
export function fileFailure(action: "read" | "written", file: string, cause: unknown): SinterError {
  const code = systemCode(cause) ?? "";
  const why = CAUSES[code] ?? printable(cause instanceof Error ? cause.message : String(cause));
  const name = action === "written" ? "CANNOT_WRITE_FILE" : code === "ENOENT" ? "PATH_NOT_FOUND" : "CANNOT_READ_FILE";
  return new SinterError(name, `The file cannot be ${action}: ${why}.`, { file, cause });
}
