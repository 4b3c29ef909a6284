"""Calls Graphviz."""

import shutil
import subprocess
from collections.abc import Callable

from colex_order.errors import InputError

_SECONDS = 120


def render(dot: str, format: str = "svg") -> bytes:
    """The bytes of a picture, from its DOT, in a format of Graphviz such as `svg` or `png`.

    Raises `InputError` if Graphviz is missing, fails, or takes over two minutes.
    """
    if (program := shutil.which("dot")) is None:
        raise InputError(f"{format.upper()} needs Graphviz, whose `dot` is not on the PATH; a .dot file needs nothing")
    try:
        result = subprocess.run([program, f"-T{format}"], input=dot.encode(), capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise InputError(f"Graphviz found no layout in {_SECONDS} s; write a .dot file instead") from error
    if result.returncode != 0:
        raise InputError(f"Graphviz failed: {result.stderr.decode(errors='replace').strip()[:400]}")
    return result.stdout


def notebook_svg(draw: Callable[[], str]) -> str | None:
    """None makes Jupyter fall back on text, for large input or without Graphviz."""
    try:
        return render(draw()).decode()
    except InputError:
        return None
