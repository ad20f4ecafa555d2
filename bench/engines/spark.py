"""Local Spark as a peer. Usage: spark.py INPUT OUTPUT QUERY

Caches the Parquet file INPUT as the table t. Then runs QUERY for each line of standard input: "save" writes the result
to OUTPUT, and "run" builds and discards it. Prints "done" after loading and after each line.
"""

import sys

from pyspark.sql import SparkSession


def main(source: str, output: str, query: str) -> None:
    spark = (
        SparkSession.builder.master("local[1]")
        .config("spark.driver.memory", "4g")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", "1")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .config("spark.log.level", "ERROR")
        .getOrCreate()
    )
    table = spark.read.parquet(source).cache()
    table.count()
    table.createOrReplaceTempView("t")
    print("done", flush=True)
    for line in sys.stdin:
        writer = spark.sql(query).write.mode("overwrite")
        if line.strip() == "save":
            writer.parquet(output)
        else:
            writer.format("noop").save()
        print("done", flush=True)
    spark.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
