"""The table of tasks. A new one takes a module in this package, and a line here."""

from colex_order.definitions import NFA
from colex_verify.conformance.tasks import (
    chains,
    encoding,
    extension,
    intervals,
    lcp,
    leftmost,
    order,
    partition,
    search,
    wheeler,
)
from colex_verify.conformance.tasks.task import Task
from colex_verify.support.questions import Question

TASKS: dict[str, Task] = {
    "order": order.TASK,
    "partition": partition.TASK,
    "extension": extension.TASK,
    "intervals": intervals.TASK,
    "leftmost": leftmost.TASK,
    "encoding": encoding.TASK,
    "chains": chains.TASK,
    "wheeler": wheeler.TASK,
    "search": search.TASK,
    "lcp": lcp.TASK,
}
TASKS_AT_SCALE = {name: task.at_scale for name, task in TASKS.items() if task.at_scale}


def judge(task: str, nfa: NFA, answer: object) -> str | None:
    """Why the answer is wrong, in the paper's terms, or None. It raises `Malformed`."""
    return TASKS[task].judge(Question.of(nfa), answer)


def reference_answer(task: str, nfa: NFA) -> object:
    return TASKS[task].reference(Question.of(nfa))
