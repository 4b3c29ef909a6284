"""Checks the encoding's `leq`, or another tool's order, against the maximum co-lex order."""

from colex_verify.certification.certifier import certify
from colex_verify.certification.methods import METHODS
from colex_verify.certification.results import Certificate, Refutation

__all__ = ["METHODS", "Certificate", "Refutation", "certify"]
