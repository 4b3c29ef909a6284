"""Machine-checked proofs that the query gives the maximum co-lex order, tied to the definitions and the code."""

from colex_verify.proofs.every_size import prove_every_size
from colex_verify.proofs.one_size import prove_size
from colex_verify.proofs.results import Assumption, ProofResult, Theorem

__all__ = ["Assumption", "ProofResult", "Theorem", "prove_every_size", "prove_size"]
