import importlib.util
from functools import cache
from itertools import count
from pathlib import Path

import pytest

from colex_verify.proofs.every_size import prove_checker, prove_query, shipped_checker, shipped_query
from colex_verify.proofs.search import prove_search
from colex_verify.smt.every_size import kernel
from colex_verify.smt.solving import Query, true_atoms

_copies = count()


@cache
def _solved(body):
    return true_atoms(Query("step", "", "QF_UFLIA", body), resource_limit=kernel.RESOURCE_LIMIT)


class RecordingKernel(kernel.Kernel):
    """Remembers its steps, so that those which cite one statement can be tried without it."""

    def __init__(self):
        super().__init__()
        self.steps = []

    def _derive(self, *step):
        self.steps.append(step)
        return super()._derive(*step)

    def needs(self, statement):
        for _, cited, denial in self.steps:
            kept = [each.formula() for each in cited if each.statement is not statement]
            if len(kept) < len(cited) and _solved(kernel.script([*kept, *denial])) is not None:
                return True
        return False

    def until(self, name, but=()):
        """A kernel with the statements up to this one, which are not proved again."""
        earlier = kernel.Kernel()
        for statement in self.statements[: self.statements.index(self[name]) + 1]:
            if statement.name not in but:
                earlier._admit(statement)
        return earlier


@pytest.fixture(scope="session")
def proof():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kernel, "true_atoms", lambda query, *_: _solved(query.body))
        prove_query(built := RecordingKernel(), shipped_query())
        built.searches = prove_checker(built, shipped_query(), shipped_checker())
        prove_search(built)
    return built


@pytest.fixture
def changed_steps_only(monkeypatch):
    """The solver sees each obligation once, however often the proof is built."""
    monkeypatch.setattr(kernel, "true_atoms", lambda query, *_: _solved(query.body))


@pytest.fixture
def edited(tmp_path):
    """Load a copy of a module, with one change to its source."""

    def load(module, old, new):
        source = Path(module.__file__).read_text()
        assert old in source
        path = tmp_path / f"edited_{next(_copies)}.py"
        path.write_text(source.replace(old, new, 1))
        spec = importlib.util.spec_from_file_location(path.stem, path)
        spec.loader.exec_module(copy := importlib.util.module_from_spec(spec))
        return copy

    return load
