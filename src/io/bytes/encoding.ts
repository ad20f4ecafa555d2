import { SinterError } from "../../runtime/errors.js";
import { option } from "../options.js";
import { type ByteSource, derivedSource, hasMark } from "./source.js";

export const UTF8_MARK = "\xef\xbb\xbf";

function isUtf8(sample: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(sample, { stream: true });
    return true;
  } catch {
    return false;
  }
}

/**
 * Whether text read as Windows-1252 looks like a western language: a few accented letters inside Latin words, and
 * common signs. Other code pages come out as long runs or rare signs, and UTF-8 as a letter followed by a sign.
 */
function looksWestern(sample: Uint8Array): boolean {
  const text = new TextDecoder("windows-1252").decode(sample, { stream: true });
  const rest = text
    .replace(/[Â-ß][\u00a0-¿€‘’“”–—…™œŒšŠžŽ]|â€/g, "\ufffd")
    .replace(/(?<=[a-z])[À-ÿŒœŠšŽž]{1,3}|[À-ÿŒœŠšŽž]{1,2}(?=[a-z])/gi, "a")
    .replace(/(?<![À-ÿ])[àÀéÉèÈåÅøØ×÷](?![À-ÿ])|[€£¥¢§©®™°±µ²³¼½¾ºª«»‘’“”„–—…•·´¡¿\u00a0]/g, "");
  return !/\P{ASCII}/u.test(rest);
}

/** UTF-16 without a mark shows as a zero in every other byte of its Latin text. */
function unmarkedUtf16(sample: Uint8Array): string | undefined {
  const start = sample.subarray(0, 512);
  const zeros = [0, 0];
  for (const [at, byte] of start.entries()) if (byte === 0) zeros[at & 1]++;
  if (Math.max(...zeros) * 4 <= start.length || Math.min(...zeros) * 16 > start.length) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** Text in an encoding that cannot be told is taken for UTF-8, and so fails at the first bad value that is used. */
export function detectEncoding(sample: Uint8Array, declared: string | undefined): string {
  if (hasMark(sample, UTF8_MARK)) return "utf-8";
  if (hasMark(sample, "\xff\xfe")) return "utf-16le";
  if (hasMark(sample, "\xfe\xff")) return "utf-16be";
  if (declared !== undefined) return new TextDecoder(declared).encoding;
  return unmarkedUtf16(sample) ?? (isUtf8(sample) || !looksWestern(sample) ? "utf-8" : "windows-1252");
}

export const wrongEncoding = (encoding: string): string =>
  `The text is cut short, or is not valid ${encoding.toUpperCase()}. ` +
  `Name its encoding, such as windows-1252, gbk or shift_jis, with ${option("encoding")}.`;

export function asUtf8(source: ByteSource, encoding: string): ByteSource {
  if (encoding === "utf-8") return source;
  return derivedSource(source, async function* (chunks) {
    const [decoder, encoder] = [new TextDecoder(encoding, { fatal: true }), new TextEncoder()];
    const convert = (chunk?: Uint8Array): Uint8Array => {
      try {
        return encoder.encode(decoder.decode(chunk, { stream: chunk !== undefined }));
      } catch (cause) {
        throw new SinterError("INVALID_ENCODING", wrongEncoding(encoding), { file: source.name, cause });
      }
    };
    for await (const chunk of chunks) yield convert(chunk);
    yield convert();
  });
}
