import type { ErrorCode } from "../../runtime/codes/catalogue.js";
import { quoted } from "../../runtime/errors.js";
import { isDatetime, sameType } from "../../runtime/types.js";
import { TextFault } from "../failures.js";
import { valueEvidence } from "../json/values.js";
import type { FileScan, SpelledColumn } from "../layout.js";
import { option } from "../options.js";
import { DISGUISED, evidenceOf, spellingOf } from "./evidence.js";

const MOST_SHAPES = 4096;

/** The code and the rest of a sentence about a value that can be read in two ways. */
export const ambiguityOf = (isTemporal: boolean): [code: ErrorCode, doubt: string] =>
  isTemporal
    ? ["AMBIGUOUS_DATE", `may have the day or the month first. Set ${option("dateOrder")} to "dmy" or "mdy"`]
    : ["AMBIGUOUS_NUMBER", `may be a fraction or have a thousands separator. Set ${option("decimal")} to "." or ","`];

/** Holds each value of a string column against the spelling that a plan depends on. */
export class SpellingCheck {
  private evidence: number;
  /** The shapes that have passed. A shape is a short number with its digits masked, which decides its evidence. */
  private readonly shapes = new Set<string>();

  constructor(
    private readonly name: string,
    private readonly column: SpelledColumn,
    private readonly scan: FileScan,
  ) {
    this.evidence = column.evidence;
  }

  check(text: string): void {
    const { spelling, preferred } = this.column;
    const { options, settling } = this.scan;
    const { type, convention, isPlain, use } = spelling;
    const isTemporal = isDatetime(type);
    const shape = isTemporal || text.length > 15 ? undefined : text.replace(/(?<=\d)\d|[1-9]/g, "1");
    if (shape !== undefined && this.shapes.has(shape)) return;
    // A plain number among disguised ones does not make the column any less a string.
    const own =
      type.kind === "array" && text[0] === "[" ? valueEvidence(text, options) : evidenceOf(text, options) | DISGUISED;
    const evidence = this.evidence & own;
    const found = evidence === this.evidence ? spelling : spellingOf(evidence, preferred);
    const subject = (): string => `${quoted(text)} in column ${quoted(this.name)}`;
    if (!found || !sameType(found.type, type) || found.convention !== convention || found.isPlain !== isPlain) {
      const reason = `${subject()} is not written as the values before it are. Declare the column with ${option("types")}.`;
      throw new TextFault("COLUMN_TYPE_CHANGED", reason, { kind: "column", column: this.name, evidence });
    }
    if (convention === "ambiguous" && use === "value" && !settling && spellingOf(own, 0)?.convention === convention) {
      const [code, doubt] = ambiguityOf(isTemporal);
      throw new TextFault(code, `${subject()} ${doubt}.`);
    }
    this.evidence = evidence;
    if (shape !== undefined && this.shapes.size < MOST_SHAPES) this.shapes.add(shape);
  }
}
