import json

import pytest
from local_cluster import ROOT, sinter

from sinter_spark import aggregate


def cells(df):
    return [list(row) for row in df.collect()]


def assert_same(actual, expected):
    assert len(actual) == len(expected)
    for ours, theirs in zip(actual, expected, strict=True):
        close = [pytest.approx(cell, rel=1e-9, nan_ok=True) if isinstance(cell, float) else cell for cell in theirs]
        assert ours == close


def by_first(rows, count):
    return sorted(rows, key=lambda row: repr(row[:count]))


BUILT_IN = """count(*), count(n), sum(n), avg(x), min(k), max(moment), min(day), sum(price), avg(price), sum(wide),
    max(wide), stddev(x), corr(y, x), regr_slope(y, x), count(DISTINCT n), sum(DISTINCT price) FILTER (WHERE flag),
    median(n), percentile(n, array(0.25, 0.5)), bool_or(flag), NULL, CAST(max(n) AS smallint), CAST(max(x) AS float),
    array(min(moment), NULL), array(max(wide)), array(min(day))"""


@pytest.mark.parametrize(
    ("keys", "query"),
    [
        (0, f"SELECT {BUILT_IN} FROM t"),
        (1, f"SELECT k, {BUILT_IN} FROM t GROUP BY k"),
        (3, "SELECT odd, wide, flag, count(*), count(DISTINCT k) FROM t GROUP BY odd, wide, flag HAVING sum(n) > 9000"),
        (3, "SELECT day, k, grouping_id(), sum(price) FROM t GROUP BY CUBE (day, k)"),
    ],
    ids=["ungrouped", "skewed string keys", "odd keys and HAVING", "grouping sets"],
)
def test_built_in_aggregates_equal_sparks(spark, table, bundle, keys, query):
    expected = spark.sql(query)
    actual = aggregate(table, bundle(query, table), buckets=8)
    assert [kind for _, kind in actual.dtypes] == [kind for _, kind in expected.dtypes]
    rows = cells(actual)
    assert rows
    assert_same(by_first(rows, keys), by_first(cells(expected), keys))


def test_least_squares_agree_with_sparks_line(spark, table, bundle):
    query = "SELECT k, fit[0], fit[1] FROM (SELECT k, ols_coefficients(y, n, weight => 2) AS fit FROM t GROUP BY k)"
    expected = spark.sql("SELECT k, regr_intercept(y, n), regr_slope(y, n) FROM t GROUP BY k")
    actual = aggregate(table, bundle(query, table), buckets=8)
    assert_same(by_first(cells(actual), 1), by_first(cells(expected), 1))


def test_a_plan_runs_in_its_own_zone_and_takes_local_times(spark, table, bundle):
    df = table.selectExpr("timestamp_seconds(1730500000 + id * 20) AS moment")
    df = df.selectExpr("moment", "CAST(moment AS timestamp_ntz) AS wall")
    df.createTempView("times")
    query = """SELECT date_trunc('hour', moment) AS hour, count(*), min(wall), max(CAST(wall AS timestamp))
        FROM times GROUP BY 1 ORDER BY 1"""
    actual = aggregate(df, bundle(query.replace("times ", "t "), df, "--time-zone", "Australia/Lord_Howe"))
    assert [kind for _, kind in actual.dtypes] == ["timestamp", "bigint", "timestamp_ntz", "timestamp"]
    rows = cells(actual)
    assert rows != cells(spark.sql(query))
    spark.conf.set("spark.sql.session.timeZone", "Australia/Lord_Howe")
    try:
        assert rows == cells(spark.sql(query))
    finally:
        spark.conf.set("spark.sql.session.timeZone", "UTC")


def test_order_by_and_limit_give_sparks_rows_in_order(spark, table, bundle):
    query = "SELECT id % 9000 AS g, sum(n) AS s FROM t GROUP BY g HAVING count(n) > 1 ORDER BY s DESC, g LIMIT 5000"
    assert cells(aggregate(table, bundle(query, table))) == cells(spark.sql(query))


def test_rows_are_seen_in_input_order_whatever_is_flushed(table, bundle):
    expected = {}
    for key, number in table.select("k", "id").collect():
        expected.setdefault(key, []).append(number)
    module = bundle("SELECT k, first(id), last(id), collect_list(id) FROM t GROUP BY k LIMIT 99", table)
    actual = cells(aggregate(table, module, buckets=5, flush_bytes=1))
    assert actual == [[key, ids[0], ids[-1], ids] for key, ids in expected.items()]


def test_bits_do_not_depend_on_the_buckets(table, bundle):
    module = bundle("SELECT k, sum(x), corr(y, x) FROM t GROUP BY k ORDER BY k", table)
    assert cells(aggregate(table, module, buckets=1)) == cells(aggregate(table, module, buckets=64))


def test_no_rows_and_no_partitions(spark, table, bundle):
    no_rows = table.where("hash(id) = 0")
    no_partitions = spark.createDataFrame(spark.sparkContext.emptyRDD(), table.schema)
    ungrouped = bundle("SELECT count(*), sum(price), collect_list(k) FROM t", table)
    for df in (no_rows, no_partitions, table.limit(0)):
        assert cells(aggregate(df, ungrouped)) == [[0, None, []]]
    assert cells(aggregate(no_rows, bundle("SELECT k, count(*) FROM t GROUP BY k", table))) == []
    outer = bundle("SELECT count(*) FROM (SELECT k FROM t GROUP BY k)", table)
    assert cells(aggregate(no_partitions, outer)) == [[0]]


def test_only_the_columns_of_the_plan_are_read(table, bundle):
    df = table.selectExpr("n AS `A.b`", "raise_error('read') AS unused", "map(1, 2) AS other")
    module = bundle("SELECT max(`a.b`) AS `x.y`, min(`a.b`) AS `x.y` FROM t", table.selectExpr("n AS `a.b`"))
    result = aggregate(df, module)
    assert (result.columns, cells(result)) == (["x.y", "x.y"], [[499, 0]])
    assert cells(aggregate(df, bundle("SELECT count(*) FROM t", table))) == [[table.count()]]


def test_a_users_aggregate_equals_the_single_process_result(table, bundle, tmp_path):
    query = "SELECT k, weighted_mean(x, y), second_largest(y) FROM t GROUP BY k ORDER BY k"
    aggregates = ROOT / "examples" / "aggregates.mjs"
    table.select("k", "x", "y").write.parquet(str(tmp_path / "t"))
    local = sinter("query", query, "-t", f"t={tmp_path}/t/*.parquet", "--aggregates", aggregates, "--format", "json")
    expected = [list(row.values()) for row in json.loads(local)]
    assert len(expected) == 42
    assert_same(cells(aggregate(table, bundle(query, table, "--aggregates", aggregates))), expected)
