"""Progress on a terminal. Bars that are open at once share one display."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import rich.progress

Progress = Callable[[str, int, int], None]
"""Called with what is being done, the units finished, and the units in all, or 0 if that is unknown."""


@contextmanager
def progress_bar(wanted: bool = True) -> Iterator[Progress]:
    """A bar on standard error if that is a terminal, drawn from the first call on; nothing elsewhere."""
    if not (wanted and sys.stderr is not None and (sys.stderr.isatty() or _is_drawn())):
        yield lambda _what, _done, _total: None
        return
    display = _display()
    task = display.add_task("", total=None, visible=False)

    def report(what: str, done: int, total: int) -> None:
        count = f"{done:,}/{total:,}" if total else f"{done:,}" if done else ""
        text = "".join(letter if letter.isprintable() else "?" for letter in what)
        display.update(task, description=text, completed=done, total=total or None, count=count, visible=True)
        display.start()

    try:
        yield report
    finally:
        display.remove_task(task)
        if not display.tasks:
            display.stop()


@cache
def tell_once(message: str) -> None:
    """A notice from the library itself, which is not worth an error if it cannot be printed."""
    if sys.stderr is not None:
        with suppress(OSError, ValueError):
            print(f"colex: {message}", file=sys.stderr, flush=True)


def _is_drawn() -> bool:
    """Then standard error is Rich's stand-in, which may deny being a terminal."""
    return _display.cache_info().currsize > 0 and _display().live.is_started


@cache
def _display() -> "rich.progress.Progress":
    from rich import console, progress

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TextColumn("{task.fields[count]}", markup=False),
        progress.TimeElapsedColumn(),
        console=console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
