import pytest
from local_cluster import schema_option, sinter
from pyspark.errors import PythonException

from sinter_spark import SinterError, aggregate


@pytest.fixture(scope="module")
def total(table, bundle):
    return bundle("SELECT sum(n) FROM t", table)


def refusal(*arguments, **options):
    with pytest.raises(SinterError) as raised:
        aggregate(*arguments, **options)
    return str(raised.value)


def test_a_plan_that_cannot_be_split(table, bundle):
    module = bundle("SELECT sum(n) FROM (SELECT n FROM t ORDER BY n LIMIT 5)", table)
    assert refusal(table, module).startswith("[PLAN_NOT_SPLITTABLE]")


def test_a_module_that_is_not_a_bundle(table, tmp_path):
    module = tmp_path / "plan.mjs"
    assert refusal(table, module).startswith("[INVALID_MODULE] Cannot read")
    sinter("compile", "SELECT sum(n) FROM t", "--schema", schema_option(table), "-o", module)
    assert refusal(table, module).startswith("[INVALID_MODULE] The module must come from `sinter compile --bundle`")
    module.write_text("export const cluster = { protocol: 2 };")
    assert refusal(table, module).startswith("[UNSUPPORTED_PROTOCOL]")


def test_a_schema_that_does_not_match(table, total):
    assert refusal(table.drop("n"), total).startswith("[UNRESOLVED_COLUMN]")
    assert refusal(table.select("n", "n"), total).startswith("[AMBIGUOUS_REFERENCE]")
    assert "'n' as int, but the DataFrame has double" in refusal(table.selectExpr("x AS n"), total)


def test_a_missing_node(table, total, tmp_path):
    missing = str(tmp_path / "node")
    assert refusal(table, total, node=missing).startswith("[NODE_NOT_FOUND] Cannot run")
    assert refusal(table, total, node=missing, driver_node="node").startswith("[NODE_NOT_FOUND] On an executor")


def test_bad_options(table, total):
    assert refusal(table, total, buckets=0).startswith("[INVALID_OPTION]")
    assert refusal(table, total, flush_bytes=1.5).startswith("[INVALID_OPTION]")


def test_an_error_on_an_executor_reaches_the_driver_with_its_code(table, bundle):
    result = aggregate(table.coalesce(1), bundle("SELECT sum(x / n) FROM t", table))
    with pytest.raises(PythonException) as raised:
        result.collect()
    error = SinterError.find(raised.value)
    assert error.code == "DIVIDE_BY_ZERO"
    assert error.reason.endswith("^^^^^")
    assert SinterError.find(ValueError("other")) is None
