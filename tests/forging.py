"""Index files that were changed and then given a right checksum. As a program, it puts them to compiled code."""

import json
import os
import random
import struct
import sys
import zlib
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from colex_order import NFA, InputError, PatternIndex
from colex_verify import generate
from searching import as_batch, sampled_patterns


def parts(data):
    size = struct.unpack_from("<Q", data, 24)[0]
    header, offset, sections = json.loads(data[32 : 32 + size]), 32 + size, {}
    for name, length in header["sections"].items():
        offset += -offset % 8
        sections[name] = data[offset : offset + length]
        offset += length
    return header, sections


def joined(start, header, sections):
    """`start` has the magic number and the version."""
    text = json.dumps({**header, "sections": {name: len(part) for name, part in sections.items()}}).encode()
    body = b"".join(part + bytes(-len(part) % 8) for part in (text, *sections.values()))
    checked = struct.pack("<QQ", 32 + len(body), len(text)) + body
    return start[:12] + struct.pack("<I", zlib.crc32(checked)) + checked


def changed(values, chance):
    """Mostly within the bounds that the reader checks, so that the search itself must cope."""
    values, way, most = values.copy(), chance.randrange(8), int(values.max(initial=0))
    if way == 0 or len(values) == 0:
        return np.resize(values, max(0, len(values) + chance.choice([-1, 1, 3])))
    if way == 1:
        values[chance.randrange(len(values))] = chance.choice([-1, -(2**31), 2**31 - 1, min(most + 1, 2**31 - 1)])
    elif way == 2:
        values[:] = chance.choice([0, most, 2**31 - 1])
    elif way == 3:
        chance.shuffle(values)
    elif way == 4:
        values[chance.randrange(len(values))] = chance.randint(0, most)
    else:
        values[1:-1] = [chance.randint(0, most) for _ in values[1:-1]]
        values = np.sort(values) if way > 5 else values
    return values


def forged(data, chance):
    header, sections = parts(data)
    if chance.random() < 0.15:
        key = chance.choice(sorted(header))
        header[key] = chance.choice([0, 1, 4, 31, 32, -1, 10**30, 1.5, None, "x", [], ["#"], [[]], {}, True])
    else:
        for name in chance.sample(sorted(sections), chance.choice([1, 1, 2, 3])):
            whole = sections[name][: len(sections[name]) // 4 * 4]
            sections[name] = changed(np.frombuffer(whole, "<i4"), chance).tobytes()
    return joined(data, header, sections)


def subjects():
    """One whose strings are kept as bits, and one with too many letters for that."""
    chance = random.Random(0)
    edges = [(f"q{chance.randrange(v)}", f"x{chance.randrange(40)}", f"q{v}") for v in [*range(1, 40)] * 2]
    return generate("random", states=70), NFA.from_transitions(edges, "q0")


def outcomes(count, folder):
    """What became of so many forgeries of each subject. Any error but `InputError` passes through."""
    seen, chance, path = Counter(), random.Random(0), Path(folder, "forged")
    for nfa in subjects():
        PatternIndex(nfa).save(path)
        data, patterns = path.read_bytes(), [[], *sampled_patterns(nfa, 12, 6)]
        for _ in range(count):
            path.unlink()
            path.write_bytes(forged(data, chance))
            seen[outcome(path, patterns)] += 1
    return seen


def outcome(path, patterns):
    try:
        index = PatternIndex.load(path)
    except InputError:
        return "refused"
    assert all(0 <= count <= index.state_count for count in index.count_batch(as_batch(patterns)))
    assert all(index.names[state] is not None for states in index.find_labels(patterns) for state in states)
    try:
        for piece in index.match_batch(as_batch(patterns), limit=3, walks=True):
            assert ((piece.walks >= 0) & (piece.walks < index.state_count)).all()
    except InputError:
        return "inconsistent"
    return "answered"


if __name__ == "__main__":
    os.environ["COLEX_COMPILE"] = "always"
    with TemporaryDirectory() as scratch:
        print(json.dumps(outcomes(int(sys.argv[1]), scratch)))
