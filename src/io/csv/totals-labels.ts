// What spreadsheets and reports call their totals, in the common languages.

/** A shop or a category may have one of these as its whole name. */
const BARE_WORDS = (
  "total,totals,sum,totale,totali,totaal,totalt,totais,totales,totaux,suma,summa,somme,soma,summe,gesamt,ergebnis,razem," +
  "celkem,toplam,jumlah,tổng,всего,รวม,कुल,計,计"
).split(",");

const SURE_WORDS = (
  "grand total,grand totals,subtotal,subtotals,sub-total,sub total,sum total,overall total,gesamtergebnis,gesamtsumme," +
  "zwischensumme,teilergebnis,insgesamt,total général,sous-total,total general,total geral,suma total,totale complessivo," +
  "totale generale,subtotale,eindtotaal,subtotaal,totalsumma,delsumma,i alt,yhteensä,ogółem,suma końcowa," +
  "celkový součet,összesen,genel toplam,ara toplam,итого,итог,общий итог,всього,σύνολο,tổng cộng,الإجمالي,المجموع,סה״כ," +
  "合計,合计,总计,總計,総計,小計,小计,集計,汇总,합계,총계,총합계,소계"
).split(",");

export const TOTALS_WORDS: readonly string[] = [...BARE_WORDS, ...SURE_WORDS];

const KINDS = new Map<string, Label>([
  ...BARE_WORDS.map((word) => [word, "bare"] as const),
  ...SURE_WORDS.map((word) => [word, "sure"] as const),
]);

/**
 * - sure: no data is called so, as in "Grand total" and "Total: Campaigns".
 * - bare: one word, such as "Total".
 * - part: such a word beside others, as in "North Total" and "Total Fitness".
 */
export type Label = "sure" | "bare" | "part";

const LONGEST_LABEL = 100;

export function labelOf(cell: string): Label | undefined {
  if (cell.length > LONGEST_LABEL) return undefined;
  const text = cell.toLowerCase().replace(/^[\s*]+|[\s*]+$/g, "");
  const whole = KINDS.get(text);
  if (whole) return whole;
  const colon = text.search(/\s?[:：]/);
  if (colon > 0 && KINDS.has(text.slice(0, colon))) return "sure";
  if (/.[計计]$|.[합총소]계$/.test(text)) return "part";
  const words = text.split(/[\s():-]+/).filter(Boolean);
  const ends = [words[0], words.at(-1), words.slice(0, 2).join(" ")];
  return ends.some((word) => KINDS.has(word ?? "")) ? "part" : undefined;
}

/** A last row that starts so is an error, and not just a warning, unless other rows do too. */
export const isPlainTotal = (cells: readonly string[]): boolean =>
  /^(grand )?totals?:?$/i.test(cells.find((cell) => cell.trim())?.trim() ?? "");
