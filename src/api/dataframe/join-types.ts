// The types of join, and the rows that each gives.

import type { Merged, OrNull } from "./types.js";

/** Spark's spellings. */
export const JOIN_TYPES = {
  inner: "inner",
  cross: "inner",
  left: "left",
  leftouter: "left",
  left_outer: "left",
  right: "right",
  rightouter: "right",
  right_outer: "right",
  outer: "full",
  full: "full",
  fullouter: "full",
  full_outer: "full",
  semi: "semi",
  leftsemi: "semi",
  left_semi: "semi",
  anti: "anti",
  leftanti: "anti",
  left_anti: "anti",
} as const;

export type JoinType = keyof typeof JOIN_TYPES;

type TypeOf<How extends JoinType> = (typeof JOIN_TYPES)[How];
type Padded<Row, Type, When> = Type extends When | "full" ? OrNull<Row> : Row;

type Shared<Left, Right, Type> = Type extends "full" ? Merged<Left, Right> : Type extends "right" ? Right : Left;

type Beside<Left, Right, Type> = Type extends "semi" | "anti"
  ? Left
  : Merged<Padded<Left, Type, "right">, Padded<Right, Type, "left">>;

/** The rows of a join. `Key` are the names that it is on. */
export type Joined<Left, Right, Key extends keyof Left & keyof Right, How extends JoinType> = string extends Key
  ? Beside<Left, Right, TypeOf<How>>
  : Shared<Pick<Left, Key>, Pick<Right, Key>, TypeOf<How>> &
      Beside<Without<Left, Key>, Without<Right, Key>, TypeOf<How>>;

type Without<Row, Key> = { [Name in keyof Row as Exclude<Name, Key>]: Row[Name] };

export type JoinedAliases<Left, Right, How extends JoinType> = Beside<Left, Right, TypeOf<How>>;
