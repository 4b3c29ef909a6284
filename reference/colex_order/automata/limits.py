"""How large an automaton may be."""

import os
from contextlib import suppress
from pathlib import Path

from colex_order.errors import InputError

# Indexes are 32-bit, and ranking the strings handles two copies of every state and transition.
MAX_STATES = 250_000_000
MAX_TRANSITIONS = 500_000_000

BYTES_PER_STATE = 160
BYTES_PER_TRANSITION = 40
BYTES_PER_LETTER = 300
PROGRAM_BYTES = 55_000_000  # Python, NumPy and the kernels
_ALWAYS_FOR_DATA = 64_000_000  # so that a small limit still admits a small automaton


def memory_budget() -> int:
    """The bytes that a build may use: `COLEX_MAX_MEMORY`, else what the machine or its container has."""
    if setting := os.environ.get("COLEX_MAX_MEMORY"):
        if not setting.isdecimal():
            raise InputError(f"COLEX_MAX_MEMORY must be a number of bytes, not {setting!r}")
        return int(setting)
    budgets = [BYTES_PER_STATE * MAX_STATES + BYTES_PER_TRANSITION * MAX_TRANSITIONS]
    with suppress(AttributeError, OSError, ValueError):
        budgets.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    with suppress(OSError, ValueError):
        budgets.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return min(budgets)


def check_size(
    states: int, transitions: int, file: str | None = None, line: int | None = None, *, letters: int = 0
) -> None:
    """Refuse an automaton that could not be encoded here. Call it before allocating."""
    size = f"{states:,} states and {transitions:,} transitions"
    if states > MAX_STATES or transitions > MAX_TRANSITIONS:
        raise InputError(f"{size} exceed the limit of {MAX_STATES:,} and {MAX_TRANSITIONS:,}", file, line)
    needed = BYTES_PER_STATE * states + BYTES_PER_TRANSITION * transitions + BYTES_PER_LETTER * letters
    check_memory(needed, size, file, line)


def check_memory(needed: int, what: str, file: str | None = None, line: int | None = None) -> None:
    """Refuse work whose data would not fit. Call it before allocating."""
    if needed > _ALWAYS_FOR_DATA:
        needed += PROGRAM_BYTES
    if needed > (budget := memory_budget()):
        cause = f"{what} need about {needed:,} bytes of memory; the limit is {budget:,} (COLEX_MAX_MEMORY sets it)"
        raise InputError(cause, file, line)
