import json
import shutil
import sys
import time
from pathlib import Path

import cvc5
import psutil
import pytest

import colex_order
from colex_order import definitions as plain

ROOT = Path(__file__).parent.parent
PAPER = ROOT / "examples/paper.json"
FIXTURES = ROOT / "tests/fixtures"
COLEX = [sys.executable, "-m", "colex_verify.cli"]

needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")


def as_plain(nfa):
    return plain.NFA(nfa.labels.tolist(), nfa.predecessor_lists())


def as_loaded(nfa):
    return colex_order.NFA.from_predecessors(nfa.labels, nfa.predecessors)


def order_by_name(nfa):
    """The CFS order of a loaded automaton, from the definitions."""
    return {(nfa.names[u], nfa.names[v]) for u, v in plain.cfs_order(as_plain(nfa))}


def summary(nfa):
    """All that a file must keep, whatever its order of states."""
    initial = {name for name, label in zip(nfa.names, nfa.labels, strict=True) if label == 0}
    return set(nfa.transitions()), initial, {nfa.names[state] for state in nfa.final}, nfa.letters


def reply(result):
    return json.loads(result.stdout)


def cvc5_answers(path):
    solver = cvc5.Solver(cvc5.TermManager())
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(path))
    outputs = []
    while not (command := parser.nextCommand()).isNull():
        outputs.append(command.invoke(solver, parser.getSymbolManager()).strip())
    return [output for output in outputs if output]


def wait_until(condition, seconds=240):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "waited too long"
        time.sleep(0.05)


def is_alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
