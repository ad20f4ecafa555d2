/** A query with a column of each type that a result can have, with NULLs and the ends of each range. */
export const EVERY_TYPE = `
  SELECT id, NULL AS nothing, if(id % 7 = 3, NULL, id % 2 = 0) AS flag, tinyint(id % 256 - 128) AS tiny,
    smallint(id % 65536 - 32768) AS small, int(2147483647 - id) AS whole,
    if(id % 2 = 0, 9223372036854775807 - id, -9223372036854775807 + id - 2) AS long,
    float(id / 8) AS single, CASE id WHEN 0 THEN double('NaN') WHEN 1 THEN -double(0) WHEN 2 THEN double('-Infinity')
      WHEN 3 THEN NULL ELSE (id - 500) / 7 END AS fraction,
    CASE id % 5 WHEN 0 THEN '' WHEN 1 THEN NULL ELSE concat('é漢😀 and a long tail ', id % 1000) END AS text,
    CAST((id - 500) * 1.01 AS decimal(9, 2)) AS price,
    CAST((id - 500) * 12345678901234567890.0123456789BD AS decimal(38, 10)) AS wide,
    date_add(DATE '1500-01-01', int(id * 2)) AS day, timestamp_micros((id - 500) * 123456789012) AS at,
    CAST(timestamp_micros((id - 500) * 1234567891) AS timestamp_ntz) AS wall,
    CASE id % 4 WHEN 0 THEN NULL WHEN 1 THEN slice(array(id), 1, 0) ELSE array(id, NULL, -id) END AS list,
    array(array(string(id), NULL), NULL) AS lists
  FROM range(:rows)`;
