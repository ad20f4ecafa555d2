import type { Column } from "./column.js";

/** A decimal's value: its exact digits. */
export type Decimal = `${number}`;

type Simple<Name> = Name extends "string" | "varchar" | "char" | "timestamp_ntz"
  ? string
  : Name extends "boolean"
    ? boolean
    : Name extends "date" | "timestamp"
      ? Date
      : Name extends "decimal" | "dec" | "numeric"
        ? Decimal
        : Name extends "double" | "float" | "real" | "int" | "integer" | "smallint" | "tinyint" | "bigint" | "long"
          ? number
          : Name extends `array<${infer Element}>`
            ? (Simple<Element> | null)[]
            : unknown;

type WithoutSizes<Text> = Text extends `${infer Head}(${string})${infer Tail}` ? WithoutSizes<`${Head}${Tail}`> : Text;
type Trim<Text> = Text extends `${" " | "\n"}${infer Rest}` | `${infer Rest}${" " | "\n"}` ? Trim<Rest> : Text;
type Split<Text, Found = never> = Text extends `${infer Head},${infer Tail}`
  ? Split<Tail, Found | Trim<Head>>
  : Found | Trim<Text>;

/** The JavaScript values of a type as SQL writes it. */
export type ValueOfType<Text extends string> = Simple<Trim<WithoutSizes<Lowercase<Text>>>>;

/** The rows of a schema such as "region string, sales double". */
export type RowOfSchema<Text extends string> = string extends Text
  ? Record<string, unknown>
  : Text extends `${string}${"`" | ":"}${string}`
    ? Record<string, unknown>
    : {
        [Field in Split<WithoutSizes<Text>> as Field extends `${infer Name} ${string}`
          ? Name
          : never]: Field extends `${string} ${infer Type}` ? ValueOfType<Type> | null : never;
      };

// A column is built before its frame is known, so its type may hold these, which `Resolve` replaces.
export interface ValueIn<Name> {
  readonly valueIn: Name;
}
export interface ArithmeticOn<Value> {
  readonly arithmeticOn: Value;
}
export interface ListOf<Value> {
  readonly listOf: Value;
}

type Arithmetic<Value> = unknown extends Value ? unknown : Value extends Decimal | Date | null ? Value : number;

export type Resolve<Value, Row> =
  Value extends ValueIn<infer Name>
    ? Name extends keyof Row
      ? Row[Name]
      : unknown
    : Value extends ArithmeticOn<infer Operand>
      ? Arithmetic<Resolve<Operand, Row>>
      : Value extends ListOf<infer Element>
        ? Exclude<Resolve<Element, Row>, null>[]
        : Value;

export type Literal = number | bigint | string | boolean | Date | null | readonly Literal[];

/** What a query gives back for a value that went in. */
export type Cell<Value> = unknown extends Value
  ? unknown
  : Value extends number | bigint
    ? number
    : Value extends string
      ? string
      : Value extends boolean
        ? boolean
        : Value extends undefined
          ? null
          : Value;

/** The name that Spark makes up for a computed column, such as "sum(x)". */
export type MadeUpName = `${string}(${string}`;

export type AnyColumn<Reads extends string = string> = Column<unknown, string, Reads>;
/** A column, or a plain value. Whether a string is a value or a column's name depends on where it stands. */
export type Operand = AnyColumn | Literal;

/** A name that is known only at run time is not checked. */
export type Checked<Name extends string> = string extends Name ? never : Exclude<Name, "*">;

export type ReadsOf<Given> = Given extends Column<unknown, string, infer Reads> ? Reads : never;
export type ValueOf<Given> = Given extends Column<infer Value, string, string> ? Value : Cell<Given>;
/** As `ReadsOf` and `ValueOf`, where a string names a column. */
export type NamedReadsOf<Given> = Given extends string ? Checked<Given> : ReadsOf<Given>;
export type NamedValueOf<Given> = Given extends string ? ValueIn<Given> : ValueOf<Given>;

/** The name that the text of an expression gives its column. */
export type NameOfText<Text extends string> = Text extends `${string} ${"AS" | "as"} ${infer Rest}`
  ? Rest extends `${string}${" " | ")"}${string}`
    ? NameOfText<Rest>
    : Rest extends `\`${infer Quoted}\``
      ? Quoted
      : Rest
  : Text extends `${string}${" " | "(" | ")" | "+" | "-" | "/" | "`"}${string}`
    ? MadeUpName
    : Text;

/** A column of these rows, or its name. */
export type ColumnOf<Row> = (keyof Row & string) | AnyColumn<keyof Row & string>;

type NameOf<Item> = Item extends Column<unknown, infer Name, string> ? Name : Item & string;

export type Flat<Row> = { [Name in keyof Row]: Row[Name] } & {};

/** A frame's columns under its alias, such as "a.k". */
export type Qualify<Row, Alias extends string> = { [Name in keyof Row & string as `${Alias}.${Name}`]: Row[Name] };

/** Such as "a.*". */
export type StarOf<Aliased> = {
  [Name in keyof Aliased]: Name extends `${infer Alias}.${string}` ? `${Alias}.*` : never;
}[keyof Aliased];

type Starred<Aliased, Item> = {
  [Name in keyof Aliased as Name extends `${infer Alias}.${infer Own}`
    ? `${Alias}.*` extends Item
      ? Own
      : never
    : never]: Aliased[Name];
};

type Unqualified<Name, Aliased> = Name extends "*" | StarOf<Aliased>
  ? never
  : Name extends keyof Aliased & `${string}.${string}`
    ? Name extends `${string}.${infer Own}`
      ? Own
      : never
    : Name;

/** The rows that a list of columns makes. */
export type Selected<Row, Item, Aliased = unknown> = Flat<
  ("*" extends NameOf<Item> ? Row : unknown) &
    Starred<Aliased, NameOf<Item>> & {
      [One in Item as Unqualified<NameOf<One>, Aliased>]: MadeUpName extends NameOf<One>
        ? unknown
        : Resolve<NamedValueOf<One>, Row & Aliased>;
    }
>;

export type OrNull<Row> = { [Name in keyof Row]: Row[Name] | null };

type ValueAt<Row, Name> = Name extends keyof Row ? Row[Name] : never;

/** The columns of both. One that both have may be of either's type. */
export type Merged<Left, Right> = {
  [Name in keyof (Left & Right)]: ValueAt<Left, Name> | ValueAt<Right, Name>;
};

/** The rows of a union by name, where a column that one side lacks is NULL. */
export type Filled<Left, Right> = {
  [Name in keyof (Left & Right)]: Merged<Left, Right>[Name] | (Name extends keyof Left & keyof Right ? never : null);
};

/**
 * The rows of a union by position. TypeScript does not know the order of columns, so they are paired by name. One
 * without a namesake may meet any column that has none.
 */
export type Stacked<Left, Right> = {
  [Name in keyof Left]: Left[Name] | Right[Name extends keyof Right ? Name : Exclude<keyof Right, keyof Left>];
};

/** True for the option `bigint`, and "number" for that value of the option `decimals`. */
export type Widening = boolean | "number";

/** With `bigint`, any number may be a bigint. With `decimals`, a decimal is a number. */
export type Widened<Row, Wide extends Widening> = [Wide] extends [false]
  ? Row
  : { [Name in keyof Row]: Widen<Row[Name], Wide> };
type Widen<Value, Wide> = Value extends number
  ? number | (true extends Wide ? bigint : never)
  : Value extends Decimal
    ? "number" extends Wide
      ? number
      : Value
    : Value extends (infer Element)[]
      ? Widen<Element, Wide>[]
      : Value;

type Successors = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24];
/** Spark's name for the column at an index of an array. */
type NameAt<Index> = Index extends keyof Successors ? `_${Successors[Index] & number}` : never;

/** TypeScript knows the order of columns only if they came from arrays. Otherwise each may be of any column's type. */
export type Renamed<Row, Names extends readonly string[]> = number extends Names["length"]
  ? Record<string, Row[keyof Row]>
  : {
      [Index in keyof Names & `${number}` as Names[Index] & string]: Row[[NameAt<Index>] extends [never]
        ? keyof Row
        : NameAt<Index> extends keyof Row
          ? NameAt<Index>
          : keyof Row];
    };

type KeysOf<Row> = Row extends unknown ? keyof Row : never;
type At<Row, Key> = Row extends unknown ? (Key extends keyof Row ? Row[Key] : null) : never;
type CellOfColumn<Values> = Values extends BigUint64Array
  ? Decimal
  : Values extends ArrayLike<infer Value>
    ? Cell<Value>
    : Values extends { readonly values: infer Inner }
      ? CellOfColumn<Inner> | null
      : unknown;

type RowOfElements<Element> = [Element] extends [readonly unknown[]]
  ? number extends Element["length"]
    ? Record<string, Element[number] extends Literal | undefined ? Cell<Element[number]> : unknown>
    : { [Index in keyof Element & `${number}` as NameAt<Index>]: Cell<Element[Index]> }
  : { [Name in KeysOf<Element> & string]: Cell<At<Element, Name>> };

/** The rows of a table. */
export type RowOfData<Data> = Data extends { toRows(): (infer Row)[] }
  ? Row
  : Data extends { collect(): (infer Row)[] }
    ? Row
    : Data extends readonly (infer Element)[]
      ? [Element] extends [never]
        ? Record<string, unknown>
        : RowOfElements<Element>
      : Data extends Iterable<unknown> | AsyncIterable<unknown> | { readonly schema: { readonly fields: unknown } }
        ? Record<string, unknown>
        : [keyof Data] extends [never]
          ? Record<string, unknown>
          : { [Name in keyof Data & string]: CellOfColumn<Data[Name]> };
