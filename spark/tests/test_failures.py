import importlib.util
import shlex
import subprocess
import time
from pathlib import Path

import pytest

from sinter_spark import aggregate

QUERY = "SELECT id % 9000 AS g, count(*), sum(price) FROM t GROUP BY g ORDER BY g"


def watched_node(folder, stage, victim):
    script = folder / "node"
    saboteur = Path(__file__).with_name("saboteur.cjs")
    settings = [f"SABOTAGE_FOLDER={folder}", f"SABOTAGE_STAGE={stage}", f"SABOTAGE_VICTIM={victim}"]
    script.write_text(f'#!/bin/sh\nexec {shlex.join(["env", *settings, "node", "-r", str(saboteur)])} "$@"\n')
    script.chmod(0o755)
    return str(script)


def survivors(folder):
    """The job's Node processes that still run after a generous wait. One that only waits to be reaped does not."""
    started = ",".join((folder / "processes").read_text().split())
    for _ in range(100):
        listed = subprocess.run(["ps", "-o", "stat=,pid=", "-p", started], capture_output=True, text=True).stdout
        running = [line for line in listed.splitlines() if not line.lstrip().startswith("Z")]
        if not running:
            break
        time.sleep(0.2)
    return running


@pytest.mark.parametrize(
    ("stage", "victim"), [("partial", "node"), ("merge", "node"), ("final", "node"), ("partial", "python")]
)
def test_a_killed_process_is_retried_and_leaves_no_node(spark, table, bundle, tmp_path, stage, victim):
    node = watched_node(tmp_path, stage, victim)
    result = aggregate(table, bundle(QUERY, table), node=node, buckets=16, flush_bytes=1)
    assert result.collect() == spark.sql(QUERY).collect()
    assert (tmp_path / "struck").exists()
    assert survivors(tmp_path) == []


def test_a_result_that_is_only_partly_read_leaves_no_node(table, bundle, tmp_path):
    module = bundle("SELECT id, max(k) FROM t GROUP BY id", table)
    assert len(aggregate(table, module, node=watched_node(tmp_path, "none", "none"), buckets=16).take(1)) == 1
    assert survivors(tmp_path) == []


def test_the_executors_of_these_tests_lack_the_package(spark):
    """So every other test shows that they need only Node."""
    found = spark.sparkContext.parallelize([0], 1).map(lambda _: bool(importlib.util.find_spec("sinter_spark")))
    assert found.collect() == [False], "Uninstall sinter-spark from this Python. The tests find it by their own path."
