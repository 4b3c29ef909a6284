"""Exhaustive audits of the encoding, of another implementation or of a property of your own, on all small automata."""

from colex_verify.audit.reports import Report, merge_reports
from colex_verify.audit.running import audit, find_counterexample
from colex_verify.audit.slices import Slice

__all__ = ["Report", "Slice", "audit", "find_counterexample", "merge_reports"]
