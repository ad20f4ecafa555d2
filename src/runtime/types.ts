/**
 * Spark's types, and how a value of each is held:
 *
 * | Type | Value |
 * |---|---|
 * | boolean | boolean |
 * | tinyint, smallint, int, float, double | number |
 * | date | number of days since 1970 |
 * | bigint, timestamp and timestamp_ntz (microseconds), decimal (unscaled) | `Exact` |
 * | string | string |
 * | array | array of values |
 */
export type DataType =
  | { readonly kind: SimpleKind }
  | DecimalType
  | TimeType
  | { readonly kind: "array"; readonly element: DataType }
  /** Only literals have it. The value counts months, or else microseconds; "days" is a whole number of days. */
  | { readonly kind: "interval"; readonly unit: "months" | "days" | "microseconds" }
  /** A source column that sinter cannot read. Harmless until a query uses it. */
  | { readonly kind: "unsupported"; readonly name: string };

export type SimpleKind =
  | "void"
  | "boolean"
  | "tinyint"
  | "smallint"
  | "int"
  | "bigint"
  | "float"
  | "double"
  | "string"
  | "date"
  /** Buffer slots only: an unbounded `Exact` sum. */
  | "total"
  /** Buffer slots only: the state of an imperative aggregate. */
  | "object";

/** A `timestamp` is an instant. A `timestamp_ntz` is a **local time**: what a clock shows, counted as if in UTC. */
export interface TimeType {
  readonly kind: "timestamp" | "timestamp_ntz";
  /** On a plan's inputs and outputs: the zone in which values are read and shown, if not UTC. `sameType` ignores it. */
  readonly zone?: string | undefined;
  /** Marks a stored `timestamp` column that holds local times. */
  readonly isLocal?: boolean | undefined;
}

export interface DecimalType {
  readonly kind: "decimal";
  readonly precision: number;
  readonly scale: number;
}

/**
 * An integer: a number while it is safe (never -0), a bigint only beyond that. Each integer thus has one form, so
 * `===`, `<` and `Map` keys work across both, and ordinary data allocates no bigint.
 */
export type Exact = number | bigint;

export type Value = null | boolean | number | bigint | string | object;

export interface Field {
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
  /**
   * Marks a hidden column, such as a nested field: the parts of the name that reaches it. `*` leaves it out, and a name
   * stands for it only if it stands for nothing else.
   */
  readonly path?: readonly string[] | undefined;
  /** How many columns before it have the very same name. */
  readonly repeat?: number | undefined;
  /** Whether a schema gave the type. Digits in a string are then a number, and a number is a string. */
  readonly isDeclared?: boolean | undefined;
  readonly spelling?: Spelling | undefined;
}

/** How the values of a file's string column are written, if they are all numbers, all dates or all lists. */
export interface Spelling {
  /** What they stand for. */
  readonly type: DataType;
  readonly convention: "." | "," | "dmy" | "mdy" | "ambiguous";
  /** Whether Spark's cast reads them, as it does digits in quotes, or would but for MySQL's zero date. */
  readonly isPlain: boolean;
  /** What a plan takes from the spelling. The reader then checks each value against it. */
  readonly use?: "order" | "value" | undefined;
}

export const VOID: DataType = { kind: "void" };
export const BOOLEAN: DataType = { kind: "boolean" };
export const TINYINT: DataType = { kind: "tinyint" };
export const SMALLINT: DataType = { kind: "smallint" };
export const INT: DataType = { kind: "int" };
export const BIGINT: DataType = { kind: "bigint" };
export const FLOAT: DataType = { kind: "float" };
export const DOUBLE: DataType = { kind: "double" };
export const STRING: DataType = { kind: "string" };
export const DATE: DataType = { kind: "date" };
export const TIMESTAMP: DataType = { kind: "timestamp" };
export const TIMESTAMP_NTZ: DataType = { kind: "timestamp_ntz" };
export const TOTAL: DataType = { kind: "total" };
export const OBJECT: DataType = { kind: "object" };

export const MAX_PRECISION = 38;

export const decimalType = (precision: number, scale: number): DecimalType => ({ kind: "decimal", precision, scale });
export const arrayType = (element: DataType): DataType => ({ kind: "array", element });

/** The type as Spark prints it. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `decimal(${type.precision},${type.scale})`;
    case "array":
      return `array<${typeName(type.element)}>`;
    case "interval":
      return `interval of ${type.unit}`;
    case "unsupported":
      return type.name;
    default:
      return type.kind;
  }
}

export const sameType = (a: DataType, b: DataType): boolean =>
  a === b || (a.kind === b.kind && typeName(a) === typeName(b));

/** The width in bits of an integer type, and 0 for any other type. */
export function integerBits({ kind }: DataType): number {
  return kind === "int" ? 32 : kind === "bigint" ? 64 : kind === "smallint" ? 16 : kind === "tinyint" ? 8 : 0;
}

export const isIntegral = (type: DataType): boolean => integerBits(type) > 0;
export const isFloating = ({ kind }: DataType): boolean => kind === "double" || kind === "float";
export const isNumeric = (type: DataType): boolean => isIntegral(type) || isFloating(type) || type.kind === "decimal";

export const isTime = (type: DataType): type is TimeType => type.kind.startsWith("timestamp");
export const isDatetime = (type: DataType): boolean => type.kind === "date" || isTime(type);

export const UTC = "UTC";

/** The type of an input or output of a plan that runs in this zone. */
export function inZone(type: DataType, zone: string): DataType {
  if (type.kind === "array") return arrayType(inZone(type.element, zone));
  return isTime(type) ? { kind: type.kind, zone: zone === UTC ? undefined : zone } : type;
}

/** Whether its values are instants that are shown in UTC, or no times at all. */
export const needsNoZone = (type: DataType): boolean =>
  type.kind === "array" ? needsNoZone(type.element) : !isTime(type) || (type.kind === "timestamp" && !type.zone);

/** Whether values of the type are held as `Exact`. */
export const isExact = ({ kind }: DataType): boolean => /bigint|decimal|timestamp|total/.test(kind);

/** Whether a value of the type can be a bigint. Fifteen digits always fit in a number. */
export const isWide = (type: DataType): boolean => (type.kind === "decimal" ? type.precision > 15 : isExact(type));

/** Whether values of the type live on the heap and so cannot go into a typed array. */
export const isReference = ({ kind }: DataType): boolean => kind === "string" || kind === "array" || kind === "object";

export const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;
