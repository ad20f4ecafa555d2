import { type Token, tokenizer, tokTypes } from "acorn";

const COLOURS = { comment: 90, keyword: 35, string: 32, number: 33 } as const;

function colourOf({ type }: Token, text: string): number | undefined {
  if (type.keyword || text === "let") return COLOURS.keyword;
  return type === tokTypes.string ? COLOURS.string : type === tokTypes.num ? COLOURS.number : undefined;
}

/** JavaScript with a terminal's colour codes. */
export function highlight(code: string): string {
  let painted = "";
  let done = 0;
  const paint = (start: number, end: number, colour: number | undefined): void => {
    if (colour === undefined) return;
    painted += `${code.slice(done, start)}\x1b[${colour}m${code.slice(start, end)}\x1b[39m`;
    done = end;
  };
  const onComment = (_isBlock: boolean, _text: string, start: number, end: number): void =>
    paint(start, end, COLOURS.comment);
  for (const token of tokenizer(code, { ecmaVersion: "latest", onComment })) {
    paint(token.start, token.end, colourOf(token, code.slice(token.start, token.end)));
  }
  return painted + code.slice(done);
}
