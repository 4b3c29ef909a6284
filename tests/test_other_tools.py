"""Against other projects' tools. Each test skips unless a variable gives the path of a built checkout."""

import os
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest

import colex_order
from colex_order.encoding.build import quotient_automaton
from colex_verify import check, generate
from helpers import ROOT


def built(variable):
    if not os.environ.get(variable):
        pytest.skip(f"{variable} is not set")
    return Path(os.environ[variable])


def adapter(name, variable):
    return [sys.executable, ROOT / "examples/adapters" / name, built(variable)]


def test_partition_refinement_intervals_disagree():
    (failure,) = check(adapter("partition_refinement.py", "COLEX_PARTITION_REFINEMENT"), task="intervals").failures
    assert failure.kind == "wrong" and len(failure.request["labels"]) <= 7


def test_suffix_doubling_passes_on_dfas():
    assert check(adapter("suffix_doubling.py", "COLEX_SUFFIX_DOUBLING"), task="intervals", inputs="dfa")


def run_from(transitions, states, word):
    for letter in word:
        states = {target for source, label, target in transitions if source in states and label == letter}
    return states


@pytest.mark.parametrize(("family", "seed"), list(product(["random", "pangenome", "de-bruijn", "conflicts"], range(3))))
def test_nfa_index_agrees_with_simulation(tmp_path, family, seed):
    program, transitions = (
        built("COLEX_NFA_INDEX") / "build/p-sort-index",
        generate(family, states=80, seed=seed).transitions(),
    )
    final = {str(state) for state in range(1, 80, 3)}
    nfa = colex_order.NFA.from_transitions(transitions, "0", final=final)
    colex_order.dump(nfa, tmp_path / "sorted.graphml")
    words = ["".join(word) for length in range(1, 6) for word in product(nfa.letters[1:], repeat=length)]

    def answers(operation):
        # For `membership` the tool goes on after its input ends, so only so many lines are read.
        command = [program, "-b", "0", "-i", "sorted.graphml", "-p", operation]
        with subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as tool:
            tool.stdin.write("\n".join(words) + "\n")
            tool.stdin.flush()
            lines = [int(tool.stdout.readline()) for _ in words]
            tool.kill()
        return lines

    quotient = quotient_automaton(nfa)
    assert answers("count") == [len(run_from(quotient.transitions(), set(quotient.names), word)) for word in words]
    assert answers("membership") == [bool(run_from(transitions, {"0"}, word) & final) for word in words]
