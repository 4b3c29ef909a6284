"""Why to believe `colex_order`, and how to judge other implementations."""

from typing import TYPE_CHECKING

from colex_order.support.lazy import lazy_attributes

if TYPE_CHECKING:
    from colex_verify.certification import Certificate, Refutation, certify
    from colex_verify.conformance import Answer, Judgement, Template, answer, assert_conforms, check, judge
    from colex_verify.families import generate
    from colex_verify.wheeler import WheelerVerdict, decide_wheeler
else:
    __getattr__ = lazy_attributes(
        __name__,
        {
            "certification": ("Certificate", "Refutation", "certify"),
            "conformance": ("Answer", "Judgement", "Template", "answer", "assert_conforms", "check", "judge"),
            "families": ("generate",),
            "wheeler": ("WheelerVerdict", "decide_wheeler"),
        },
    )

__all__ = [
    "Answer",
    "Certificate",
    "Judgement",
    "Refutation",
    "Template",
    "WheelerVerdict",
    "answer",
    "assert_conforms",
    "certify",
    "check",
    "decide_wheeler",
    "generate",
    "judge",
]
