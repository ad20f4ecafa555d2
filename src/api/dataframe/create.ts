import type { AsyncTable } from "../../runtime/tables/table.js";
import { type QueryOptions, settingsOf } from "../options.js";
import { invalidArgument } from "./arguments.js";
import { DataFrame } from "./frame.js";
import { firstSide } from "./sides.js";
import { sourceOf } from "./source.js";
import type { Flat, Renamed, RowOfData, RowOfSchema } from "./types.js";

type DecimalsAs = "string" | "number";

export interface DataFrameOptions<Wide extends boolean = boolean, Decimals extends DecimalsAs = DecimalsAs>
  extends Omit<QueryOptions, "schemas"> {
  readonly bigint?: Wide | undefined;
  readonly decimals?: Decimals | undefined;
}

/** A frame of a table (rows, columns or a file), or of an array for each row. The data is read when the frame runs. */
export function createDataFrame<
  const Data extends AsyncTable,
  Wide extends boolean = false,
  Decimals extends DecimalsAs = "string",
>(
  data: Data,
  options?: DataFrameOptions<Wide, Decimals>,
): DataFrame<Flat<RowOfData<Data>>, Wide | Extract<Decimals, "number">>;
/** With the columns' names and types, such as "region string, sales decimal(9,2)". */
export function createDataFrame<
  Schema extends string,
  Wide extends boolean = false,
  Decimals extends DecimalsAs = "string",
>(
  data: AsyncTable,
  schema: Schema,
  options?: DataFrameOptions<Wide, Decimals>,
): DataFrame<Flat<RowOfSchema<Schema>>, Wide | Extract<Decimals, "number">>;
/** With the columns' names, as `toDF` takes them. */
export function createDataFrame<
  const Data extends AsyncTable,
  const Names extends readonly string[],
  Wide extends boolean = false,
  Decimals extends DecimalsAs = "string",
>(
  data: Data,
  names: Names,
  options?: DataFrameOptions<Wide, Decimals>,
): DataFrame<Flat<Renamed<RowOfData<Data>, Names>>, Wide | Extract<Decimals, "number">>;
export function createDataFrame(data: unknown, second?: unknown, third?: DataFrameOptions): unknown {
  const hasColumns = typeof second === "string" || Array.isArray(second) || second === undefined;
  const options = (hasColumns ? third : (second as DataFrameOptions)) ?? {};
  const settings = settingsOf(options);
  if ("schemas" in options || "tables" in options)
    throw invalidArgument("createDataFrame takes the table and its schema as its first two arguments.");
  const source = sourceOf(data, typeof second === "string" ? second : undefined);
  const frame = new DataFrame({ query: source, sources: [source], preparations: [], sides: [firstSide()], settings });
  return Array.isArray(second) ? frame.toDF(...second) : frame;
}
