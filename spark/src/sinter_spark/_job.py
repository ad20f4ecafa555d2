"""Lays out the stages of a job."""

import os
import sys
from functools import partial
from pathlib import Path
from weakref import WeakKeyDictionary

from pyspark import cloudpickle
from pyspark.sql import DataFrame, SparkSession

from sinter_spark import _tasks
from sinter_spark._errors import SinterError
from sinter_spark._node import Node
from sinter_spark._plan import describe, select_inputs

_MAX_BUCKETS = 1 << 20
_MAX_FLUSH_BYTES = 1 << 29
_MAX_PROBES = 256

# The Node commands that each session's executors are known to have.
_probed: WeakKeyDictionary[SparkSession, set[str]] = WeakKeyDictionary()


def _require_range(name: str, value: int, most: int) -> None:
    if type(value) is not int or not 1 <= value <= most:
        raise SinterError("INVALID_OPTION", f"The option {name!r} must be a whole number from 1 to {most}.")


def _read_module(path: str | os.PathLike[str]) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise SinterError("INVALID_MODULE", f"Cannot read the module {os.fspath(path)!r}: {error.strerror}.") from None


def _require_node_on_executors(spark: SparkSession, node: Node) -> None:
    if node.command in _probed.setdefault(spark, set()):
        return
    # A range has a partition for each core of the cluster, and no action is needed to learn how many.
    problems = spark.range(_MAX_PROBES).mapInArrow(partial(_tasks.probe, node), _tasks.PROBLEMS).collect()
    if problems:
        raise SinterError(problems[0]["code"], f"On an executor: {problems[0]['reason']}")
    _probed[spark].add(node.command)


def _into_one_task(pieces: DataFrame) -> DataFrame:
    """Adds an empty piece, so that the task runs even if the input has no rows or no partitions."""
    empty = pieces.sparkSession.range(1, numPartitions=1).selectExpr("0", "-1", "id", "X''")
    return pieces.union(empty).repartition(1)


def aggregate(
    df: DataFrame,
    module: str | os.PathLike[str],
    *,
    node: str = "node",
    driver_node: str | None = None,
    buckets: int = 1024,
    flush_bytes: int = 128 << 20,
) -> DataFrame:
    """Runs a compiled query with `df` as its table. The result is lazy, like any DataFrame.

    :param module: A file on the driver, from `sinter compile --bundle`.
    :param node: The command or path of Node on the executors.
    :param driver_node: The same on the driver, where it differs.
    :param buckets: How many parts the groups are hashed into. A merging task holds one part at a time.
    :param flush_bytes: An input task sends its groups on when they take about this much memory.
    :raises SinterError: If the job cannot work. For errors raised by an action, see `SinterError.find`.
    """
    _require_range("buckets", buckets, _MAX_BUCKETS)
    _require_range("flush_bytes", flush_bytes, _MAX_FLUSH_BYTES)
    if df.isStreaming:
        raise SinterError("UNSUPPORTED_FEATURE", "A streaming DataFrame has no end. Aggregate inside foreachBatch.")
    executor = Node(node, _read_module(module))
    plan = describe(Node(driver_node or node, executor.module))
    rows = select_inputs(df, plan)
    # This package's code goes with each task, so executors need not install it.
    cloudpickle.register_pickle_by_value(sys.modules["sinter_spark"])  # type: ignore[no-untyped-call]
    _require_node_on_executors(df.sparkSession, executor)

    pieces = rows.mapInArrow(partial(_tasks.rows_to_pieces, executor, buckets, flush_bytes), _tasks.PIECES)
    pieces = pieces.repartition("bucket") if plan.is_grouped else _into_one_task(pieces)
    pieces = pieces.sortWithinPartitions("bucket", "partition", "sequence").select("bucket", "piece")
    if plan.has_final_stage:
        pieces = _into_one_task(pieces.mapInArrow(partial(_tasks.pieces_to_pieces, executor, "merge"), _tasks.PIECES))
    last = partial(_tasks.pieces_to_rows, executor, "final" if plan.has_final_stage else "merge")
    schema = ", ".join(f"c{at} {field.type}" for at, field in enumerate(plan.outputs))
    return pieces.mapInArrow(last, schema).toDF(*(field.name for field in plan.outputs))
