import hashlib
import json

import jsonschema
import pytest

from colex_order import InputError
from colex_verify.conformance.protocol import Scope, automaton_of, within
from colex_verify.conformance.suite import required_cases
from colex_verify.conformance.tasks import reference_answer
from colex_verify.conformance.vectors import write_vectors
from colex_verify.faults import FAULTS
from helpers import reply

# SHA-256 of what release 0.1.0 writes for seed 0.
VERSION_1 = {
    "chains.json": "59a2db09159fc81fffedfc5e0faa162df1b93ddd9b6c06f5622129b3454fb5f7",
    "encoding.json": "9be3bbc03bc69582e4d0c2a7f584c55e0c4aa839363c2a57c5012565ad0931fb",
    "extension.json": "ca17cc6972a3e687f4aab2ba05b8abfb381fe0066c88f353a7465825c7c56a2d",
    "intervals.json": "ad603bc9eb41ec98f0fb1c9d1f4c94a349abe3c5c0af37e0e5ae4437b5f10d93",
    "leftmost.json": "21067f7ac99e42a7e39c7a2c454b279a87637b0bf595f72841837fe857884577",
    "order.json": "39325e8bd5976f159588383032bbc7ddb28ff6163bc1c2c55e174570139d6104",
    "partition.json": "c9b230f7a6dbdb096fc6cf843d33393a2831d787541fb6fac4f325771cad7f49",
    "schema.json": "8865b4975a01a660201961ed42ce170ea2a044d2ea3570cb94575c32c93d58d9",
}


def test_version_1_is_written_byte_for_byte(tmp_path):
    steps = []
    write_vectors(tmp_path, version=1, progress=lambda _, done, total: steps.append((done, total)))
    assert {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in tmp_path.iterdir()} == VERSION_1
    assert steps[-3_744:] == [(done, 3_744) for done in range(1, 3_745)]
    for options in ({"tasks": ["wheeler"]}, {"max_label": 9}):
        with pytest.raises(InputError, match="version 1"):
            write_vectors(tmp_path, version=1, **options)


def test_version_2(colex, tmp_path):
    options = "--task", "wheeler", "--task", "search", "--max-label", 200
    result = reply(colex("vectors", "-o", tmp_path, *options, "--version", 2, "--json"))
    assert result["version"] == 2 and list(result["cases"]) == ["wheeler", "search"]
    schema = json.loads((tmp_path / "schema.json").read_text())
    for task, count in result["cases"].items():
        vectors = json.loads((tmp_path / f"{task}.json").read_text())
        cases = vectors["cases"]
        jsonschema.validate({**vectors, "cases": cases[:-10:10]}, schema)
        assert len({case["id"] for case in cases}) == count > 500
        assert max(label for case in cases for label in case["labels"]) == vectors["max_label"] == 200
        flagged = {flag for case in cases for flag in case["flags"]}
        own = {name for name, fault in FAULTS.items() if fault.stage == task}
        assert own | {"lists-taken-as-sorted"} <= flagged <= vectors["flags"].keys()
        assert ("label-as-signed-char" in flagged) == (task == "wheeler")  # no order of letters changes a search
        # This process has another hash seed, so equal cases show that the files are reproducible.
        again = {case.name: within(case.nfa, 200) for case in required_cases(Scope(task, "any"), 0, version=2)}
        assert all(automaton_of(case, task) == again[case["id"]] for case in cases)
        assert all(case["answer"] == reference_answer(task, again[case["id"]]) for case in cases[::20])
        assert task != "wheeler" or all(case["wheeler"] == (case["answer"] is not None) for case in cases)
