// Random regular expressions in Java's syntax.
import type { Random } from "../random.js";

const CHARACTERS = String.raw`a b c A é É 1 _ - \. \n \r \x41 \u00e9 😀 \Q.a\E \0141 \- ] } .`.split(" ");
const CLASSES =
  String.raw`\d \w \s \W \S \h \v \R \p{L} \p{Lu} \P{Alpha} \p{Punct} \p{Lower} \pN \p{IsLatin} [ab] [^a] [a-c1] [A-Z]
  [^\W_] []a] [a-] [\w-.] [a[1-9]] [^a[b]] [a-z&&[^b]] [\w&&\D] [^a-c&&b-z] [à-ÿ] [\s\S]`.split(/\s+/);
const PLACES = String.raw`^ $ \b \B \A \z \Z (?i) (?m) (?s) (?iu) (?-i) (?d) (?x)`.split(" ");
const GROUPS = "( ( ( (?: (?i: (?> (?= (?!".split(" ");
const COUNTS = "* + ? {2} {1,2} {0,} *? +? ?? *+ ++ ?+".split(" ");

export function randomPattern(random: Random, depth = 2): string {
  const piece = (): string => {
    if (random.chance(0.15)) return random.pick(PLACES);
    if (random.chance(0.05)) return `(?<${random.pick(["=", "!"])}${random.pick(CHARACTERS)})`;
    if (random.chance(0.04)) return `(${random.pick(CLASSES)})\\1`;
    const isGroup = depth > 0 && random.chance(0.3);
    const atom = isGroup
      ? `${random.pick(GROUPS)}${randomPattern(random, depth - 1)})`
      : random.pick(random.pick([CHARACTERS, CLASSES]));
    return atom + random.maybe(0.35, random.pick(COUNTS));
  };
  return random.several(1, random.chance(0.3) ? 2 : 1, () => random.several(1, 3, piece).join("")).join("|");
}
