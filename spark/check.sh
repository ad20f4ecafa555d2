#!/bin/sh
# Lints all Python in the repository, and checks and tests the Spark package. Needs `npm run build` and Java.
# Usage: spark/check.sh PYTHON [pytest's arguments], where PYTHON has pyspark.
set -eu
python=$(command -v "${1:?Give the path of a Python that has pyspark.}")
case $python in /*) ;; *) python=$PWD/$python ;; esac
shift
cd "$(dirname "$0")/.."

# The package goes in a folder of its own, where the tests find it and the executors do not.
site=$(mktemp -d)
trap 'rm -rf "$site"' EXIT
"$python" -m pip install --quiet --disable-pip-version-check --requirement spark/requirements-dev.txt
"$python" -m pip install --quiet --disable-pip-version-check --no-deps --target "$site" ./spark

status=0
"$python" -m ruff check --config spark/pyproject.toml . || status=1
"$python" -m ruff format --check --config spark/pyproject.toml . || status=1
"$python" -m mypy --config-file spark/pyproject.toml $(git ls-files '*.py' ':!:spark/tests' ':!:test') || status=1
"$python" -m pytest spark --override-ini "pythonpath=$site bench" "$@" || status=1
exit $status
