"""The fixture `colex_conforms`. Nothing heavy is imported until a test uses it."""

from collections.abc import Callable

import pytest


@pytest.fixture
def colex_conforms() -> Callable[..., object]:
    """Call it on a function or a command, with the options of `colex_verify.check`; it fails the test or returns."""
    from colex_verify.conformance import assert_conforms

    return assert_conforms
