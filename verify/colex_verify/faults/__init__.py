"""Plausible wrong implementations, by which the project's checks are measured."""

from colex_verify.faults import programs, questions, theory  # noqa: F401 (each adds its faults)
from colex_verify.faults.plain import Plain
from colex_verify.faults.registry import FAULTS

__all__ = ["FAULTS", "Plain"]
