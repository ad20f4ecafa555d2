"""Runs a module from `sinter compile --bundle` over a Spark DataFrame."""

from sinter_spark._errors import SinterError
from sinter_spark._job import aggregate

__all__ = ["SinterError", "aggregate"]
