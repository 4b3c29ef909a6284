"""Against other projects' tools. Each test skips unless a variable gives the path of a built checkout."""

import os
import subprocess
import sys
from itertools import product
from pathlib import Path

import networkx
import pytest

import colex_order
from colex_order.encoding.encoder import quotient_automaton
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
        # The tool may go on after its input ends, so only so many lines are read.
        command = [program, "-b", "0", "-i", "sorted.graphml", "-p", operation]
        with subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as tool:
            tool.stdin.write("\n".join(words) + "\n")
            tool.stdin.flush()
            lines = [list(map(int, tool.stdout.readline().split())) for _ in words]
            tool.kill()
        return lines

    # The tool starts a word at every state and never reads the final ones, even for `membership`.
    quotient = quotient_automaton(nfa)
    ends = [run_from(quotient.transitions(), set(quotient.names), word) for word in words]
    assert answers("count") == [[len(states)] for states in ends]
    assert answers("membership") == [[bool(run_from(transitions, set(nfa.names), word))] for word in words]
    nodes = networkx.read_graphml(tmp_path / "sorted.graphml").nodes
    for states, ranges in zip(ends, answers("locate"), strict=True):
        bounds = enumerate(zip(ranges[::2], ranges[1::2], strict=True), 1)
        located = {(chain, place) for chain, (last, first) in bounds for place in range(first, last + 1)}
        assert located == {(int(nodes[name]["chains"]), int(nodes[name]["positions"])) for name in states}
