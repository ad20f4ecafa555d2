// A Parquet writer for tests. Whatever its options leave open, it chooses at random for each chunk or page.
import { CODECS, deltas, hybrid, join, little, packed, thrift } from "./bytes.js";
import { compare, KINDS } from "./kinds.js";

const ENCODINGS = { PLAIN: 0, RLE: 3, DELTAS: 5, LENGTHS: 6, PREFIXES: 7, DICTIONARY: 8, SPLIT: 9 };

/** By physical type, besides PLAIN and DICTIONARY. */
const OTHER_ENCODINGS = [
  ["RLE"],
  ["DELTAS", "SPLIT"],
  ["DELTAS", "SPLIT"],
  [],
  ["SPLIT"],
  ["SPLIT"],
  ["LENGTHS", "PREFIXES"],
  ["PREFIXES", "SPLIT"],
];

const prefixed = (bytes) => join([little(bytes.length, 4), bytes]);
const withLengths = (items, roll) =>
  join([
    deltas(
      items.map(({ length }) => length),
      32,
      roll,
    ),
    ...items,
  ]);

function encode(values, kind, encoding, roll) {
  const physical = kind.schema[1];
  if (physical === 0)
    return encoding === "RLE" ? prefixed(hybrid(values.map(Number), 1, roll)) : join([packed(values, 1)]);
  if (encoding === "DELTAS") return deltas(values, 32 * physical, roll);
  const items = values.map(kind.bytes);
  if (encoding === "PLAIN") return join(physical === 6 ? items.map(prefixed) : items);
  if (encoding === "LENGTHS") return withLengths(items, roll);
  if (encoding === "SPLIT") return join([...(items[0] ?? [])].map((_, at) => items.map((item) => item[at])));
  const shared = items.map((item, at) => {
    const first = item.findIndex((byte, position) => byte !== items[at - 1]?.[position]);
    return first < 0 ? item.length : first;
  });
  return join([
    deltas(shared, 32, roll),
    withLengths(
      items.map((item, at) => item.subarray(shared[at])),
      roll,
    ),
  ]);
}

/** Text bounds are sometimes cut short, even inside a character. */
function statisticsOf(cells, kind, roll) {
  const values = cells.filter((value) => value !== null);
  const ordered = values.filter((value) => !Number.isNaN(value)).sort(compare);
  const cut = typeof values[0] === "string" && kind.schema[1] === 6 ? roll.pick([1, 2, 5, 999, 999]) : 999;
  const [min, max] = [ordered[0], ordered.at(-1)].map((value) =>
    value === undefined ? value : kind.bytes(value).subarray(0, cut),
  );
  const nans = typeof values[0] === "number" && roll.chance(0.5) ? BigInt(values.length - ordered.length) : undefined;
  return { 3: BigInt(cells.length - values.length), 5: max, 6: min, 9: nans };
}

function columnIndex(pages) {
  const all = pages.map(({ statistics }) => statistics);
  // A page of nothing but NaN has no bounds to list.
  if (pages.length === 0 || pages.some(({ statistics, rows }) => !statistics[6] && statistics[3] < rows))
    return undefined;
  const bounds = (id) => all.map((page) => page[id] ?? "");
  return { 1: all.map((page) => !page[6]), 2: bounds(6), 3: bounds(5), 4: 0, 5: all.map((page) => page[3]) };
}

function* cuts(count, size) {
  for (let start = 0, end = 0; start < count; start = end) {
    end = Math.min(count, start + size());
    yield [start, end];
  }
}

/** The pages of a column in one row group. */
function chunkPages({ kind: name, isOptional }, cells, roll, options) {
  const kind = KINDS[name];
  const physical = kind.schema[1];
  const { compress } = CODECS[options.codec];
  const { version = roll.pick([1, 2]), alterBody = (bytes) => bytes } = options;
  const {
    encoding = roll.pick(["PLAIN", ...(physical ? ["DICTIONARY", "DICTIONARY"] : []), ...OTHER_ENCODINGS[physical]]),
  } = options;
  const most = Math.ceil(cells.length / roll.pick([1, 2, 7, 20]));
  const fallback = !options.encoding && roll.chance(0.3) ? roll.below(cells.length) : Infinity;
  const entries = new Map();
  const codeOf = (value) => {
    const key = Object.is(value, -0) ? "-0" : value;
    if (!entries.has(key)) entries.set(key, { code: entries.size, value });
    return entries.get(key).code;
  };
  const pages = [...cuts(cells.length, () => options.pageRows ?? 1 + roll.below(2 * most))].map(([start, end]) => {
    const own = cells.slice(start, end);
    const values = own.filter((value) => value !== null);
    const used = encoding === "DICTIONARY" && start > fallback ? "PLAIN" : encoding;
    const codes = used === "DICTIONARY" && values.map(codeOf);
    const least = 32 - Math.clz32(Math.max(entries.size - 1, 0));
    const width = options.codeWidth ?? (roll.chance(0.5) ? least : least + roll.below(33 - least));
    const data = alterBody(codes ? join([[width], hybrid(codes, width, roll)]) : encode(values, kind, used, roll));
    const levels = isOptional
      ? alterBody(
          hybrid(
            own.map((value) => Number(value !== null)),
            1,
            roll,
          ),
        )
      : join([]);
    const statistics = statisticsOf(own, kind, roll);
    const stated = options.statistics.includes("pages") ? statistics : undefined;
    const page = { rows: own.length, statistics };
    if (version === 1) {
      const plain = join([isOptional ? prefixed(levels) : [], data]);
      const header = { 1: 0, 2: plain.length, 5: { 1: own.length, 2: ENCODINGS[used], 3: 3, 4: 3, 5: stated } };
      return { ...page, header, body: compress(plain, roll) };
    }
    const isCompressed = roll.chance(0.8);
    // Some writers leave out what compressing no bytes would give.
    const stored = isCompressed && (data.length > 0 || roll.chance(0.5)) ? compress(data, roll) : data;
    const counts = { 1: own.length, 2: own.length - values.length, 3: own.length };
    const fields = { ...counts, 4: ENCODINGS[used], 5: levels.length, 6: 0, 7: isCompressed, 8: stated };
    return { ...page, header: { 1: 3, 2: levels.length + data.length, 8: fields }, body: join([levels, stored]) };
  });
  if (encoding !== "DICTIONARY") return { pages };
  const plain = alterBody(
    encode(
      [...entries.values()].map(({ value }) => value),
      kind,
      "PLAIN",
      roll,
    ),
  );
  return {
    pages,
    dictionary: { header: { 1: 2, 2: plain.length, 7: { 1: entries.size, 2: 0 } }, body: compress(plain, roll) },
  };
}

/**
 * Columns are those of `drawColumn`. The options are `codec`, `version`, `encoding`, `codeWidth`, `groupRows`, `pageRows`
 * and `statistics`, a list of "chunks", "pages" and "index". To damage the file, `alterNumber` may replace each integer
 * of the metadata, and `alterBody` the parts of each page before they are compressed.
 */
export function writeParquet(columns, roll, options = {}) {
  const rows = columns[0].values.length;
  const parts = [];
  let size = 0;
  const append = (bytes) => {
    parts.push(bytes);
    size += bytes.length;
    return BigInt(size - bytes.length);
  };
  const appendPage = ({ header, body }) =>
    append(join([thrift({ ...header, 3: body.length }, options.alterNumber), body]));
  append(Buffer.from("PAR1"));
  const most = Math.ceil(rows / roll.pick([1, 2, 8]));
  const groups = [...cuts(rows, () => options.groupRows ?? 1 + roll.below(2 * most))].map(([start, end]) => {
    const chunks = columns.map((column) => {
      const { codec = roll.pick(Object.keys(CODECS)) } = options;
      const { statistics = ["chunks", "pages", "index"].filter(() => roll.chance(0.6)) } = options;
      const [kind, cells, first] = [KINDS[column.kind], column.values.slice(start, end), BigInt(size)];
      const { pages, dictionary } = chunkPages(column, cells, roll, { ...options, codec, statistics });
      const dictionaryAt = dictionary && appendPage(dictionary);
      const [dataAt] = pages.map(appendPage);
      const length = BigInt(size) - first;
      const metadata = {
        ...{ 1: kind.schema[1], 2: [0], 3: [column.name], 4: CODECS[codec].id, 5: BigInt(cells.length) },
        ...{ 6: length, 7: length, 9: dataAt, 11: dictionaryAt },
        12: statistics.includes("chunks") ? statisticsOf(cells, kind, roll) : undefined,
      };
      const index = statistics.includes("index") && columnIndex(pages);
      const indexBytes = index && thrift(index, options.alterNumber);
      return { 2: first, 3: metadata, ...(index && { 6: append(indexBytes), 7: indexBytes.length }) };
    });
    return { 1: chunks, 2: 0n, 3: BigInt(end - start) };
  });
  const leaves = columns.map(({ name, kind, isOptional }) => ({ ...KINDS[kind].schema, 3: +isOptional, 4: name }));
  const schema = [{ 4: "schema", 5: columns.length }, ...leaves];
  const footer = thrift(
    { 1: 2, 2: schema, 3: BigInt(rows), 4: groups, 7: columns.map(() => ({ 1: {} })) },
    options.alterNumber,
  );
  return new Uint8Array(join([...parts, footer, little(footer.length, 4), Buffer.from("PAR1")]));
}
