"""Two executor processes on loopback, and the sinter command. Shared by the benchmark and the tests."""

import os
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import pyspark
from pyspark.sql import DataFrame, SparkSession

ROOT = Path(__file__).resolve().parents[2]
EXECUTORS = 2


@contextmanager
def local_cluster(settings: Mapping[str, str]) -> Iterator[SparkSession]:
    os.environ.update(
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_HOME=str(Path(pyspark.__file__).parent),
        SPARK_SCALA_VERSION="2.13",
        PYSPARK_PYTHON=sys.executable,
    )
    defaults = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.session.timeZone": "UTC",
        "spark.scheduler.minRegisteredResourcesRatio": "1",
        "spark.cores.max": str(EXECUTORS),
        "spark.log.level": "OFF",
    }
    builder = SparkSession.builder.master(f"local-cluster[{EXECUTORS},1,1024]")
    with builder.config(map={**defaults, **settings}).getOrCreate() as spark:
        yield spark


def sinter(*arguments: str | Path) -> str:
    """Runs the built command, or the one that SINTER_CLI names."""
    command = os.environ.get("SINTER_CLI", ROOT / "dist" / "cli.js")
    return subprocess.run(["node", command, *arguments], check=True, stdout=subprocess.PIPE, text=True).stdout


def schema_option(df: DataFrame) -> str:
    return "t=" + ", ".join(f"`{name}` {kind}" for name, kind in df.dtypes)
