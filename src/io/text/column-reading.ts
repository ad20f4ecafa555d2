import { quoted } from "../../runtime/errors.js";
import { type DataType, isDatetime, STRING, sameType, typeName, type Value, VOID } from "../../runtime/types.js";
import { isZeroDate } from "../../runtime/values/date-spelling.js";
import { commonType } from "../common-type.js";
import { TextFault } from "../failures.js";
import type { FileScan, TextColumn, WantedColumn } from "../layout.js";
import { option } from "../options.js";
import { COMMA, POINT } from "./ascii.js";
import { conventionOf, DISGUISED, evidenceOf, isBeyondDouble, isNullWord, isPlaceholder, typeOf } from "./evidence.js";
import { parseCell } from "./parse-cell.js";
import { ambiguityOf, SpellingCheck } from "./spelling-check.js";

/** Decides what a column's less usual values mean, and notices when one overturns what the sample suggested. */
export class ColumnReading {
  /** Whether the column is text only because no value has been seen yet. */
  private isUnseen: boolean;
  private readonly spelling: SpellingCheck | undefined;
  private convention: ReturnType<typeof conventionOf>;
  private evidence: number;

  constructor(
    private readonly wanted: WantedColumn,
    column: TextColumn,
    private readonly preferred: number,
    private readonly scan: FileScan,
  ) {
    this.evidence = column.evidence;
    this.convention = conventionOf(wanted.type, this.evidence, preferred);
    this.isUnseen = wanted.origin === "unseen";
    this.spelling = wanted.spelled && new SpellingCheck(wanted.name, wanted.spelled, scan);
  }

  /** Whether `noticeText` must hear of every value. */
  get isWatching(): boolean {
    return this.isUnseen || this.spelling !== undefined;
  }

  /** The byte of the decimal mark, or -1 while that is not settled. */
  get mark(): number {
    return this.convention === "." ? POINT : this.convention === "," ? COMMA : -1;
  }

  /** Hears of a value in a text column. */
  noticeText(text: string, isDisguised: boolean): void {
    this.spelling?.check(text.trim());
    if (!this.isUnseen) return;
    const evidence = this.evidence & (evidenceOf(text.trim(), this.scan.options) | (isDisguised ? DISGUISED : 0));
    const type = typeOf(evidence, this.preferred);
    if (type === STRING) this.isUnseen = false;
    else if (type !== VOID) throw this.widening(text, evidence, "empty", type);
  }

  /** The value of a cell in a column that is not text. */
  parse(cell: string): Value {
    const text = cell.trim();
    const { type, origin } = this.wanted;
    if (isNullWord(text, this.scan.options)) return null;
    if (origin === "declared" && this.isTemporal && isZeroDate(text)) return null;
    const own = evidenceOf(text, this.scan.options);
    if ((this.evidence & own) !== this.evidence) this.learn(text, this.evidence & own);
    if (this.convention === "ambiguous" && conventionOf(type, own, 0) === "ambiguous") {
      if (this.scan.settling) return null;
      throw this.ambiguity(text);
    }
    const value = parseCell(text, type, this.convention);
    if (value !== null && !(origin === "detected" && type.kind === "double" && isBeyondDouble(own))) return value;
    const remedy = isPlaceholder(text) ? "If it means a missing value" : "Correct it, or if it means a missing value";
    throw new TextFault(
      "INVALID_VALUE",
      `${this.subject(text)} cannot be read exactly as ${typeName(type)}. ${remedy}, name it with ${option("nulls")}. ` +
        `Otherwise declare another type with ${option("types")}.`,
    );
  }

  /** Takes in evidence that has shrunk. Throws if it needs a wider type, or changes how earlier values read. */
  private learn(text: string, evidence: number): void {
    const { type, origin, name } = this.wanted;
    const needed = commonType(type, typeOf(evidence, this.preferred));
    if (origin !== "declared" && !sameType(needed, type)) throw this.widening(text, evidence, typeName(type), needed);
    const convention = conventionOf(type, evidence, this.preferred);
    const learned = { kind: "column", column: name, evidence } as const;
    if (convention !== this.convention && convention === "ambiguous") throw this.ambiguity(text, learned);
    if (convention !== this.convention && this.convention !== "any") {
      const reason =
        `${this.subject(text)} shows how the values before it should have been read. ` +
        `Set ${option(this.isTemporal ? "dateOrder" : "decimal")} to "${convention}".`;
      throw new TextFault("COLUMN_TYPE_CHANGED", reason, learned);
    }
    this.evidence = evidence;
    this.convention = convention;
  }

  private get isTemporal(): boolean {
    return isDatetime(this.wanted.type);
  }

  private subject(text: string): string {
    return `${quoted(text)} in column ${quoted(this.wanted.name)}`;
  }

  private widening(text: string, evidence: number, before: string, needed: DataType): TextFault {
    const reason =
      `${this.subject(text)} needs the type ${typeName(needed)}, but the column was ${before} in the first rows. ` +
      `Declare it as ${typeName(needed)} with ${option("types")}.`;
    return new TextFault("COLUMN_TYPE_CHANGED", reason, { kind: "column", column: this.wanted.name, evidence });
  }

  private ambiguity(text: string, learned?: TextFault["learned"]): TextFault {
    const [code, doubt] = ambiguityOf(this.isTemporal);
    return new TextFault(code, `${this.subject(text)} ${doubt}.`, learned);
  }
}
