"""Measures sinter beside Spark's own aggregates. With --write, replaces the figures in docs/cluster.md."""

import argparse
import os
import platform
import re
import statistics
import subprocess
import tempfile
import time
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pyspark
from local_cluster import EXECUTORS, ROOT, local_cluster, schema_option, sinter
from pyspark.sql import DataFrame, SparkSession

from sinter_spark import aggregate

AGGREGATES = "regr_slope(y, x) AS slope, regr_intercept(y, x) AS intercept, avg(y) AS mean, count(*) AS n"
QUERIES = {
    "No groups": f"SELECT {AGGREGATES} FROM t",
    "100 string keys": f"SELECT region AS k, {AGGREGATES} FROM t GROUP BY region",
    "1M integer keys": f"SELECT customer AS k, {AGGREGATES} FROM t GROUP BY customer",
}
PARTITIONS = 2
TERABYTE = 10**12
LARGE_EXECUTORS = 100
CORES_EACH = 4


@dataclass(frozen=True)
class Cost:
    seconds: float
    shuffled: int


@dataclass(frozen=True)
class Comparison:
    name: str
    groups: int
    native: Cost
    ours: Cost


def write_table(spark: SparkSession, rows: int, folder: Path) -> None:
    spark.range(rows, numPartitions=PARTITIONS).selectExpr(
        "concat('region ', pmod(hash(id), 100)) AS region",
        # A multiplier coprime to a million visits every key in a scattered order.
        "CAST(id * 618033 % 1000000 AS int) AS customer",
        "rand(1) * 100 AS x",
        "x * 3 + randn(2) + 50 AS y",
    ).write.parquet(str(folder))


def count_equal_groups(expected: DataFrame, actual: DataFrame) -> int:
    """Raises unless the answers agree: doubles to one part in a million, all else exactly."""
    if expected.dtypes != actual.dtypes:
        raise AssertionError(f"The types differ: {expected.dtypes} and {actual.dtypes}")
    left, right = (df.toArrow().sort_by(df.columns[0]) for df in (expected, actual))
    for name, kind in expected.dtypes:
        if kind == "double":
            np.testing.assert_allclose(right[name].to_numpy(), left[name].to_numpy(), rtol=1e-6, err_msg=name)
        elif not left[name].equals(right[name]):
            raise AssertionError(f"The column {name} differs")
    return int(left.num_rows)


def measure(spark: SparkSession, query: Callable[[], DataFrame]) -> Cost:
    """From making the DataFrame to its last row, which is thrown away on the executors."""
    context = spark.sparkContext
    group = uuid.uuid4().hex
    context.setJobGroup(group, "benchmark")
    start = time.perf_counter()
    query().write.format("noop").mode("overwrite").save()
    seconds = time.perf_counter() - start
    # PySpark has no call for a stage's metrics.
    jvm_context = context._jsc.sc()
    jvm_context.listenerBus().waitUntilEmpty()
    tracker = context.statusTracker()
    jobs = filter(None, map(tracker.getJobInfo, tracker.getJobIdsForGroup(group)))
    stages = {stage for job in jobs for stage in job.stageIds}
    return Cost(seconds, sum(jvm_context.statusStore().lastStageAttempt(stage).shuffleWriteBytes() for stage in stages))


def compare(spark: SparkSession, name: str, folder: Path, runs: int) -> Comparison:
    table = spark.table("t")
    module = folder / "plan.mjs"
    sinter("compile", QUERIES[name], "--schema", schema_option(table), "--bundle", "-o", module)
    sides = [partial(spark.sql, QUERIES[name]), partial(aggregate, table, module)]
    groups = count_equal_groups(sides[0](), sides[1]())
    rounds = [[measure(spark, side) for side in sides] for _ in range(runs)]
    native, ours = (
        Cost(statistics.median(cost.seconds for cost in costs), costs[0].shuffled)
        for costs in zip(*rounds, strict=True)
    )
    return Comparison(name, groups, native, ours)


def size(count: float) -> str:
    power = min(int(np.log10(max(count, 1))) // 3, 4)
    return f"{count / 1000**power:.3g} {['B', 'kB', 'MB', 'GB', 'TB'][power]}"


def processor() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return named[1] if named else platform.machine()


def report(comparisons: list[Comparison], rows: int, file_bytes: int, runs: int, load: float) -> str:
    scale = TERABYTE / file_bytes
    cores = LARGE_EXECUTORS * CORES_EACH
    node = subprocess.run(["node", "--version"], check=True, capture_output=True, text=True).stdout.strip()
    measured = [
        f"| {c.name} | {c.native.seconds:.2f} s | {c.ours.seconds:.2f} s | {c.ours.seconds / c.native.seconds:.1f} | "
        + " | ".join(f"{cost.shuffled / c.groups / PARTITIONS:.0f} B" for cost in (c.native, c.ours))
        + " |"
        for c in comparisons
    ]
    estimated = [
        f"| {c.name} | "
        + " | ".join(f"{cost.seconds * scale * EXECUTORS / cores:.0f} s" for cost in (c.native, c.ours))
        + f" | {size(c.ours.shuffled * scale)} |"
        for c in comparisons
    ]
    return "\n".join(
        [
            f"Measured on {rows:,} rows ({size(file_bytes)} of Parquet, {PARTITIONS} partitions) and {EXECUTORS} "
            f"one-core executors, as the median of {runs} runs.",
            f"Spark {pyspark.__version__}, Node {node}, {os.cpu_count()} cores of {processor()}, "
            f"load average {load:.1f} before the start.",
            "",
            "| Query | Spark | sinter | sinter / Spark | Shuffled per group and partition: Spark | sinter |",
            "|---|--:|--:|--:|--:|--:|",
            *measured,
            "",
            f"**An estimate, not a measurement:** 1 TB on {LARGE_EXECUTORS} executors. It assumes {CORES_EACH} such "
            f"cores each, {rows * scale / 1e9:.0f} billion such rows",
            f"in {PARTITIONS * scale:,.0f} partitions of the measured size, the same groups in every partition, "
            "no skew, and storage and a network",
            f"that keep up. Each time is the measured one, multiplied by {scale:,.0f} for the data and divided by "
            f"{cores // EXECUTORS} for the cores.",
            "",
            "| Query | Spark, estimated | sinter, estimated | sinter's shuffle, estimated |",
            "|---|--:|--:|--:|",
            *estimated,
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10_000_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--write", action="store_true")
    options = parser.parse_args()
    load = os.getloadavg()[0]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with local_cluster({"spark.sql.warehouse.dir": name}) as spark:
            write_table(spark, options.rows, folder / "t")
            table = spark.read.parquet(str(folder / "t"))
            table.createTempView("t")
            if table.rdd.getNumPartitions() != PARTITIONS:
                raise SystemExit(f"Spark does not read {options.rows:,} rows as {PARTITIONS} partitions.")
            comparisons = [compare(spark, query, folder, options.runs) for query in QUERIES]
        file_bytes = sum(path.stat().st_size for path in (folder / "t").glob("*.parquet"))
    text = report(comparisons, options.rows, file_bytes, options.runs, load)
    print(text)
    if options.write:
        page = ROOT / "docs" / "cluster.md"
        before, _, after = re.split(r"<!-- /?benchmark -->", page.read_text())
        page.write_text(f"{before}<!-- benchmark -->\n{text}\n<!-- /benchmark -->{after}")
        subprocess.run(["npx", "biome", "format", "--write", str(page)], cwd=ROOT, check=True)


if __name__ == "__main__":
    main()
