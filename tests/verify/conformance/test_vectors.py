import gzip
import hashlib
import json
from importlib.resources import files

import jsonschema
import pytest

from colex_order import InputError
from colex_verify.conformance.protocol import Scope, automaton_of, within
from colex_verify.conformance.suite import is_renumbered_copy, required_cases
from colex_verify.conformance.tasks import reference_answer
from colex_verify.conformance.vectors import write_vectors
from colex_verify.faults import FAULTS
from effort import EXHAUSTIVE, long_form
from helpers import FIXTURES, reply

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
VERSION_2 = {
    "chains.json": "4c1827bf56e9171ff0abfec6e9a74c52533897fb6efe9f0b84d1179219b97483",
    "encoding.json": "8978ff8c91074a71df3d720ef79c20772b91fd9adcbce2b3c3204a0e6a40b197",
    "extension.json": "d1d65608792a91a69f4a045cac36f8730c677994615b578c14d756c046cb8746",
    "intervals.json": "4dc5ba178fb3ca96d353386a991e1034098ec85904bc2c6cfc1b89aea9a7975c",
    "leftmost.json": "82849d37c6d1fe15144776ea76a9fdd034de632317f36b5347f1acc664aa2b98",
    "order.json": "2d0ceb4f32048f0b170b4fa5afa3745edf80c994b24f6149314ac6711f0ac0e1",
    "partition.json": "d5655889f87c8646cbcba51d767b26b01ac276cafdf5bfa0e85c95f7148c7951",
    "schema.json": "949da0b235e713dc28040cc537a3e834d1aba82a1bc6edefe6fb143e484578b5",
    "search.json": "3b336e7aba12bf52b3d04d0a6a3a007d25ebf5774e6d137e65f89e157e05c72f",
    "wheeler.json": "b500e59c563ea11a82580681728873b754f000a862098cff021c9cf2e906481e",
}


def digests(folder):
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in folder.iterdir()}


@long_form
def test_version_1_is_written_byte_for_byte(tmp_path):
    steps = []
    write_vectors(tmp_path, version=1, progress=lambda _, done, total: steps.append((done, total)))
    assert digests(tmp_path) == VERSION_1
    assert steps[-3_744:] == [(done, 3_744) for done in range(1, 3_745)]
    for options in ({"tasks": ["wheeler"]}, {"max_label": 9}):
        with pytest.raises(InputError, match="version 1"):
            write_vectors(tmp_path, version=1, **options)


def test_version_2_is_written_byte_for_byte(tmp_path):
    write_vectors(tmp_path, version=2, tasks=() if EXHAUSTIVE else ["partition"])
    assert digests(tmp_path).items() <= VERSION_2.items() and len(digests(tmp_path)) == (10 if EXHAUSTIVE else 2)


def test_version_3_has_the_cases_of_its_fixture(tmp_path):
    stored = gzip.decompress((FIXTURES / "v3-vectors-lcp.json.gz").read_bytes())
    if EXHAUSTIVE:
        write_vectors(tmp_path, tasks=["lcp"], max_label=2)
        assert (tmp_path / "lcp.json").read_bytes() == stored
    vectors, schema = json.loads(stored), files("colex_verify.conformance").joinpath("schema-3.json").read_text()
    jsonschema.validate({**vectors, "cases": vectors["cases"][::20]}, json.loads(schema))
    today = (case for case in required_cases(Scope("lcp", "any", 2), 0, version=3) if not is_renumbered_copy(case))
    assert {case["id"]: automaton_of(case, "lcp") for case in vectors["cases"]} == {
        case.name: within(case.nfa, 2) for case in today
    }
    assert {case["shape"] for case in vectors["cases"]} == {"path", "tree", "acyclic", "cyclic"}
    flagged = {flag for case in vectors["cases"] for flag in case["flags"]}
    assert {"extreme", "prefixes-capped-at-n", "infima-only"} <= flagged <= vectors["flags"].keys()
    with pytest.raises(InputError, match="version 2"):
        write_vectors(tmp_path, version=2, tasks=["lcp"])


@long_form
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
