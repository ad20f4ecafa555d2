"""numpy and polars-ds as peers. Usage: least_squares.py INPUT OUTPUT numpy|polars-ds

Loads the Parquet file INPUT, and fits y on the columns x1, x2, ... for each line of standard input, by the column k if
there is one. "save" also writes the coefficients to the folder OUTPUT. Prints "done" after loading and after each line.
"""

import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import polars as pl
import polars_ds


def with_numpy(table: pl.DataFrame, xs: list[str]) -> Callable[[], pl.DataFrame]:
    terms = np.asfortranarray(np.column_stack([table.select(xs).to_numpy(), np.ones(len(table))]))
    y = table["y"].to_numpy()
    return lambda: pl.DataFrame({"fit": [np.linalg.lstsq(terms, y)[0].tolist()]})


def with_polars_ds(table: pl.DataFrame, xs: list[str]) -> Callable[[], pl.DataFrame]:
    fit = polars_ds.lin_reg(*xs, target="y", add_bias=True).alias("fit")
    return lambda: table.group_by("k").agg(fit) if "k" in table.columns else table.select(fit)


def main(source: str, output: str, engine: str) -> None:
    table = pl.read_parquet(source).rechunk()
    xs = [name for name in table.columns if name.startswith("x")]
    run = (with_numpy if engine == "numpy" else with_polars_ds)(table, xs)
    print("done", flush=True)
    for line in sys.stdin:
        result = run()
        if line.strip() == "save":
            # Both give the intercept last.
            terms = [pl.col("fit").list.get(at).alias(f"b{at}") for at in range(-1, len(xs))]
            Path(output).mkdir(exist_ok=True)
            result.select(pl.exclude("fit"), *terms).write_parquet(Path(output, "fit.parquet"))
        print("done", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
