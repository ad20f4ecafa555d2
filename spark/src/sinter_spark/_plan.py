"""What the driver learns from a bundle, and checks, before any rows are read."""

import json
from dataclasses import dataclass

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from sinter_spark._errors import SinterError
from sinter_spark._node import Node


@dataclass(frozen=True)
class Field:
    name: str
    type: str


@dataclass(frozen=True)
class Plan:
    inputs: list[Field]
    outputs: list[Field]
    is_grouped: bool
    has_final_stage: bool


def describe(node: Node) -> Plan:
    [[(_, content)]] = node.run({"stage": "describe"})
    described = json.loads(content)
    inputs, outputs = ([Field(f["name"], f["type"]) for f in described[key]] for key in ("inputs", "outputs"))
    return Plan(inputs, outputs, described["isGrouped"], described["hasFinalStage"])


def _position(df: DataFrame, wanted: Field) -> int:
    """Finds a column as sinter does: as spelt, or else in any letter case."""
    names = df.columns
    matches = [at for at, name in enumerate(names) if name == wanted.name] or [
        at for at, name in enumerate(names) if name.lower() == wanted.name.lower()
    ]
    if not matches:
        raise SinterError(
            "UNRESOLVED_COLUMN", f"The plan reads the column {wanted.name!r}, but the DataFrame has only {names[:20]}."
        )
    if len(matches) > 1:
        raise SinterError("AMBIGUOUS_REFERENCE", f"The DataFrame has {len(matches)} columns named {wanted.name!r}.")
    actual = df.schema[matches[0]].dataType.simpleString()
    if actual != wanted.type:
        raise SinterError(
            "COLUMN_TYPE_MISMATCH",
            f"The plan reads the column {wanted.name!r} as {wanted.type}, but the DataFrame has {actual}. "
            "Cast the column, or compile with that type in --schema.",
        )
    return matches[0]


def select_inputs(df: DataFrame, plan: Plan) -> DataFrame:
    """Only the columns that the plan reads, named by position, so that no name needs quoting."""
    columns: list[Column] = [F.col(f"c{_position(df, field)}") for field in plan.inputs]
    numbered = df.toDF(*(f"c{at}" for at in range(len(df.columns))))
    # A plan that only counts rows still needs a column to carry them.
    return numbered.select(*(column.alias(f"c{at}") for at, column in enumerate(columns or [F.lit(True)])))
