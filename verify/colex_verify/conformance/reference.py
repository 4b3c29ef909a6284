"""Where the reference's answers were first found."""

from colex_verify.conformance.tasks import reference_answer as reference_answer
