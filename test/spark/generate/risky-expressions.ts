// Expressions at the types' limits, and with types that may not fit. Any of them may be an error.
import type { Grammar } from "./grammar.js";
import { SAFE } from "./safe-expressions.js";

export const RISKY: Grammar = {
  ...SAFE,
  type: {
    leaves: [
      "boolean",
      "tinyint",
      "smallint",
      "int",
      "bigint",
      "float",
      "double",
      "string",
      "date",
      "decimal",
      "decimal({5,2;38,0;38,20;18,18;20,3})",
    ],
  },
  numericType: {
    leaves: ["tinyint", "smallint", "int", "bigint", "float", "double", "decimal({5,2;38,0;38,20;16,1})"],
  },
  numeral: {
    leaves: [
      "0",
      "1",
      "-1",
      "2",
      "7",
      "100Y",
      "300S",
      "2147483647",
      "-2147483648",
      "3L",
      "9223372036854775807",
      "0.5",
      "2.50",
      "0.001",
      "1e1",
      "1.5F",
      "1234567890123456789.123",
    ],
  },
  integer: {
    leaves: ["ti", "si", "i", "l", "k"],
    forms: [
      "({integer} {+;-;*;%;div;&;|;^} {integer})",
      "({integer} {<<;>>;>>>} {n;1;33})",
      "{-;~;abs}({integer})",
      "{round;bround}({integer}, {-1;-2;-10;1})",
      "{tinyint;smallint;int;bigint}({number})",
      "{unix_seconds;unix_millis;unix_micros;unix_timestamp}({moment})",
      "datediff({day}, {day})",
      "{unix_date;year;dayofyear}({day})",
    ],
  },
  operand: { leaves: ["{number}", "{number}", "{numeral}"] },
  number: {
    leaves: ["{integer}", "{integer}", "f", "x", "d", "w", "m", "y"],
    forms: ["{arithmetic}"],
  },
  arithmetic: {
    leaves: [
      "({number} {+;-;*;/;%} {operand})",
      "({numeral} {+;-;*;/;%} {number})",
      "({d;w;m;l} {*;/;div} {d;w;m;i})",
      "{pmod;mod;try_add;try_subtract;try_multiply;try_divide}({number}, {operand})",
      "{round;bround;ceil;floor}({number}{;, 0;, 1;, 3;, -1;, -3;, 20})",
      "{sign;sqrt}({number})",
      "{abs;-}({integer})",
      "{abs;-}({f;x;d})",
      "{CAST;try_cast}({number} AS {numericType})",
      "{coalesce;nullif;greatest;least;nanvl}({number}, {operand})",
      "if({condition}, {number}, {operand})",
    ],
  },
  risky: {
    leaves: [
      "{arithmetic}",
      "{arithmetic}",
      "{arithmetic}",
      "({number} {comparison} {operand})",
      "({number} IN ({numeral}, {operand}))",
      "string({integer})",
      "({column} IS NULL OR {arithmetic} > 0)",
      "make_date({2024;n;si}, {k;2;ti}, {n;29})",
      "{to_date;to_timestamp;unix_timestamp}(c{;, 'yyyy-MM-dd HH:mm:ss';, 'y-M-d H:m:s';, 'yyyy'})",
      "{timestamp_seconds;timestamp_millis}({integer})",
    ],
  },
  /** Results of the platform's maths library, which may differ in the last digit. */
  transcendental: {
    leaves: [
      "{exp;ln;log;log2;log10;log1p;cbrt;sin;cos;tan;asin;acos;atan;degrees;radians}({any})",
      "{pow;power;log;atan2}({any}, {any})",
      "{e;pi}()",
    ],
  },
  any: {
    leaves: ["{column}", "{column}", "{column}", "{s;c;g}", "{1;2.5;1e1;'3';'x';true;DATE '2024-01-31';array(k, n)}"],
  },
  /** No time and no NULL, since a difference of two times is an interval. */
  timeless: { leaves: ["k", "y", "m", "g", "b", "ti", "l", "f", "w", "s", "2", "'3'"] },
  /** Without w, which Spark rounds to 34 digits when it negates it or casts it to a timestamp. */
  narrow: { leaves: ["k", "c", "g", "b", "ti", "l", "f", "x", "d", "s", "dt", "ts", "NULL"] },
  cast: {
    leaves: [
      "{CAST;try_cast}({any} AS {type})",
      "{column}::{type}",
      "{boolean;int;bigint;float;decimal;string;date}({any})",
      "{CAST;try_cast}({narrow} AS timestamp)",
      "{timestamp;to_timestamp}({narrow})",
    ],
  },
  mixed: {
    leaves: [
      "({any} {+;*;/;%;div;&;<<;||;AND;OR} {any})",
      "({timeless} - {timeless})",
      "({any} {comparison} {any})",
      "({any} {comparison} {any})",
      "({column} BETWEEN {any} AND {any})",
      "({column} IN ({any}, {any}))",
      "({any} {LIKE;ILIKE} {any})",
      "({any} IS {TRUE;NOT FALSE;NOT NULL})",
      "({-;+;~;NOT }{narrow})",
      "({column} {+;-} INTERVAL {1 DAY;2 HOURS;1 YEAR})",
      "CASE {any} WHEN {any} THEN {any} ELSE {any} END",
      "abs({narrow})",
      "{sign;ceil;floor;round;bround;sqrt;isnan;isnull;typeof;size;sort_array;array}({any})",
      "{length;lower;upper;trim;ltrim;rtrim;concat;coalesce}({any})",
      "{year;quarter;month;dayofmonth;dayofweek;dayofyear;weekday;weekofyear;hour;minute;second;last_day}({any})",
      "{to_date;unix_date;unix_seconds;unix_micros;unix_timestamp;timestamp_seconds;timestamp_millis}({any})",
      "extract({YEAR;YEAROFWEEK;DOY;SECOND;MINUTE;CENTURY} FROM {any})",
      "{coalesce;nvl;nullif;nanvl;greatest;least;array;concat;pmod;try_add;try_multiply;try_divide}({any}, {any})",
      "{coalesce;nvl;nullif;nanvl;greatest;least;array}({any}, {any})",
      "{contains;startswith;endswith;instr;left;right;substr;replace;trim;concat_ws;round;floor}({any}, {any})",
      "{date_add;date_sub;datediff;add_months;trunc;date_trunc}({any}, {any})",
      "date_format({any}, 'yyyy-MM-dd HH')",
      "{lpad;rpad}({any}, {k;m;'3';b}, {any})",
      "{if;nvl2;coalesce;substring;split_part;replace;make_date}({any}, {any}, {any})",
      "width_bucket({any}, {any}, {any}, {k;4;s})",
      "{sign;nvl;if;year;left;pi;greatest;no_such_function}({any}{;, k;, k, k, k})",
    ],
  },
};

const CALM = { leaves: ["k", "y", "m", "b", "dt", "ts", "ti", "NULL", "NULL", "NULL"] };

/** A bare NULL stands only beside operands that cannot fail, since an optimizer may or may not evaluate those. */
export const BESIDE_NULL: Grammar = { ...RISKY, any: CALM, column: { leaves: ["k", "y", "m", "b", "dt", "ts"] } };
