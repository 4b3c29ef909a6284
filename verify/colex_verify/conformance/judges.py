"""Where the judges were first found."""

from colex_verify.conformance.tasks import judge as judge
