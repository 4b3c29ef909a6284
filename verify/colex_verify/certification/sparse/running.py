"""The one way in which the checker runs a kernel, for evidence and for checks alike."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

from colex_order.runtime.execution import runnable, worth_compiling
from colex_verify.certification.sparse.records import Lists

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def bounded(kernel: Callable[Arguments, Result], work: int) -> Callable[Arguments, Result]:
    """Compiled or not, it raises `IndexError` at an index past the end of an array."""
    return runnable(kernel, worth_compiling(work), check_bounds=True)


def size_of(graph: Lists) -> int:
    """Its nodes and edges, which is the work of a pass over it."""
    return len(graph.starts) + len(graph.items)
