// Everyday queries on the flights and the web log, in SQL that sinter and DuckDB read alike.
// Results are small and ties are broken, so that the answer is fixed and making its rows costs little.

export type NamedQuery = readonly [name: string, title: string, query: string];

export const FLIGHT_REGRESSION =
  "SELECT origin, regr_slope(delay, distance), regr_intercept(delay, distance), regr_avgy(delay, distance), regr_count(delay, distance) FROM t GROUP BY origin";

export const COMMONEST_URLS = "SELECT url, count(*) AS n FROM t GROUP BY url ORDER BY n DESC, url LIMIT 10";

export const URLS_LIKE = "SELECT count(*) AS n, avg(duration) AS mean FROM t WHERE url LIKE '%/search-%'";

const COUNT: NamedQuery = ["count", "a bare count", "SELECT count(*) AS n FROM t"];

const aboveTheMean = (value: string, key: string): string =>
  `SELECT count(*) AS n, avg(${value} - mean) AS excess
   FROM (SELECT ${value}, avg(${value}) OVER (PARTITION BY ${key}) AS mean FROM t) AS beside WHERE ${value} > mean + 60`;

export const FLIGHT_QUERIES: readonly NamedQuery[] = [
  COUNT,
  ["regression", "the four by origin", FLIGHT_REGRESSION],
  [
    "deviation",
    "mean and deviation by destination",
    "SELECT destination, avg(delay) AS mean, stddev(delay) AS deviation FROM t GROUP BY destination",
  ],
  [
    "two-keys",
    "the ten busiest routes",
    `SELECT origin, destination, count(*) AS n, avg(delay) AS mean FROM t
     GROUP BY origin, destination ORDER BY n DESC, origin, destination LIMIT 10`,
  ],
  [
    "time-keys",
    "by month and hour",
    "SELECT month(date) AS m, hour(date) AS h, count(*) AS n, avg(delay) AS mean FROM t GROUP BY month(date), hour(date)",
  ],
  [
    "sorted-filter",
    "one week, by origin",
    `SELECT origin, count(*) AS n, avg(delay) AS mean FROM t
     WHERE date >= TIMESTAMP '2001-03-12 00:00:00' AND date < TIMESTAMP '2001-03-19 00:00:00' GROUP BY origin`,
  ],
  [
    "string-filter",
    "IN, <> and LIKE on airports",
    `SELECT origin, count(*) AS n, max(delay) AS worst FROM t
     WHERE origin IN ('SFO', 'LAX', 'SEA', 'ORD') AND destination <> 'JFK' AND destination NOT LIKE 'S%' GROUP BY origin`,
  ],
  ["median", "median by origin", "SELECT origin, median(delay) AS middle FROM t GROUP BY origin"],
  [
    "distinct-by-key",
    "distinct destinations by origin",
    "SELECT origin, count(DISTINCT destination) AS n FROM t GROUP BY origin",
  ],
  [
    "largest",
    "the ten longest delays",
    "SELECT date, origin, destination, delay FROM t ORDER BY delay DESC, date, origin, destination LIMIT 10",
  ],
  [
    "cube",
    "CUBE of origin and destination",
    `SELECT origin, destination, count(*) AS n, avg(delay) AS mean FROM t
     GROUP BY CUBE (origin, destination) ORDER BY n DESC, origin NULLS FIRST, destination NULLS FIRST LIMIT 100`,
  ],
  ["window", "a row beside its origin's mean", aboveTheMean("delay", "origin")],
];

export const LOG_QUERIES: readonly NamedQuery[] = [
  COUNT,
  [
    "regression",
    "slope, mean and deviation by phrase",
    `SELECT phrase, count(*) AS n, regr_slope(duration, bytes) AS slope, avg(duration) AS mean, stddev(duration) AS deviation
     FROM t GROUP BY phrase ORDER BY n DESC, phrase LIMIT 10`,
  ],
  [
    "two-keys",
    "the ten commonest pairs of phrase and URL",
    `SELECT phrase, url, count(*) AS n FROM t WHERE phrase <> ''
     GROUP BY phrase, url ORDER BY n DESC, phrase, url LIMIT 10`,
  ],
  [
    "time-keys",
    "by day",
    "SELECT date_trunc('day', time) AS d, count(*) AS n, sum(bytes) AS total FROM t GROUP BY date_trunc('day', time)",
  ],
  [
    "sorted-filter",
    "one site's ten commonest URLs",
    "SELECT url, count(*) AS n FROM t WHERE site = 62 GROUP BY url ORDER BY n DESC, url LIMIT 10",
  ],
  [
    "string-filter",
    "IN on phrases",
    `SELECT phrase, count(*) AS n, avg(duration) AS mean FROM t
     WHERE phrase IN ('weather', 'news', 'maps') GROUP BY phrase`,
  ],
  ["like", "LIKE on URLs", URLS_LIKE],
  [
    "length",
    "mean length of URLs by site",
    "SELECT site, avg(length(url)) AS mean FROM t WHERE url <> '' GROUP BY site ORDER BY mean DESC, site LIMIT 25",
  ],
  [
    "median",
    "median by region",
    "SELECT region, count(*) AS n, median(duration) AS middle FROM t GROUP BY region ORDER BY n DESC, region LIMIT 25",
  ],
  ["distinct", "distinct visitors", "SELECT count(DISTINCT visitor) AS n FROM t"],
  [
    "distinct-by-key",
    "distinct visitors by region",
    "SELECT region, count(DISTINCT visitor) AS n FROM t GROUP BY region ORDER BY n DESC, region LIMIT 10",
  ],
  ["mean-id", "mean of 64-bit ids", "SELECT avg(visitor) AS mean FROM t"],
  ["commonest", "the ten commonest URLs", COMMONEST_URLS],
  [
    "largest",
    "the ten slowest requests",
    "SELECT time, visitor, url, duration FROM t ORDER BY duration DESC, time, visitor, url LIMIT 10",
  ],
  [
    "cube",
    "CUBE of region and hour",
    `SELECT region, h, count(*) AS n, avg(duration) AS mean FROM (SELECT region, hour(time) AS h, duration FROM t) AS hours
     GROUP BY CUBE (region, h) ORDER BY n DESC, region NULLS FIRST, h NULLS FIRST LIMIT 100`,
  ],
  ["window", "a row beside its region's mean", aboveTheMean("duration", "region")],
];
