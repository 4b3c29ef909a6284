"""Prints each planted fault, its witnesses, and the checks that catch it. docs/faults.md explains the tables."""

from collections.abc import Iterator
from functools import cache
from itertools import permutations

from colex_order.definitions import NFA, renumbered
from colex_verify.audit import Slice
from colex_verify.conformance.limit_cases import LARGE
from colex_verify.conformance.protocol import Scope
from colex_verify.conformance.shrinking import size_of
from colex_verify.conformance.suite import curated, required_cases
from colex_verify.conformance.tasks import TASKS
from colex_verify.conformance.vectors import catches
from colex_verify.faults import FAULTS
from colex_verify.faults.measuring import audit_stage, certify_refutes
from colex_verify.support.workers import core_count, local_workers

SEARCHED_UP_TO = 4


@cache
def small_inputs(kind: str) -> list[NFA]:
    """Every graph, or every automaton under every numbering, since tie-breaks go by number."""
    if kind == "graphs":
        return list(Slice(states=SEARCHED_UP_TO, digraphs=True))
    automata = [*Slice(states=SEARCHED_UP_TO), *(Slice(states=SEARCHED_UP_TO, unstable=True) if kind == "any" else ())]
    return sorted(
        {renumbered(nfa, (0, *rest)) for nfa in automata for rest in permutations(nfa.states[1:])}, key=size_of
    )


def smallest_witness(name: str, task: str) -> NFA | None:
    stored = [nfa for nfa in curated().values() if (nfa.labels[0] != 0) == (task == "leftmost")]
    stored = [nfa for nfa in stored if Scope(task, "any").fitted(nfa) == nfa]
    best = next((nfa for nfa in sorted(stored, key=size_of) if catches(task, nfa, name)), None)
    kind = "graphs" if task == "leftmost" else "any" if FAULTS[name].stage == "partition" else "stable"
    smaller = (nfa for nfa in small_inputs(kind) if best is None or len(nfa.states) < len(best.states))
    return next((nfa for nfa in smaller if catches(task, nfa, name)), best)


def _shown(nfa: NFA | None) -> str:
    if nfa is None:
        return "none found"
    size = f"{len(nfa.states)}" if len(nfa.states) <= SEARCHED_UP_TO + 1 else f"≤ {len(nfa.states)}"
    if len(nfa.states) > 10:
        return size
    states = zip(nfa.labels, nfa.predecessors, strict=True)
    graph = nfa.labels[0] != 0
    text = " ".join(("" if graph else f"{label}:") + "".join(map(str, sources)) for label, sources in states if label)
    return f"{size} `{text}`"


def _checks(name: str, own: NFA | None, of_order: NFA | None) -> Iterator[str]:
    if (stage := audit_stage(FAULTS[name], own)) if own else None:
        yield f"audit ({stage})"
    if of_order and certify_refutes(FAULTS[name], of_order):
        yield "certify"
    witnesses = {FAULTS[name].stage: own, "order": of_order}
    yield "test " + ", ".join(task for task in TASKS if witnesses.get(task))


def row(name: str) -> str:
    task = FAULTS[name].stage
    own = smallest_witness(name, task)
    of_order = own if task == "order" else None if task == "chains" else smallest_witness(name, "order")
    leq = "the same" if task == "order" else "-" if task == "chains" else _shown(of_order)
    return f"| `{name}` | {FAULTS[name].__doc__} | {_shown(own)} | {leq} | {'; '.join(_checks(name, own, of_order))} |"


def later_row(name: str) -> str:
    """The first required case that catches it. Of the large ones, only those made for it are tried."""
    task = FAULTS[name].stage
    large = [f"large/{case}" for case, (_, faults) in LARGE.items() if name in faults]
    cases = required_cases(Scope(task, "any" if task in ("wheeler", "search") else "forward-stable"), 0)
    tried = (case for case in cases if (case.name in large if large else not case.name.startswith("random/")))
    first = next(case for case in tried if catches(task, case.nfa, name))
    return f"| `{name}` | {FAULTS[name].__doc__} | `{task}` | `{first.name}` |"


if __name__ == "__main__":
    first = [name for name, fault in FAULTS.items() if fault.since == 1]
    with local_workers(core_count()) as (pool, _):
        print("| fault | what it does | smallest witness at its stage | for a wrong `leq` | caught by |")
        print("|---" * 5 + "|", *pool.map(row, first), sep="\n", flush=True)
        print("\n| fault | what it does | task | caught by |")
        print("|---" * 4 + "|", *pool.map(later_row, [name for name in FAULTS if name not in first]), sep="\n")
