"""The theorem about `sparse` is one about the checks that run."""

from collections import Counter
from random import Random

import pytest
from hypothesis import given, settings

from colex_verify.certification.sparse import checker, checks, conditions, records
from colex_verify.certification.sparse.evidence import lookups
from colex_verify.proofs.checker_models import certified_model, code_meanings, given_to_checks
from colex_verify.proofs.evaluation import Model
from colex_verify.proofs.every_size import prove_checker, shipped_checker, shipped_query
from colex_verify.proofs.examples import CHECKER_EXAMPLES
from colex_verify.proofs.models import Padded
from colex_verify.smt.every_size.sparse.vocabulary import CHECKS
from colex_verify.strategies import nfas
from colex_verify.support.deadline import NoVerdict
from effort import many, some

pytestmark = pytest.mark.usefixtures("changed_steps_only")


def translated(proof):
    return [each for each in proof.statements if each.kind == "check"]


def test_nothing_is_supposed_of_the_construction(proof):
    results = [each.name for each in proof.statements if each.name.startswith("sparse_")]
    supposed = {name: {each for each in proof[name].rests_on if proof[each].kind == "hypothesis"} for name in results}
    assert supposed.pop("sparse_coarsest") == {"mates_are_alike", "mates_match"}
    assert set().union(*supposed.values()) == set()


@settings(max_examples=many(3, 8))
@given(nfa=nfas(max_states=6, max_letters=2))
def test_its_statements_are_true_of_random_runs(proof, nfa):
    model = certified_model(nfa, proof.searches)
    own = proof.statements[
        proof.statements.index(proof["shipped_query"]) + 1 : proof.statements.index(proof["sparse_answers"]) + 1
    ]
    assert [each.name for each in own if len(each.variables) <= 3 and not model.satisfies(each)] == []


def test_each_condition_stops_some_fault_and_is_translated_no_stronger(proof, monkeypatch):
    """One cell of the claim or the evidence is changed, or an array loses its last."""
    names, failed, stopping, chance = (
        {each.name.rstrip("_234") for each in translated(proof)},
        set(),
        set(),
        Random(0),
    )

    def noting(name):
        return lambda *arguments: getattr(conditions, name)(*arguments) or not failed.add(name)

    for name in names:
        monkeypatch.setattr(checks, name, noting(name))
    runs, harmless = [given_to_checks(nfa) for nfa in CHECKER_EXAMPLES], Counter()
    for values in runs * 300:
        array = chance.choice([value for value in values.values() if isinstance(value, Padded) and value])
        before, at = list(array), chance.randrange(len(array))
        array[at] = chance.choice([-1, 0, array[at] - 1, array[at] + 1, chance.choice(before)])
        if chance.random() < 0.1:
            array.pop()
        failed.clear()
        try:
            for check, shapes in CHECKS.items():
                getattr(checks, check)(*(values[shape.name] for shape in shapes))
        except IndexError:
            failed.add("an index")
        stopping.update(failed)
        if not failed and array != before and harmless[id(array)] < 2:
            harmless[id(array)] += 1
            model = Model(code_meanings(values, proof.searches), range(0), range(-1, 18), range(-1, 18))
            assert [each.name for each in translated(proof) if not model.satisfies(each)] == []
        array[:] = before
    assert stopping >= names and len(names) == 26 and harmless.total() > 50


@pytest.fixture
def prove_edited(proof, edited, monkeypatch):
    """Prove the checker again, with one change to one of its files."""

    def prove(module, old, new):
        copy = edited(module, old, new)
        caller = conditions if module is lookups else checks
        for name, value in vars(copy).items():
            if getattr(value, "__module__", None) == copy.__name__ and hasattr(caller, name):
                monkeypatch.setattr(caller, name, value)
        if module is conditions:
            monkeypatch.setattr(conditions, "block_in", copy.block_in)
        prove_checker(proof.until("shipped_query"), shipped_query(), shipped_checker())

    return prove


def test_a_search_may_be_anything_that_only_reads(prove_edited):
    assert prove_edited(lookups, "(first + end) // 2", "first") is None


# Each of these costs most of a proof.
WEAKER = [
    # Loops that miss something.
    (checks, "for state in range(len(", "for state in range(1, len(", "sparse_labels"),
    (checks, "range(1, len(strings.letter))", "range(2, len(strings.letter))", "ranks_apart"),
    (checks, "if last >= 1:", "if last >= 2:", "neighbours_descend"),
    (checks, "claim.inf_rank[v] < claim.sup_rank[v]", "claim.inf_rank[v] + 1 < claim.sup_rank[v]", "unlisted_goes"),
    (
        conditions,
        "range(arcs.starts[state], arcs.starts[state + 1]):\n        if",
        "range(0):\n        if",
        "stable",
    ),
    # Conditions that ask too little.
    (conditions, "strings.rest[rank - 1] < ", "strings.rest[rank - 1] <= ", "ranks_apart"),
    (conditions, "< strings.height[rank]", "<= strings.height[rank]", "ranks_apart"),
    (conditions, "claim.inf_rank[v] < least[v + 1]", "claim.inf_rank[v] <= least[v + 1]", "later_overlaps"),
    (conditions, " or claim.sup_rank[source] > greatest", "", "related_sup_ranks"),
    (conditions, "not strictly and ", "", "first_cuts"),
    (conditions, "block == witness or ", "", "neighbours_descend"),
    (conditions, "splits.born[block] > time", "splits.born[block] == time", "blocks_nest"),
    (conditions, "< pairs.dropped[index]", "<= pairs.dropped[index]", "dropped_is_refuted"),
    (conditions, " and pairs.dropped[index] == 0", "", "kept_is_closed"),
    (conditions, " and is_slot(predecessors, v, right)", "", "dropped_is_refuted"),
    # The shortcuts past children and predecessors.
    (conditions, "in range(highs.starts[y], ", "in range(highs.starts[y] + 1, ", "unlisted_goes_back"),
    (conditions, " and first <= slot < end", "", "unlisted_goes_back"),
    (conditions, "if slot > ranked.starts[v] and", "if slot > ranked.starts[v] + 1 and", "ranked_ascends"),
    (conditions, "if length(ranked, v) > 0", "if length(ranked, v) > 1", "kept_is_closed"),
    (conditions, "return first < end and below", "return below", "kept_is_closed"),
    (conditions, "[slot - 1]] < rank", "[slot - 1]] <= rank", "kept_is_closed"),
    (conditions, "[slot]] >= rank", "[slot]] + 1 >= rank", "kept_is_closed"),
    (conditions, "first, least + 1)", "first, least + 2)", "kept_is_closed"),
    (conditions, "range(highs.starts[v], end)", "range(highs.starts[v], end - 1)", "kept_is_closed"),
    (checks, "ranked.by_inf, claim.inf_rank", "ranked.by_inf, claim.sup_rank", "inf_ranked_ascends"),
    # The query's loop.
    (conditions, "return steps == 1", "return steps <= 1", "listed_meets"),
    (conditions, "steps == pairs.steps[parents] + 1", "steps > pairs.steps[parents]", "listed_meets"),
    (conditions, "2 * len(claim.labels) - 1", "2 * len(claim.labels)", "class_answers"),
    (conditions, "in_order = u < v and ", "in_order = ", "against_numbering"),
    (conditions, "claim.gamma[u] <= steps", "claim.gamma[u] <= steps + 1", "listed_meets"),
    (conditions, "claim.phi[v] <= steps", "claim.phi[u] <= steps", "listed_meets"),
    (conditions, "(steps == 1 or is_kept", "(steps <= 2 or is_kept", "listed_meets"),
    (conditions, "return not answer", "return u != v", "listed_meets"),
    (conditions, "len(claim.phi) ==", "len(claim.phi) <=", "listed_meets"),
]
UNTRANSLATED = [
    # Ways to pass without having checked.
    (checks, "return FAILED, v", "return PASSED, v", "cannot follow `return"),
    (checks, "return FAILED, v", "return v, v", "cannot follow `return"),
    (checks, "return FAILED, v", "break", "cannot follow `break"),
    (checks, "if not has_member(partition, v):", "if False:", "has_member, which is missing"),
    (
        conditions,
        "            return False\n        source",
        "            return True\n        source",
        "follow `return",
    ),
    (conditions, "        source = partition", "        v += 1\n        source = partition", "cannot follow `v`"),
    (conditions, "edge_from[predecessors.items[edge]] = edge", "arcs.items[edge] = v", "cannot follow `arcs"),
    (conditions, "arc in range(arcs.starts[state],", "arc in range(edge_from[v],", "array that is written to"),
    (conditions, "    return True\n", "    return v > 0\n", "cannot follow `for"),
    (conditions, "def is_slot", "range = lambda *_: ()\ndef is_slot", "cannot follow `for"),
    (lookups, "            return slot", "            lists.items[slot] = item", "cannot follow `lists"),
    (lookups, "            return slot", "            lists.items.fill(item)", "cannot follow `lists"),
    (lookups, "def scan", "NONE = [0]\ndef scan", "cannot follow `NONE"),
]


@pytest.mark.parametrize(("module", "old", "new", "cause"), some(WEAKER, 3) + UNTRANSLATED)
def test_editing_the_checker_breaks_the_proof(prove_edited, module, old, new, cause):
    with pytest.raises(NoVerdict, match=cause):
        prove_edited(module, old, new)


def test_a_record_must_give_back_what_it_holds(proof, monkeypatch):
    monkeypatch.setattr(records.Claim, "inf_rank", records.Claim.sup_rank)
    with pytest.raises(NoVerdict, match="plain named tuple"):
        prove_checker(proof.until("shipped_query"), shipped_query(), shipped_checker())


def test_certify_must_run_each_check_on_the_arrays_of_the_theorem(monkeypatch):
    for step in ("check_coarsest", "check_query"):
        with monkeypatch.context() as patch, pytest.raises(NoVerdict, match="without one of its checks"):
            patch.setattr(checker, step, lambda *_: None)
            given_to_checks(CHECKER_EXAMPLES[0])
    checked_tables = checker.checked_tables
    monkeypatch.setattr(
        checker, "checked_tables", lambda of, tables: checked_tables(of._replace(labels=of.labels * 2), tables)
    )
    with pytest.raises(NoVerdict, match="another `"):
        given_to_checks(CHECKER_EXAMPLES[0])
