import itertools

import pytest
from local_cluster import local_cluster, schema_option, sinter

ROWS = 30_000


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    settings = {
        "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
        # Several merging tasks, and several batches in each input partition.
        "spark.sql.shuffle.partitions": "3",
        "spark.sql.adaptive.coalescePartitions.enabled": "false",
        "spark.sql.execution.arrow.maxRecordsPerBatch": "2000",
    }
    with local_cluster(settings) as session:
        yield session


@pytest.fixture(scope="session")
def table(spark):
    """The view t. Its second and last partitions are empty, and one key has four rows in five."""
    rows = spark.range(ROWS, numPartitions=5).where("spark_partition_id() NOT IN (1, 4)")
    df = rows.selectExpr(
        "id",
        "CASE WHEN id % 5 > 0 THEN 'hot' WHEN id % 35 > 0 THEN concat('é😀', pmod(hash(id), 40)) END AS k",
        "CASE WHEN id % 13 > 0 THEN pmod(hash(id, 1), 500) END AS n",
        "CASE WHEN id % 11 > 0 THEN pmod(hash(id, 2), 100000) / 7D END AS x",
        "CASE WHEN id % 17 > 0 THEN pmod(hash(id, 3), 1000) / 3D + id END AS y",
        "CAST(array('NaN', '-0.0', '0.0', NULL, '1.5', 'Infinity')[id % 6] AS double) AS odd",
        "CASE WHEN id % 19 > 0 THEN CAST(hash(id, 4) * 0.01 AS decimal(12,2)) END AS price",
        "CAST(xxhash64(id % 50) * 1234.5678 AS decimal(28,4)) AS wide",
        "date_add(DATE '1969-12-29', CAST(id % 7 AS int)) AS day",
        "timestamp_micros(1700000000000001 + id * 1001) AS moment",
        "CASE WHEN id % 23 > 0 THEN id % 3 = 0 END AS flag",
    ).cache()
    df.createTempView("t")
    return df


@pytest.fixture(scope="session")
def bundle(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plans")
    numbers = itertools.count()

    def compile_query(query, df, *options):
        path = folder / f"plan{next(numbers)}.mjs"
        sinter("compile", query, "--schema", schema_option(df), "--bundle", "-o", path, *options)
        return path

    return compile_query
