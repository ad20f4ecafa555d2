// Times around changes of offset, and the functions that depend on a zone.
import type { Question, Table } from "../cases.js";
import type { Random } from "../random.js";
import { expand, type Grammar } from "./grammar.js";

/** Zones, each with instants at which its offset changes. */
const CHANGES: Readonly<Record<string, readonly string[]>> = {
  "America/New_York": ["2024-03-10T07:00Z", "2024-11-03T06:00Z", "1883-11-18T17:00Z", "2610-03-11T07:00Z"],
  "Europe/Berlin": ["2025-03-30T01:00Z", "2025-10-26T01:00Z"],
  "America/Sao_Paulo": ["2018-11-04T03:00Z", "2019-02-17T02:00Z"],
  "America/Havana": ["2024-03-10T05:00Z", "2024-11-03T05:00Z"],
  "America/St_Johns": ["2010-03-14T03:31Z", "2010-11-07T02:31Z"],
  "America/Toronto": ["1919-03-31T04:30Z"],
  "Australia/Lord_Howe": ["2024-04-06T15:00Z", "2024-10-05T15:30Z"],
  "Pacific/Apia": ["2011-12-30T10:00Z"],
  "Asia/Kathmandu": ["1985-12-31T18:30Z"],
  "Africa/Monrovia": ["1972-01-07T00:44:30Z"],
  "-03:30": ["2024-02-29T03:30Z", "1970-01-01T00:00Z"],
  UTC: ["2024-01-31T00:00Z", "1969-12-31T00:00Z"],
};

const HOUR = 3_600_000;

const GRAMMAR: Grammar = {
  zone: { leaves: [...Object.keys(CHANGES), "+09:00", "GMT+5", "PST"].map((zone) => `'${zone}'`) },
  instant: { leaves: ["ts", "later"], forms: ["CAST({wall;dt;s} AS timestamp)", "({instant} {+;-} {interval})"] },
  time: { leaves: ["{instant}", "wall"], forms: ["CAST({ts;dt;s} AS timestamp_ntz)", "(wall {+;-} {interval})"] },
  moment: { leaves: ["{time}", "{time}", "dt", "s"] },
  interval: {
    leaves: ["INTERVAL {1;2;7;30} {DAY;HOUR;MINUTE;MONTH;WEEK}", "INTERVAL {24;25;36} HOURS", "INTERVAL 1 YEAR"],
  },
  unit: { leaves: ["{YEAR;QUARTER;MONTH;WEEK;DAY;HOUR;MINUTE;SECOND;MILLISECOND;MICROSECOND}"] },
  field: {
    leaves: [
      "{yyyy;yy;y;G;GGGG;Q;QQ;QQQ;qqqq;M;MM;MMM;LLLL;d;dd;D;DD;DDD;E;EEEE;F}",
      "{H;HH;h;hh;k;kk;K;a;m;mm;s;ss;S;SSS;SSSSSSSSS}",
      "{VV;O;OOOO;X;XX;XXX;XXXX;XXXXX;x;xx;xxx;xxxxx;Z;ZZZZ;ZZZZZ}",
    ],
  },
  datePattern: { leaves: ["{yyyy-MM-dd;yyyyMMdd;d MMM yyyy;MMMM d, y;M/d/yy;yyyy-DDD;yyyy D;yyyyMM;yyyy G}"] },
  timePattern: {
    leaves: ["{;; HH:mm; H:m:s;HHmmss; h:mm a; KK a; kk:mm; hh; HH:mm:ss.SSS;[ HH:mm[:ss]]; HHmmssSSS; HH a}"],
  },
  pattern: { leaves: ["{datePattern}{timePattern}{;;; XXX; X; xx; Z; VV; O; ZZZZ}"] },
  value: {
    leaves: [
      "{time}",
      "{unix_micros;unix_seconds;string;date;unix_timestamp}({instant})",
      "{string;date;unix_timestamp;to_date;to_timestamp;to_timestamp_ntz;try_to_timestamp}({moment})",
      "{hour;minute;second;day;dayofweek;weekofyear;month;year;last_day;dayname;monthname}({moment})",
      "date_part('{hour;second;doy;week}', {time})",
      "unix_micros(date_trunc('{year;quarter;month;week;day;hour;minute;second}', {moment}))",
      "{timestampadd;dateadd}({unit}, n, {moment})",
      "unix_micros(timestampadd({unit}, {n;24;-24;1440}, {instant}))",
      "{timestampdiff;datediff}({unit}, {moment}, {moment})",
      "months_between({moment}, {moment}{;, false})",
      "time_bucket({interval}, {time})",
      "unix_micros(time_bucket({interval}, {instant}, TIMESTAMP '{2024-01-31 02:30:00;2011-12-29 12:00:00;2030-01-01}'))",
      "{from_utc_timestamp;to_utc_timestamp}({moment}, {zone})",
      "convert_timezone({zone}, {moment})",
      "convert_timezone({zone}, {zone}, wall)",
      "unix_micros(make_timestamp(year(wall), month(wall), day(wall), hour(wall), minute(wall), {0;60;1.5;n}{;, 'Europe/Berlin'}))",
      "{make_timestamp(dt);current_timezone();next_day(dt, 'TU');date_from_unix_date(n);timestamp_micros(n)}",
      "from_unixtime(unix_seconds(ts){;, 'yyyy-MM-dd HH:mm XXX'})",
      "date_format({moment}, '{field} {field}[ {field}]')",
      "date_format({moment}, '{field}{field}')",
      "{time} {<;=;>=} {moment}",
      "{coalesce;greatest}({time}, {dt;ts;wall})",
      "{array;string}(array({instant}, NULL))",
    ],
  },
};

const FORMS = [
  ...Array<string>(12).fill("SELECT id, {value} FROM t"),
  "SELECT {value} AS a, count(*), {min;max}({time}) FROM t GROUP BY a",
  "SELECT id, count(*) OVER (ORDER BY {ts;wall}{; DESC} RANGE BETWEEN {interval} PRECEDING AND CURRENT ROW) FROM t",
];

/** What one pattern writes, read by the same or by another. */
function rereading(random: Random): string {
  const written = expand(random, GRAMMAR, "{pattern}");
  const read = random.chance(0.8) ? written : expand(random, GRAMMAR, "{pattern}");
  const reader = random.pick([
    "try_to_timestamp",
    "try_to_timestamp",
    "try_to_date",
    "to_timestamp_ntz",
    "unix_timestamp",
  ]);
  return `SELECT id, ${reader}(date_format(ts, '${written}'), '${read}') FROM t`;
}

const zones = new WeakMap<Table, string>();

function table(random: Random): Table {
  const zone = random.pick(Object.keys(CHANGES));
  const rows = Array.from({ length: 24 }, (_, id) => {
    const change = Date.parse(random.pick(CHANGES[zone]));
    const near = (hours: number): string => {
      const days = random.pick([0, 0, 0, 1, -1, 7, -31]);
      const millis =
        change + 24 * HOUR * days + random.between(-4 * hours, 4 * hours) * (HOUR / 4) + random.pick([0, 0, 7250]);
      return new Date(millis).toISOString().slice(0, 23).replace("T", " ");
    };
    const cells = [
      near(2),
      near(30),
      near(10),
      near(30).slice(0, 10),
      near(10).slice(0, 19),
      String(random.between(-3, 3)),
    ];
    return [String(id), ...cells.map((cell) => (id > 0 && random.chance(0.05) ? null : cell))];
  });
  const types = {
    id: "int",
    ts: "timestamp",
    later: "timestamp",
    wall: "timestamp_ntz",
    dt: "date",
    s: "string",
    n: "int",
  };
  const made = { table: "t", columns: Object.entries(types), rows };
  zones.set(made, zone);
  return made;
}

const question = (random: Random, of: Table): Question => ({
  sql: random.chance(0.15) ? rereading(random) : expand(random, GRAMMAR, random.pick(FORMS)),
  ansi: random.chance(0.6),
  timeZone: zones.get(of),
});

export const TIMES = { tables: (random: Random) => [table(random)], question };
