// What the values in JSON say of their column's type.
import { listElements } from "../../runtime/functions/spelled.js";
import type { ReadOptions } from "../options.js";
import { ANY_TYPE, DISGUISED, evidenceOf, isSurelyText, listEvidence, TEXT } from "../text/evidence.js";
import { unescaped } from "./tokens.js";

/** A string in a list counts as text, whatever it spells. It is not decoded, since nothing has checked its escapes. */
function elementEvidence(token: string, options: ReadOptions): number {
  if (token === "null") return ANY_TYPE;
  return /^["[{]/.test(token) ? TEXT : evidenceOf(token, options);
}

/** The evidence of a value other than null, from its token. */
export function valueEvidence(token: string, options: ReadOptions): number {
  if (token[0] === '"') return evidenceOf(unescaped(token).trim(), options) | DISGUISED;
  if (token[0] !== "[") return token[0] === "{" ? TEXT : evidenceOf(token, options);
  let evidence = ANY_TYPE;
  for (const element of listElements(token)) if (!isSurelyText(evidence)) evidence &= elementEvidence(element, options);
  return listEvidence(evidence);
}
