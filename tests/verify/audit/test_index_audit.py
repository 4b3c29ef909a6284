import pytest
from click.testing import CliRunner

from colex_order.search import building, matching, pairs, stepping, strings
from colex_verify.audit import questions
from colex_verify.audit.kernels import search
from colex_verify.audit.questions import AuditFailure, audit_index
from planting import plant


@pytest.fixture(autouse=True)
def interpreted(monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "never")


def test_the_command():
    result = CliRunner().invoke(questions.main, ["index", "--states", "3", "--length", "3"])
    assert result.output == "index: no failure in 52 cases (with items 43, without 9)\n"


@pytest.mark.parametrize(
    ("module", "function", "right", "wrong", "user"),
    [
        (pairs, "pairs_below", "< rank", "<= rank", stepping),
        (strings, "_cut", "mark[cut] - 1, 1", "mark[cut], 1", None),
        (building, "_charges", ">= common[rank]", "<= common[rank]", None),
        (building, "_list_items", "low < end < high", "low + 1 < end < high", None),
        (building, "_unsorted_items", "= max(", "= min(", None),
        (building, "_least_of_runs", "min(", "max(", None),
        (stepping, "_enter", "depths[index] < length", "depths[index] < length - 1", None),
        (stepping, "_follow", "range(first, end)", "range(first, min(end, first + 1))", None),
        (stepping, "_carry", "if is_carried(work, state, first, end)", "if False", None),
        (stepping, "search", "found.outcome != TOO_MANY_EDGES", "True", matching),
        (matching, "_count", "tables.charges[found.high - 1] - tables.charges[found.low]", "0", None),
        (matching, "_list", "work.carried[found.first + index]", "work.carried[found.first]", None),
        (matching, "_recalled", "work.place[work.carried[index]] = index", "pass", None),
        (matching, "_matching_predecessor", "found.low <= backward.inf_rank[source] < found.high", "True", None),
        (matching, "backward_tables", "sup_rank[state] = rank", "pass", search),
    ],
)
def test_a_fault_in_the_index_is_found(monkeypatch, module, function, right, wrong, user):
    plant(monkeypatch, module, function, right, wrong, user)
    with pytest.raises(AuditFailure, match="gets a wrong"):
        audit_index(4, 2, 6, 3)
