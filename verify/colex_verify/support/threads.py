"""Work on several cores of one process, which compiled kernels allow as they release the interpreter's lock."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def in_order(work: Callable[[Item], Result], items: Iterable[Item], jobs: int) -> Iterator[Result]:
    """`map`, with up to `jobs` items under way. Unlike an executor's, it reads no further ahead, and delays no exit."""
    window: deque[Future[Result]] = deque()
    for item in items:
        window.append(outcome := Future[Result]())
        threading.Thread(target=_attempt, args=(work, item, outcome), daemon=True).start()
        if len(window) >= jobs:
            yield window.popleft().result()
    while window:
        yield window.popleft().result()


def _attempt(work: Callable[[Item], Result], item: Item, outcome: Future[Result]) -> None:
    try:
        outcome.set_result(work(item))
    except BaseException as error:
        outcome.set_exception(error)
