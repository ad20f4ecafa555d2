"""Fails unless pyarrow reads the same table from a Parquet file and from an Arrow file."""

import sys

import pyarrow.feather
import pyarrow.parquet


def main(parquet_path: str, arrow_path: str) -> None:
    read = pyarrow.parquet.read_table(parquet_path)
    expected = pyarrow.feather.read_table(arrow_path)
    if read.column_names != expected.column_names:
        sys.exit(f"The names differ: {read.column_names}")
    for name in expected.column_names:
        # As text, NaN equals itself and -0.0 differs from 0.0.
        if read[name].type != expected[name].type or repr(read[name].to_pylist()) != repr(expected[name].to_pylist()):
            sys.exit(f"The column {name} differs. Its type is {read[name].type}, and should be {expected[name].type}.")
    print(f"pyarrow reads all {read.num_rows} rows of {read.num_columns} columns.")


if __name__ == "__main__":
    main(*sys.argv[1:])
