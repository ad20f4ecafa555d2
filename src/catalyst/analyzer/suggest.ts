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

/**
 * A sentence that offers the nearest candidate, if that is within a few edits or holds the name as a word. Otherwise
 * empty.
 */
export function suggestion(name: string, candidates: Iterable<string>): string {
  const plain = (text: string): string => text.slice(0, COMPARED_LENGTH).toLowerCase();
  const wanted = plain(name);
  const [nearest] = Array.from(candidates, (candidate) => ({
    candidate,
    distance: editDistance(wanted, plain(candidate)),
  }))
    .filter(
      ({ candidate, distance }) =>
        distance <= (wanted.length + 1) / 3 || plain(candidate).split(/[_. ]/).includes(wanted),
    )
    .sort((a, b) => a.distance - b.distance);
  return nearest ? ` Did you mean ${quoted(nearest.candidate)}?` : "";
}
