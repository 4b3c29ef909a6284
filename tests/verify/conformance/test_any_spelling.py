"""In any spelling, an answer, a list of pairs or a claim gets the verdict of its value, or an error."""

import json
import os
from collections import Counter
from itertools import islice, product
from random import Random

import pytest

from colex_order import InputError
from colex_order import definitions as plain
from colex_order.formats.common.text import TextFile
from colex_order.formats.lists.pairs import read_pairs
from colex_order.formats.lists.read_as import ReadAs
from colex_verify.certification import certify
from colex_verify.certification.claim_files import read_claim
from colex_verify.conformance import answer, judge, tasks
from colex_verify.conformance.protocol import Scope
from colex_verify.conformance.suite import required_cases
from colex_verify.conformance.tool_output import protocol_answer
from spellings import PACKINGS, named, names_for, stored, table

ROUNDS = 1_500 if os.environ.get("COLEX_EXHAUSTIVE") else 120
TASKS = [task for task in tasks.TASKS_AT_SCALE if task != "search"]
AUTOMATA = [case.nfa for case in islice(required_cases(Scope("partition", "any"), 0), 700) if len(case.nfa.states) < 9]
RANKS = (
    (lambda rank: f"{rank}", "decimal-point"),
    (lambda rank: f"{rank - 3}.5" if rank >= 3 else f"-{3 - rank}.5", "decimal-point"),
    (lambda rank: f"{rank:.18e}", "decimal-point"),
    (lambda rank: f"3.{rank:020}", "decimal-point"),
    (lambda rank: f"{10**30 + rank}", "decimal-point"),
    (lambda rank: f"{rank * 500:,}", "decimal-point"),
    (lambda rank: f"{rank / 8:g}".replace(".", ","), "decimal-comma"),
)
BLOCKS = ("{}", "{}", "{}", "B{}", "{}.0", "{},0", "({0},{0})", "class {}", "{:b}", "0{}")
HEADERS = {
    "NAME": ("name", "State", "node_id", "Zustand"),
    "BLOCK": ("block", "Class ID", "Klasse"),
    "INF": ("inf", "inf_rank", "lo", "unten"),
    "SUP": ("sup", "SupRank", "hi", "oben"),
}


def changed(task, value, nfa, chance):
    if (value := json.loads(json.dumps(value))) is None:
        return list(nfa.states)
    if task == "wheeler" and chance.random() < 0.2:
        return None
    one, other = chance.randrange(len(value)), chance.randrange(len(value))
    if task == "intervals":
        value[one][chance.randrange(2)] += 1
    elif task == "lcp":
        value[one] += 1
    elif task == "partition":
        value = chance.choice(([0] * len(value), list(range(len(value))), [*value[:one], 9, *value[one + 1 :]]))
    elif task == "chains":
        value = [state for chain in value for state in chain]
        value = [[state] for state in value] if chance.random() < 0.5 else [value]
    else:
        value.insert(other, value.pop(one))
    return value


def per_state(task, value, names, chance):
    if task == "intervals":
        (spell, said), roles = chance.choice(RANKS), ["INF", "SUP"]
        rows = [list(map(spell, pair)) for pair in value]
    else:
        spell, said, roles = chance.choice(BLOCKS).format, "words", ["BLOCK"]
        rows = [[spell(block)] for block in value]
    if names != list(map(str, range(len(names)))) or chance.random() < 0.6:
        rows = chance.sample([[name, *row] for name, row in zip(names, rows, strict=True)], len(rows))
        roles = ["NAME", *roles]
    return table(rows, [[chance.choice(HEADERS[role]) for role in roles]], chance, [said])


def as_json(task, value, names, chance):
    if task == "intervals":
        spell = chance.choice(RANKS[:5])[0]
        entries = [f"[{spell(low)}, {spell(high)}]" for low, high in value]
    elif task == "partition":
        entries = [json.dumps(block) for block in value]
    if task in ("intervals", "partition"):
        text = "{" + ", ".join(f"{json.dumps(name)}: {entry}" for name, entry in zip(names, entries, strict=True)) + "}"
    elif task == "lcp" or value is None:
        text = json.dumps(value)
    else:
        listed = [[names[state] for state in chain] for chain in value] if task == "chains" else None
        text = json.dumps(listed or [names[state] for state in value], indent=chance.choice((None, 1)))
    return stored(f'{{"id": 1, "answer": {text}}}' if chance.random() < 0.4 else text, ".json", ["json"], chance)


def spelled(task, value, names, chance):
    """The file, and the value as the definitions are to judge it."""
    if chance.random() < 0.2:
        return as_json(task, value, names, chance), value
    if value is None:
        return stored(chance.choice(("not wheeler\n", "Not Wheeler \n")), ".csv", [], chance), value
    if task in ("intervals", "partition"):
        return per_state(task, value, names, chance), value
    if task == "lcp":
        spell = chance.choice(("{}", "{}", "{}.0", "{:e}")).format
        return table([[spell(length)] for length in value], [["lcp"], ["LCP value"], ["Wert"]], chance), value
    if task == "chains":
        rows = [[names[state] for state in chain] for chain in value]
        return table(rows, [["chain"], ["Kette"]], chance), tasks.chains.Ordered(value)
    return table([[names[state]] for state in value], [["name"], ["State"], ["Zustand"]], chance), value


def outcome(work):
    try:
        return work()
    except InputError as error:
        return error


@pytest.mark.parametrize("task", TASKS)
def test_answers(task, tmp_path):
    seen = Counter()
    for seed in range(ROUNDS):
        chance = Random(f"{task} {seed}")
        names = names_for(len((nfa := chance.choice(AUTOMATA)).states), chance)
        value, graph = tasks.reference_answer(task, nfa), named(nfa, names)
        file, value = spelled(task, changed(task, value, nfa, chance) if seed % 2 else value, names, chance)
        true = "refuted" if tasks.judge(task, nfa, value) else "certified"
        path = file.saved(tmp_path)
        verdict = outcome(lambda: judged(graph, path, task, file.encoding))  # noqa: B023
        assert verdict == true or isinstance(verdict, InputError), (seed, file, names)
        seen[true if verdict == true else "error"] += 1
        if verdict != true:
            settled = outcome(lambda: judged(graph, path, task, file.encoding, file.read_as))  # noqa: B023
            assert settled == true or (isinstance(settled, InputError) and not _must_settle(verdict)), (seed, file)
    assert min(seen["certified"], seen["refuted"]) > ROUNDS / 10 and seen["error"] < ROUNDS / 4, seen


def _must_settle(error):
    return "say which" in error.cause


def judged(graph, path, task, encoding, read_as=()):
    return judge(graph, path, task, read_as=read_as, **({"encoding": encoding} if encoding else {})).verdict


def test_a_damaged_partition_is_never_certified(tmp_path):
    """Every state is alone in its block, so to take whole rows for blocks would be to certify them."""
    graph = named(plain.NFA([0, 1, 2, 3], [[0], [0], [0], [1]]), list("0123"))
    for seed in range(3 * ROUNDS):
        chance = Random(f"damaged {seed}")
        rows = [[str(state), chance.choice(("0", "B"))] for state in range(4)]
        row = chance.choice(rows)
        row[:] = chance.choice((row, ["9", row[1]], ["x", row[1]], row[:1], [*row, "0"], ["", row[1]], ["0", "1"]))
        file = table(rows, [["state", "block"], ["Partition"], ["Zustand", "Klasse"], ["block"]], chance)
        assert outcome(lambda: judged(graph, file.saved(tmp_path), "partition", None)) != "certified", (seed, file)  # noqa: B023


@pytest.mark.parametrize("task", [*TASKS, "order"])
def test_a_tools_output(task):
    seen = Counter()
    for seed in range(ROUNDS):
        chance = Random(f"run {task} {seed}")
        names = list(map(str, (nfa := chance.choice(AUTOMATA)).states))
        value = tasks.reference_answer(task, nfa)
        if task == "order":
            value = [list(map(int, row)) for row in value]
            value[-1][0] ^= seed % 2
            file = table([list(map(str, row)) for row in value], [None], chance)
        else:
            file, value = spelled(task, changed(task, value, nfa, chance) if seed % 2 else value, names, chance)
        # A tool's `3,0` is a row of CSV, unless it is said to be the name of a block.
        read_as = ReadAs.of({"blanks", "semicolons"}.intersection(file.read_as) if task == "partition" else None)
        read = outcome(lambda: protocol_answer(task, file.data, len(names), None, read_as))  # noqa: B023
        if not isinstance(read, InputError):
            seen[is_wrong := bool(tasks.judge(task, nfa, value))] += 1
            assert bool(tasks.judge(task, nfa, read)) == is_wrong, (seed, file)
    assert min(seen[True], seen[False]) > ROUNDS / 20


@pytest.mark.parametrize("task", TASKS)
def test_what_is_written_is_read_back(task, tmp_path):
    for seed in range(ROUNDS // 4):
        chance = Random(f"back {task} {seed}")
        nfa = chance.choice(AUTOMATA)
        graph = named(nfa, names_for(len(nfa.states), chance))
        name = "a" + chance.choice(("", ".txt", ".csv", ".csv", ".tsv", ".json")) + chance.choice(("", "", *PACKINGS))
        answer(graph, task).save(tmp_path / name)
        (tmp_path / "renamed").write_bytes((tmp_path / name).read_bytes())
        assert judge(graph, tmp_path / name, task), (seed, name)
        assert outcome(lambda: judge(graph, tmp_path / "renamed", task)), (seed, name)  # noqa: B023


PAIR_HEADERS = [["left", "right"], ["u", "v"], ["From", "To"], ["erster", "zweiter"]]


def pairs_file(pairs, names, chance):
    if chance.random() < 0.1:
        return table([[names[v], names[u]] for u, v in pairs], [["right", "left"]], chance), True
    return table([[names[u], names[v]] for u, v in pairs], PAIR_HEADERS, chance), False


def test_pairs(tmp_path):
    seen = Counter()
    for seed in range(3 * ROUNDS):
        chance = Random(f"pairs {seed}")
        nfa = chance.choice(AUTOMATA)
        graph = named(nfa, names := names_for(len(nfa.states), chance))
        pairs = [(chance.choice(nfa.states), chance.choice(nfa.states)) for _ in range(chance.randint(1, 6))]
        file, is_turned = pairs_file(pairs, names, chance)
        true = [[names[u], names[v]][:: -1 if is_turned and "no-header" in file.read_as else 1] for u, v in pairs]
        for read_as in (ReadAs(), ReadAs.of(file.read_as)):
            text = TextFile(file.saved(tmp_path), file.encoding)
            read = outcome(lambda: read_pairs(text, graph.names, read_as))  # noqa: B023
            if "header" in file.read_as and any("was read as a pair" in notice for notice in text.notices):
                assert not read_as.header and {"left", "right", "u", "v"} >= {graph.names[at] for at in read[0]}
                continue  # between blanks, titles that are states make a pair
            seen[is_error := isinstance(read, InputError)] += 1
            assert is_error or [[graph.names[state] for state in pair] for pair in read.tolist()] == true, (seed, file)
    assert seen[True] < seen[False] / 8, seen


def test_claims(tmp_path):
    seen = Counter()
    for seed in range(ROUNDS):
        chance = Random(f"claims {seed}")
        nfa = chance.choice(AUTOMATA)
        graph, order = named(nfa, names := names_for(len(nfa.states), chance)), set(plain.cfs_order(nfa))
        others = [(u, v) for u, v in product(nfa.states, repeat=2) if u != v]
        pairs = sorted(order ^ {chance.choice(others)} if seed % 2 and others else order)
        if chance.random() < 0.4:
            text = json.dumps({"leq": [[names[u], names[v]] for u, v in pairs]}, ensure_ascii=False)
            file = stored(text, ".json", ["json"], chance)
        else:
            file = table([[names[u], names[v]] for u, v in chance.sample(pairs, len(pairs))], PAIR_HEADERS, chance)
        claim = outcome(lambda: read_claim(TextFile(file.saved(tmp_path), file.encoding), graph))  # noqa: B023
        if not isinstance(claim, InputError):
            seen[verdict := certify(graph, claim, method="quadratic").verdict] += 1
            assert verdict == ("certified" if set(pairs) == order else "refuted"), (seed, file)
    assert min(seen["certified"], seen["refuted"]) > ROUNDS / 4, seen
