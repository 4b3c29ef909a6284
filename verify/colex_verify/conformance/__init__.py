"""Tests another implementation, in any language, against the definitions."""

from colex_verify.conformance.results import Failure, Report
from colex_verify.conformance.runner import assert_conforms, check

__all__ = ["Failure", "Report", "assert_conforms", "check"]
