import os
import shutil
import subprocess
import sys

import pytest

from effort import long_form
from helpers import ROOT

CONTRACTS = ROOT / "tests/contracts.py"


def crosshair(target, **environment):
    """Its exit status is 0 for "Not confirmed" too, so callers count the confirmations."""
    options = ["--report_all", "--analysis_kind", "PEP316", "--per_condition_timeout", "300"]
    command = [sys.executable, "-m", "crosshair", "check", *options, target]
    return subprocess.run(
        command, capture_output=True, text=True, cwd=CONTRACTS.parent, env=os.environ | environment
    ).stdout


@long_form
def test_every_contract_is_confirmed():
    assert crosshair("contracts").count("Confirmed over all paths") == CONTRACTS.read_text().count("post:") == 6


@pytest.mark.parametrize(
    ("contract", "file", "old", "new"),
    [
        ("query_is_the_tree", "encoding/query.py", "deepest >= step", "deepest > step"),
        (
            "tree_finds_the_largest",
            "construction/max_tree.py",
            "max(value, tree[entry ^ 1])",
            "min(value, tree[entry ^ 1])",
        ),
        ("transpose_reverses_edges", "graphs.py", "items[starts[slot]] = node", "items[starts[slot]] = 0"),
        ("extreme_graph_keeps_the_best", "construction/extremes.py", "gain >= 0", "gain > 0"),
        ("paths_follow_the_parents", "construction/heavy_paths.py", "offset % period", "offset % 1"),
        (
            "parents_are_predecessors",
            "construction/forward_visit.py",
            "_adopt(visit, node, target)",
            "_adopt(visit, 0, target)",
        ),
    ],
)
def test_each_contract_fails_on_a_planted_fault(tmp_path, contract, file, old, new):
    copy = shutil.copytree(ROOT / "reference/colex_order", tmp_path / "colex_order") / file
    assert old in copy.read_text()
    copy.write_text(copy.read_text().replace(old, new))
    assert "error: false when calling" in crosshair(f"contracts.{contract}", PYTHONPATH=str(tmp_path))
