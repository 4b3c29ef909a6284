"""The `.colexi` file. docs/pattern-index.md gives the layout."""

from typing import NamedTuple

import numpy as np

from colex_order.automata.limits import MAX_STATES, memory_budget
from colex_order.automata.names import SegmentNames, StateNames
from colex_order.automata.stored_names import names_header, names_sections, stored_names
from colex_order.graphs import Graph
from colex_order.runtime.arrays import Ints
from colex_order.runtime.execution import as_array, as_ints
from colex_order.search.pairs import Pairs
from colex_order.search.tables import IndexTables, Items
from colex_order.support.container import Container, Header, Sections, as_sections, checked_array, entries, require
from colex_order.support.files import FilePath

MAGIC = b"\x89COLXI\r\n"
VERSION = 1
_ANY = 2**31


class Stored(NamedTuple):
    tables: IndexTables  # of NumPy arrays
    letters: tuple[str, ...]
    names: StateNames


def read(path: FilePath) -> Stored:
    return _FILE.read(path, memory_budget())


def write(stored: Stored, path: FilePath) -> int:
    tables, letters, names = stored
    shifts = {"string_shift": tables.strings.shift, "item_shift": tables.items.keys.shift}
    sections = as_sections({name: as_array(values) for name, values in _arrays(tables).items()})
    if isinstance(names.table, SegmentNames) and len(names.table.bridges) > 0:
        sections |= as_sections({"bridges": names.table.bridges})
    return _FILE.write({"letters": letters, **shifts, **names_header(names)}, sections | names_sections(names), path)


def _arrays(tables: IndexTables) -> dict[str, Ints]:
    return {
        "labels": tables.labels,
        "successor_starts": tables.successors.starts,
        "successors": tables.successors.items,
        "string_directory": tables.strings.directory,
        "string_ranks": tables.strings.ranks,
        "string_bits": tables.strings.bits,
        "end_starts": tables.ends.starts,
        "ends": tables.ends.items,
        "charges": tables.charges,
        "item_directory": tables.items.keys.directory,
        "item_ranks": tables.items.keys.ranks,
        "item_bits": tables.items.keys.bits,
        "item_targets": tables.items.targets,
        "item_depths": tables.items.depths,
        "item_least": tables.items.least,
    }


def _stored(header: Header, sections: Sections) -> Stored:
    letters = tuple(header["letters"])
    require(all(isinstance(letter, str) for letter in letters), "letters")
    states, ranks, items = (entries(sections, name) for name in ("labels", "charges", "item_targets"))
    require(0 < states <= MAX_STATES and 0 < ranks <= 2 * states, "number of states")
    tables = IndexTables(
        _array(sections, "labels", states, len(letters)),
        _lists_of_states(sections, "successor", states, states),
        _pairs(header, sections, "string", ranks, ranks),
        _lists_of_states(sections, "end", ranks, states),
        _array(sections, "charges", ranks, states + 1),
        Items(
            _pairs(header, sections, "item", ranks, items),
            _array(sections, "item_targets", items, states),
            _array(sections, "item_depths", items, _ANY),
            _array(sections, "item_least", items, _ANY),
        ),
    )
    return Stored(tables, letters, stored_names(header, sections, states))


def _array(sections: Sections, name: str, size: int | None, bound: int) -> Ints:
    return as_ints(checked_array(sections, name, size, bound))


def _starts(sections: Sections, name: str, lists: int, total: int) -> Ints:
    """Lists that overlap could make one step read the file many times over."""
    starts = checked_array(sections, name, lists + 1, total + 1)
    require(starts[0] == 0 and starts[-1] == total and np.all(starts[:-1] <= starts[1:]), name)
    return as_ints(starts)


def _lists_of_states(sections: Sections, name: str, lists: int, states: int) -> Graph:
    items = _array(sections, f"{name}s", None, states)
    return Graph(_starts(sections, f"{name}_starts", lists, len(items)), items)


def _pairs(header: Header, sections: Sections, name: str, ranks: int, count: int) -> Pairs:
    shift = header[f"{name}_shift"]
    require(type(shift) is int and 0 <= shift < 32, f"{name}_shift")
    buckets = (ranks >> shift) + 1
    directory = _starts(sections, f"{name}_directory", len(header["letters"]) * buckets, count)
    has_bits = entries(sections, f"{name}_bits") > 0
    bits = _array(sections, f"{name}_bits", len(directory) - 1 if has_bits else 0, _ANY)
    return Pairs(directory, _array(sections, f"{name}_ranks", 0 if has_bits else count, ranks), bits, buckets, shift)


_FILE = Container(".colexi", MAGIC, VERSION, _stored, "the index is malformed ({}); index the automaton again")
parse = _FILE.parse
