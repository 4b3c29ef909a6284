"""Checks the encoding's `leq`, or another tool's order, against the maximum co-lex order."""

from colex_verify.certification.certifier import METHODS, certify
from colex_verify.certification.results import Certificate, Refutation

__all__ = ["METHODS", "Certificate", "Refutation", "certify"]
