"""Against other projects' tools. Each test skips unless a variable gives the path of a built checkout."""

import os
import shlex
import subprocess
import sys
from itertools import product
from pathlib import Path

import networkx
import pytest

import colex_order
from colex_order.encoding.encoder import quotient_automaton
from colex_verify import check, generate
from colex_verify.audit import Slice, audit
from colex_verify.conformance import Template, judge


def built(variable):
    if not os.environ.get(variable):
        pytest.skip(f"{variable} is not set")
    return Path(os.environ[variable])


def refinement(task):
    """Its partition is a binary file of states, with the largest integer after each block."""
    checkout = shlex.quote(str(built("COLEX_PARTITION_REFINEMENT")))
    if task == "intervals":
        script = f"{shlex.quote(sys.executable)} {checkout}/partition_refinement.py --intervals --intermediate"
        return Template(f"{script} {{in}} -outpath {{out}} && mv {{out}}.intervals {{out}}", write="inter")
    sort = f"{checkout}/build/part-ref32.x {{in}} {{in}}.sorted {{states}} 0 0 0 0 >&2"
    fields = "$1" if task == "extension" else "$1, block + 0"
    listing = f"od -An -v -tu4 -w4 {{in}}.sorted.mapping | awk '$1 == 4294967295 {{block++; next}} {{print {fields}}}'"
    return Template(f"{sort} && {listing}", write="inter")


def test_partition_refinement_intervals_disagree():
    (failure,) = check(refinement("intervals"), task="intervals", max_label=126).failures
    assert failure.kind == "wrong" and len(failure.request["labels"]) <= 7


@pytest.mark.parametrize("task", ["partition", "extension"])
def test_partition_refinement_sorts_rightly(task):
    assert check(refinement(task), task=task, inputs="any", max_label=126, budget=40)


def suffix_doubling():
    checkout = shlex.quote(str(built("COLEX_SUFFIX_DOUBLING")))
    return f"{checkout}/convert-format | {checkout}/graph-sort"


def test_suffix_doubling_passes_on_dfas():
    assert check(Template(suffix_doubling(), letters="acgnt"), task="intervals", inputs="dfa")


def test_suffix_doubling_is_certified_on_a_large_dfa(tmp_path):
    colex_order.dump(generate("bubbles", states=50_000), tmp_path / "graph.txt")
    subprocess.run(f"({suffix_doubling()}) < graph.txt > ranks.txt", shell=True, cwd=tmp_path, check=True)
    assert judge(tmp_path / "graph.txt", tmp_path / "ranks.txt", "intervals")


def graph_lcp(algorithm):
    """It prints `RANK : LENGTH`, and `inf` for a string that equals the one before."""
    checkout = shlex.quote(str(built("COLEX_GRAPH_LCP")))
    steps = f"build/preprocessing -o {{out}} {{in}} >&2 && build/compute-LCP {algorithm} -l {{out}}.infsup.dot"
    return Template(f"cd {checkout} && {steps} | awk '$3 ~ /^[0-9]/ {{print $3}}' > {{out}}", write="wheeler-dot")


@pytest.mark.parametrize("algorithm", ["-b", "-d", "-s"])
def test_graph_lcp_fails_on_one_tiny_automaton(algorithm):
    found = audit(Slice(states=3), graph_lcp(algorithm), task="lcp").findings
    assert found.failures == (algorithm != "-d") and (not found.failures or found.first_failure.states == 2)


def test_the_wheeler_graph_toolkit_passes():
    """Its recogniser exits with 1 for a Wheeler graph, and with 255 for any other."""
    program = shlex.quote(str(built("COLEX_WHEELER_TOOLKIT") / "recognizer/recognizer"))
    answer = "case $? in 1) sort -k2n {out}.d/*/nodes.txt | cut -f1;; 255) echo not wheeler;; *) exit 1;; esac > {out}"
    template = Template(f"{program} {{in}} -b -i -w -o {{out}}.d; {answer}", write="wheeler-dot")
    assert check(template, task="wheeler", inputs="any", budget=100, timeout=120)  # it is slow on large/sparse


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
