"""Ways to keep a test quick. With `COLEX_EXHAUSTIVE` set, as in `make prove` and `make audit`, its long form runs."""

import os

import pytest
from click.testing import CliRunner

from colex_verify.cli import colex

EXHAUSTIVE = bool(os.environ.get("COLEX_EXHAUSTIVE"))
long_form = pytest.mark.skipif(not EXHAUSTIVE, reason="COLEX_EXHAUSTIVE is not set")


def some(cases, stride):
    return list(cases)[:: 1 if EXHAUSTIVE else stride]


def many(quick, long):
    return long if EXHAUSTIVE else quick


def command(*arguments, status=0):
    """Run `colex` in this process, and check its exit status."""
    result = CliRunner().invoke(colex, list(map(str, arguments)))
    if isinstance(result.exception, Exception):
        raise result.exception
    assert result.exit_code == status, result.output
    return result
