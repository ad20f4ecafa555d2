import { type DuckDBConnection, DuckDBInstance, type DuckDBType, DuckDBTypeId } from "@duckdb/node-api";
import native from "@duckdb/node-bindings";
import { type Column, type Dataset, type Datasets, type Paths, rowCount } from "../data/dataset.js";
import { type ColumnKind, encodeCell, fingerprint, MODULUS, NULL_CELL, type Reference } from "../harness/answers.js";
import type { Contender } from "../harness/race.js";

const CHUNK_ROWS = 2048;
const TYPES = {
  double: "DOUBLE",
  int: "INTEGER",
  bigint: "BIGINT",
  timestamp: "TIMESTAMPTZ",
};

const TIME_TYPES = [DuckDBTypeId.DATE, DuckDBTypeId.TIMESTAMP, DuckDBTypeId.TIMESTAMP_TZ];

export const sqlString = (text: string): string => `'${text.replaceAll("'", "''")}'`;

const typeOf = ({ type, dictionary = [] }: Column): string =>
  type === "dictionary" ? `ENUM(${dictionary.map(sqlString).join(", ")})` : TYPES[type];

export function createTable(name: string, data: Dataset): string {
  const definitions = Object.entries(data).map(([field, column]) => `${field} ${typeOf(column)}`);
  return `CREATE TABLE ${name} (${definitions.join(", ")})`;
}

/** The values as DuckDB lays them out: an ENUM's codes are as narrow as they can be. */
function storedValues({ values, dictionary }: Column): Column["values"] | Uint8Array | Uint16Array {
  if (!dictionary || dictionary.length > 65_535) return values;
  return new (dictionary.length > 255 ? Uint16Array : Uint8Array)(values as Int32Array);
}

function kindOf({ typeId }: DuckDBType): ColumnKind {
  if (typeId === DuckDBTypeId.DOUBLE) return "double";
  if (typeId === DuckDBTypeId.DECIMAL) return "decimal";
  return typeId === DuckDBTypeId.ENUM || typeId === DuckDBTypeId.VARCHAR ? "text" : "integer";
}

/** SQL for the cell as `encodeCell` would give it, or for an ENUM its code. Undefined where that needs the text. */
function asDouble(type: DuckDBType, cell: string): string | undefined {
  if (type.typeId === DuckDBTypeId.ENUM) return `coalesce(enum_code(${cell})::DOUBLE, ${NULL_CELL})`;
  if (TIME_TYPES.includes(type.typeId)) return `coalesce(epoch_ms(${cell})::DOUBLE, ${NULL_CELL})`;
  // DuckDB has NaN for a slope or correlation that is undefined, where Spark has NULL.
  if (kindOf(type) === "double") return `coalesce(nullif(${cell}, 'NaN'::DOUBLE), ${NULL_CELL})`;
  return kindOf(type) === "integer" ? `coalesce((${cell} % ${MODULUS})::DOUBLE, ${NULL_CELL})` : undefined;
}

/** DuckDB in memory, with a lone table as `t`: a peer, and the source of right answers. */
export class Duck {
  private constructor(readonly connection: DuckDBConnection) {}

  /** With no table yet. It keeps nothing of a file from one query to the next. */
  static async open(threads = 1): Promise<Duck> {
    const duck = new Duck(await (await DuckDBInstance.create(":memory:", { threads: String(threads) })).connect());
    await duck.connection.run("SET enable_external_file_cache = false; SET parquet_metadata_cache = false");
    return duck;
  }

  /** The tables are views, so each query opens the files and detects their schemas anew. */
  static async overFiles(paths: Paths, threads = 1): Promise<Duck> {
    const duck = await Duck.open(threads);
    for (const [name, path] of Object.entries(paths))
      await duck.connection.run(`CREATE VIEW ${name} AS FROM ${sqlString(path)}`);
    return duck;
  }

  static overFile(path: string, threads = 1): Promise<Duck> {
    return Duck.overFiles({ t: path }, threads);
  }

  static async loadAll(tables: Datasets, threads = 1): Promise<Duck> {
    const duck = await Duck.open(threads);
    for (const [name, data] of Object.entries(tables)) await duck.add(name, data);
    return duck;
  }

  static load(data: Dataset, threads = 1): Promise<Duck> {
    return Duck.loadAll({ t: data }, threads);
  }

  private async add(name: string, data: Dataset): Promise<void> {
    await this.connection.run(createTable(name, data));

    // The wrapper appends a cell at a time. Its native handle takes whole vectors.
    const wrapper = await this.connection.createAppender(name);
    const { appender } = wrapper as unknown as { appender: native.Appender };
    const columns = Object.values(data).map((column) => ({ ...column, values: storedValues(column) }));
    const chunk = native.create_data_chunk(columns.map((_, at) => native.appender_column_type(appender, at)));
    for (let start = 0, rows = rowCount(data); start < rows; start += CHUNK_ROWS) {
      const length = Math.min(CHUNK_ROWS, rows - start);
      native.data_chunk_set_size(chunk, length);
      columns.forEach(({ values: { buffer, byteOffset, BYTES_PER_ELEMENT: width }, validity }, at) => {
        const vector = native.data_chunk_get_vector(chunk, at);
        native.copy_data_to_vector(vector, 0, buffer as ArrayBuffer, byteOffset + start * width, length * width);
        if (!validity) return;
        native.vector_ensure_validity_writable(vector);
        native.copy_data_to_vector_validity(vector, 0, validity.buffer as ArrayBuffer, start / 8, (length + 7) >> 3);
      });
      native.append_data_chunk(appender, chunk);
    }
    wrapper.closeSync();
  }

  /** Prepared once, as sinter's plan is. A run ends when the whole result is materialised inside DuckDB. */
  async contender(query: string): Promise<Contender> {
    const statement = await this.connection.prepare(query);
    return { run: () => statement.run(), answer: () => null };
  }

  /** From the query's text to its rows in JavaScript. */
  textContender(query: string): Contender {
    return { run: async () => (await this.connection.runAndReadAll(query)).getRows(), answer: () => null };
  }

  async reference(query: string): Promise<Reference> {
    const types = (await this.connection.run(`FROM (${query}) LIMIT 0`)).columnTypes();
    const names = types.map((_, at) => `c${at}`);
    const encodings = types.map((type, at) => asDouble(type, names[at]));
    const cells = encodings.map((encoding, at) => encoding ?? `${names[at]}::VARCHAR`);
    const result = await this.connection.run(
      `SELECT ${cells.join(", ")} FROM (${query}) AS answer(${names.join(", ")})`,
    );
    const kinds = types.map(kindOf);
    const columns = types.map(() => new Float64Array(result.rowCount));
    for (let index = 0, start = 0; index < result.chunkCount; index++) {
      const chunk = result.getChunk(index);
      columns.forEach((column, at) => {
        if (encodings[at] === undefined) {
          const encoded = chunk.getColumnValues(at).map((cell) => encodeCell(cell, kinds[at]));
          column.set(encoded, start);
        } else {
          const bytes = native.vector_get_data(native.data_chunk_get_vector(chunk.chunk, at), chunk.rowCount * 8);
          new Uint8Array(column.buffer).set(bytes, start * 8);
        }
      });
      start += chunk.rowCount;
    }
    types.forEach((type, at) => {
      if (type.typeId !== DuckDBTypeId.ENUM) return;
      const prints = type.values.map(fingerprint);
      columns[at] = columns[at].map((code) => (code === NULL_CELL ? code : prints[code]));
    });
    return { kinds, columns };
  }
}
