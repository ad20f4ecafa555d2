// A file of V8's compiled code, behind its CRC-32. V8 checks only the header, and crashes on damage beyond it.
// The checksum also refuses a file that is half written, or that two processes wrote at once. So the file is written in
// place, and a process that is killed leaves no temporary one.

const CHECKSUM_BYTES = 4;

const checksum = (code: Uint8Array): number => process.getBuiltinModule("node:zlib").crc32(code);

/** Undefined if the file is missing or damaged. */
export function readCodeCache(path: URL): Buffer | undefined {
  try {
    const file = process.getBuiltinModule("node:fs").readFileSync(path);
    const code = file.subarray(CHECKSUM_BYTES);
    return code.length > 0 && file.readUInt32LE(0) === checksum(code) ? code : undefined;
  } catch {
    return undefined;
  }
}

/** Never fails: where the package is read-only or the disk is full, there is no cache. */
export function writeCodeCache(path: URL, makeCode: () => Uint8Array): void {
  const fs = process.getBuiltinModule("node:fs");
  try {
    fs.mkdirSync(new URL(".", path), { recursive: true });
    // Opened first, so that no time goes to making code that cannot be kept.
    const file = fs.openSync(path, "w");
    try {
      const code = makeCode();
      const header = Buffer.alloc(CHECKSUM_BYTES);
      header.writeUInt32LE(checksum(code));
      fs.writeFileSync(file, Buffer.concat([header, code]));
    } catch {
      fs.rmSync(path);
    } finally {
      fs.closeSync(file);
    }
  } catch {
    // The command has done its work, and the next one only starts more slowly.
  }
}
