"""Answers queries with a local Spark: one JSON request a line in, one JSON answer a line out.

A request is {"sql": ..., "ansi": ...}, perhaps with "timeZone".
With "view", the query is registered under that name and not run.
"""

import json
import logging
import os
import re
import sys
import tempfile
from decimal import Decimal
from typing import NotRequired, TypedDict

from py4j.protocol import Py4JJavaError  # type: ignore[import-untyped]
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

SETTINGS = {
    "spark.driver.host": "127.0.0.1",
    "spark.driver.extraJavaOptions": "-XX:+UseSerialGC",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.python.sql.dataFrameDebugging.enabled": "false",
    "spark.sql.shuffle.partitions": "1",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.join.asofJoin.enabled": "true",
    # On tables this small, compiling Java takes longer than everything else together.
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
}


class Request(TypedDict):
    sql: str
    ansi: bool
    timeZone: NotRequired[str]
    view: NotRequired[str]


class Answer(TypedDict, total=False):
    columns: list[tuple[str, str]]
    rows: list[list[str | None]]
    error: str
    message: str


def without_exponents(cell: str | None, kind: str) -> str | None:
    """Outside ANSI mode Spark prints a small decimal as 1E-7, and answers are kept in ANSI mode's form."""
    if cell is None or "decimal" not in kind:
        return cell
    return re.sub(r"[\d.]+E-\d+", lambda match: format(Decimal(match[0]), "f"), cell)


def run(spark: SparkSession, request: Request) -> Answer:
    frame = spark.sql(request["sql"])
    if "view" in request:
        frame.createOrReplaceTempView(request["view"])
        return {}
    columns = [(field.name, field.dataType.simpleString()) for field in frame.schema]
    positions = [f"_{at}" for at in range(len(columns))]
    text = frame.toDF(*positions).selectExpr([f"string({position})" for position in positions])
    kinds = [kind for _, kind in columns]
    rows = [[without_exponents(cell, kind) for cell, kind in zip(row, kinds, strict=True)] for row in text.collect()]
    return {"columns": columns, "rows": rows}


def refusal(condition: str | None, error: Exception) -> Answer:
    """ANY stands for an error that Spark has no name for."""
    name = "ANY" if not condition or condition.startswith("_") else condition.split(".")[0]
    return {"error": name, "message": str(error)[:300]}


def serve() -> None:
    spark = SparkSession.builder.master("local[1]").config(map=dict(SETTINGS)).getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    logging.disable()
    for line in sys.stdin:
        request: Request = json.loads(line)
        spark.conf.set("spark.sql.ansi.enabled", request["ansi"])
        spark.conf.set("spark.sql.session.timeZone", request.get("timeZone", "UTC"))
        try:
            answer = run(spark, request)
        except PySparkException as error:
            answer = refusal(error.getCondition(), error)
        except Py4JJavaError as error:
            answer = refusal(None, error)
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    # Spark leaves files in its working folder.
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        serve()
