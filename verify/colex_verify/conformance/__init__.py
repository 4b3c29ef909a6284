"""Tests another implementation, in any language, against the definitions, and judges its output at any size."""

from typing import TYPE_CHECKING

from colex_order.support.lazy import lazy_attributes

if TYPE_CHECKING:
    from colex_verify.conformance.judging import Answer, Judgement, answer, judge
    from colex_verify.conformance.results import Failure, Report
    from colex_verify.conformance.runner import assert_conforms, check
    from colex_verify.conformance.templates import Template
else:
    __getattr__ = lazy_attributes(
        __name__,
        {
            "judging": ("Answer", "Judgement", "answer", "judge"),
            "results": ("Failure", "Report"),
            "runner": ("assert_conforms", "check"),
            "templates": ("Template",),
        },
    )

__all__ = ["Answer", "Failure", "Judgement", "Report", "Template", "answer", "assert_conforms", "check", "judge"]
