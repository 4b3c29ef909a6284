"""Work on several cores of one process, which compiled kernels allow as they release the interpreter's lock."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from functools import partial
from typing import TypeVar

from colex_order.support.background import in_background

Item = TypeVar("Item")
Result = TypeVar("Result")


def in_order(work: Callable[[Item], Result], items: Iterable[Item], jobs: int) -> Iterator[Result]:
    """`map`, with up to `jobs` items under way. Unlike an executor's, it reads no further ahead, and delays no exit."""
    window: deque[Future[Result]] = deque()
    for item in items:
        window.append(in_background(partial(work, item)))
        if len(window) >= jobs:
            yield window.popleft().result()
    while window:
        yield window.popleft().result()
