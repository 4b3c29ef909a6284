"""Judging in bulk agrees with the plain judges, on right and wrong answers. `COLEX_EXHAUSTIVE=1` tries far more."""

import copy
import os
from collections import Counter
from functools import cache
from itertools import islice, permutations, product
from random import Random

import numpy as np
import pytest

from colex_order.formats.native import WrittenNumber
from colex_verify.audit import Slice
from colex_verify.conformance.exhaustive import bulk
from colex_verify.conformance.exhaustive.batches import Batch
from colex_verify.conformance.protocol import Scope, automaton_of
from colex_verify.conformance.tasks import TASKS, judge, reference_answer
from colex_verify.conformance.tasks.task import Malformed
from colex_verify.faults import FAULTS

EXHAUSTIVE = bool(os.environ.get("COLEX_EXHAUSTIVE"))
ODD = [
    WrittenNumber("1.00000000000000000001"),
    WrittenNumber("1.5"),
    None,
    True,
    False,
    1.0,
    0.5,
    -1,
    2**70,
    "1",
    [],
    [0],
    {},
    float("nan"),
]


def batches(task):
    kinds = ["digraphs"] if task == "leftmost" else ["stable"] + ["unstable"] * (task != "encoding")
    return [batch for kind in kinds for batch in batches_of(kind)]


@cache
def batches_of(kind):
    """All of up to 3 states, and a few of each of some larger units. The long form has all of 4 states."""
    chance, rng, graphs, found = Random(0), np.random.default_rng(0), kind == "digraphs", []
    narrowed = {"max_transitions": None if EXHAUSTIVE else 7, "unstable": kind == "unstable"}
    automata = Slice(states=4 if graphs else 5, digraphs=graphs, **narrowed)
    for unit in automata.units():
        whole = len(unit.labels) <= (4 if EXHAUSTIVE and not graphs else 3)
        if whole or chance.random() < (0.3 if EXHAUSTIVE else 0.05):
            for masks in filter(len, islice(automata.batches(unit, EXHAUSTIVE), None if whole else 1)):
                masks = masks if whole else rng.permutation(masks)[: 30 if EXHAUSTIVE else 3]
                batch = Batch(np.tile(np.array(unit.labels, np.int32), (len(masks), 1)), masks, EXHAUSTIVE)
                found.append(batch if graphs else batch.shuffled(rng))
    return found


def lists_in(value):
    if isinstance(value, list):
        yield value
    for part in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from lists_in(part)


def changed(answer, size, chance):
    answer = copy.deepcopy(answer)
    if not (lists := [each for each in lists_in(answer) if each]):
        return [0, *chance.sample(range(1, size), size - 1)]
    place = chance.choice(lists)
    at, other, luck = chance.randrange(len(place)), chance.randrange(len(place)), chance.random()
    if luck < 0.35:
        place[at], place[other] = place[other], place[at]
    elif luck < 0.75:
        place[at] = chance.choice([0, 1, chance.randrange(size), chance.randrange(2 * size)])
    elif luck < 0.9:
        item = place.pop(at)
        chance.choice([*lists, []]).append(copy.deepcopy(item))
    else:
        place[at] = copy.deepcopy(chance.choice(ODD))
    return answer


def answers(task, question, chance):
    size, right = len(question.states), reference_answer(task, question)
    yield from (right, None, *(changed(right, size, chance) for _ in range(6)))
    if task in ("extension", "wheeler"):
        yield from ([0, *rest] for rest in permutations(range(1, size)))
    if task == "leftmost":
        yield from map(list, islice(product(*question.predecessors), 30))
    if task == "chains":
        yield from ([[state] for state in question.states], [list(question.states)])
    for fault in chance.sample(
        faults := [each for each in FAULTS.values() if each.concerns(task)], min(2, len(faults))
    ):
        yield fault(question).answer(task)


def plain_verdict(task, question, answer):
    try:
        return bulk.WRONG if judge(task, question, answer) else bulk.RIGHT
    except Malformed:
        return "malformed"


@pytest.mark.parametrize("task", TASKS)
def test_bulk_and_plain_judges_agree(task):
    chance, seen = Random(1), Counter()
    for batch in batches(task):
        questions = [automaton_of(each, task) for each in batch.requests(task, 1, np.random.default_rng(1))]
        cases = [(index, answer) for index, each in enumerate(questions) for answer in answers(task, each, chance)]
        verdicts = bulk.verdicts(task, batch[[index for index, _ in cases]], [answer for _, answer in cases])
        for (index, answer), verdict in zip(cases, verdicts.tolist(), strict=True):
            plain = plain_verdict(task, questions[index], answer)
            assert verdict in (plain, bulk.UNDECIDED), (questions[index], answer)
            seen[verdict, plain] += 1
    assert min(seen[bulk.RIGHT, bulk.RIGHT], seen[bulk.WRONG, bulk.WRONG]) > 50
    assert seen[bulk.UNDECIDED, bulk.RIGHT] < seen[bulk.RIGHT, bulk.RIGHT] / 5


@pytest.mark.parametrize("task", ["order", "leftmost", "search"])
def test_requests_are_the_protocols(task):
    for batch in islice(batches(task), 20):
        for request in batch.requests(task, 7, np.random.default_rng(1)):
            assert request == Scope(task, "any").request(request["id"], automaton_of(request, task))
