import { quoted } from "../../runtime/errors.js";

const COMPARED_LENGTH = 64;

/** Levenshtein's distance, with a swap of neighbours as one edit. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, at) => at)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        isSwap ? rows[i - 2][j - 2] + 1 : Infinity,
      );
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** A sentence that offers the nearest candidate, or if none is near, lists the nearest few. Empty if there are none. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  const plain = (text: string): string => text.slice(0, COMPARED_LENGTH).toLowerCase();
  const ranked = [...new Set(candidates)]
    .map((candidate) => ({ candidate, distance: editDistance(plain(name), plain(candidate)) }))
    .sort((a, b) => a.distance - b.distance);
  if (ranked.length === 0) return "";
  if (ranked[0].distance <= name.length / 3) return ` Did you mean ${quoted(ranked[0].candidate)}?`;
  return ` Did you mean one of ${ranked
    .slice(0, 5)
    .map(({ candidate }) => quoted(candidate))
    .join(", ")}?`;
}
