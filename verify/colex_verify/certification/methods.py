"""The methods, in the order in which they are tried, and what each takes on."""

from collections.abc import Iterator

from colex_order import InputError
from colex_verify.certification import quadratic
from colex_verify.certification.job import Job

METHODS = ("z3", "sparse", "quadratic", "sampled")
_UNITS = ("classes", "pairs of equally labelled edges", "transitions")
_Z3_BY_DEFAULT = (320, 1_000_000, 10_000)
_Z3_AT_MOST = (1_100, 10_000_000, 100_000)


def fitting_methods(job: Job, asked: str | None) -> Iterator[str]:
    """Those whose limits allow the job. Whether `sparse` is within its budget shows only in running it."""
    sizes = job.quotient.size, job.quotient.edge_pairs(), len(job.nfa.sources)
    for method in [asked] if asked else METHODS:
        if all(size <= most for size, most in zip(sizes, _limits(method, asked), strict=False)):
            yield method
        elif asked:
            raise InputError(f"too large for {asked}, which takes up to {limits_of(asked, asked)}")


def limits_of(method: str, asked: str | None = None) -> str:
    return ", ".join(f"{most:,} {unit}" for most, unit in zip(_limits(method, asked), _UNITS, strict=False))


def _limits(method: str, asked: str | None) -> tuple[int, ...]:
    if method == "z3":
        return _Z3_AT_MOST if asked else _Z3_BY_DEFAULT
    return (quadratic.MOST_CLASSES, quadratic.MOST_EDGE_PAIRS) if method == "quadratic" else ()
