// The offsets of time zones. The host's `Intl` has the rules, but is slow, so each stretch between two changes is probed once.

const DAY = 86_400;

/** No zone changes its offset and changes back within this many seconds. */
const STEP = 4 * DAY;

/** Offsets are remembered in pages of this many seconds, which is about a year. */
const PAGE = 96 * STEP;

/** Every zone has its local mean time before the first, and repeats every 400 years after the second. */
const [FIRST_CHANGE, LAST_RULE, CYCLE] = [-5_364_662_400, 7_258_118_400, 146_097 * DAY];

/** Instants and offsets are in seconds. */
export class Zone {
  readonly #probe: (instant: number) => number;
  /** For each page: its first offset, and then each change's instant and new offset. */
  readonly #pages = new Map<number, number[]>();
  /** The stretch of the latest answer. */
  #from = 0;
  #to = 0;
  #offset = 0;

  /** `name` is an IANA name, or a number of seconds. An unknown name throws a RangeError. */
  constructor(name: string | number) {
    if (typeof name === "number") this.#probe = () => name;
    else {
      const format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
      this.#probe = (instant) => offsetSeconds(format.format(instant * 1000).split("GMT")[1]) as number;
    }
  }

  offsetAt(given: number): number {
    if (given >= this.#from && given < this.#to) return this.#offset;
    const instant = given < LAST_RULE ? Math.max(given, FIRST_CHANGE) : LAST_RULE + ((given - LAST_RULE) % CYCLE);
    const page = Math.floor(instant / PAGE);
    const changes = this.#pages.get(page) ?? this.#read(page);
    let at = 1;
    while (at < changes.length && changes[at] <= instant) at += 2;
    this.#from = given - instant + (at > 1 ? changes[at - 2] : page * PAGE);
    this.#to =
      instant === given || given > 0
        ? given - instant + (at < changes.length ? changes[at] : (page + 1) * PAGE)
        : given + 1;
    this.#offset = changes[at - 1];
    return this.#offset;
  }

  /** The offset to take from a time on the zone's clocks. In a gap or a repeated hour it is the earlier one, as in Java. */
  offsetOfLocal(local: number, preferred?: number): number {
    const [before, after] = [this.offsetAt(local - DAY), this.offsetAt(local + DAY)];
    if (before === after) return before;
    const isValid = (offset: number): boolean => this.offsetAt(local - offset) === offset;
    return isValid(after) && (after === preferred || !isValid(before)) ? after : before;
  }

  #read(page: number): number[] {
    const changes = [this.#probe(page * PAGE)];
    for (let end = page * PAGE + STEP; end <= (page + 1) * PAGE; end += STEP) {
      const offset = this.#probe(end);
      for (let low = end - STEP; changes[changes.length - 1] !== offset; ) {
        let high = end;
        while (high - low > 1) {
          const middle = Math.floor((low + high) / 2);
          if (this.#probe(middle) === changes[changes.length - 1]) low = middle;
          else high = middle;
        }
        changes.push(high, this.#probe(high));
        low = high;
      }
    }
    this.#pages.set(page, changes);
    return changes;
  }
}

/** Of "+05:30", "-8", "+0530" and the like. The empty text is 0. */
export function offsetSeconds(text: string): number | undefined {
  const [match, sign, hours, minutes = 0, seconds = 0] =
    /^([+\u2212-])(\d\d?)(?::?([0-5]?\d)(?::?([0-5]\d))?)?$/.exec(text) ?? [];
  const size = 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
  return text === "" ? 0 : match && size <= 18 * 3600 ? (sign === "+" ? size : 0 - size) : undefined;
}
