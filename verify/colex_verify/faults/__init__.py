"""Plausible wrong implementations, by which the project's checks are measured."""

from colex_verify.faults.catalogue import FAULTS
from colex_verify.faults.plain import Plain

__all__ = ["FAULTS", "Plain"]
