"""Why to believe `colex_order`, and how to judge other implementations."""

from typing import TYPE_CHECKING

from colex_order.support.lazy import lazy_attributes

if TYPE_CHECKING:
    from colex_verify.certification import Certificate, Refutation, certify
    from colex_verify.conformance import assert_conforms, check
    from colex_verify.families import generate
    from colex_verify.wheeler import WheelerVerdict, decide_wheeler
else:
    __getattr__ = lazy_attributes(
        __name__,
        {
            "certification": ("Certificate", "Refutation", "certify"),
            "conformance": ("assert_conforms", "check"),
            "families": ("generate",),
            "wheeler": ("WheelerVerdict", "decide_wheeler"),
        },
    )

__all__ = [
    "Certificate",
    "Refutation",
    "WheelerVerdict",
    "assert_conforms",
    "certify",
    "check",
    "decide_wheeler",
    "generate",
]
