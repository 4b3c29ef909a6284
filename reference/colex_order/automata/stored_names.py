"""The names of the states, as part of a `.colex` or `.colexi` file."""

import numpy as np

from colex_order.automata.limits import MAX_STATES
from colex_order.automata.names import NameTable, NumberNames, SegmentNames, StateNames, TextNames
from colex_order.support.container import Header, Sections, as_sections, checked_array, require


def names_header(names: StateNames) -> Header:
    return {"names": len(names.table), "suffixes": list(names.suffixes)}


def names_sections(names: StateNames) -> Sections:
    table = names.table
    sections = as_sections(
        {
            "origins": names.origins,
            "copy_labels": names.labels,
            "numbers": table.values if isinstance(table, NumberNames) and table.values[-1] >= len(table) else None,
            "segment_starts": table.starts if isinstance(table, SegmentNames) else None,
        }
    )
    if not isinstance(table, NumberNames):
        sections["text"] = memoryview((table.segments if isinstance(table, SegmentNames) else table).block)
    return sections


def stored_names(header: Header, sections: Sections, states: int) -> StateNames:
    """The names of so many states, or else a `ValueError`."""
    count = header["names"]
    require(type(count) is int and 0 < count <= MAX_STATES, "number of names")
    require("origins" in sections or count == states, "number of states")
    table, suffixes = _name_table(sections, count), tuple(map(str, header["suffixes"]))
    require(len(table) == count, "number of names")
    return StateNames(
        table,
        checked_array(sections, "origins", states, count) if "origins" in sections else None,
        checked_array(sections, "copy_labels", states, len(suffixes)) if "copy_labels" in sections else None,
        suffixes,
    )


def _name_table(sections: Sections, count: int) -> NameTable:
    if "numbers" in sections:
        return NumberNames(checked_array(sections, "numbers", count, 2**31))
    if "text" not in sections:
        return NumberNames(np.arange(count, dtype=np.int32))
    text = TextNames(bytes(sections["text"]))
    require(_is_text(text.block), "text")
    if "segment_starts" not in sections:
        return text
    starts = checked_array(sections, "segment_starts", len(text) + 1, count + 1)
    require(len(starts) > 1 and starts[0] == 1 and (np.diff(starts) > 0).all(), "segment_starts")
    if "bridges" not in sections:
        return SegmentNames(text, starts)
    bridges = checked_array(sections, "bridges", None, count)
    require(len(bridges) % 3 == 0, "bridges")
    return SegmentNames(text, starts, bridges)


def _is_text(block: bytes) -> bool:
    try:
        block.replace(TextNames.SEPARATOR, b"\n").decode(errors="surrogatepass")
    except UnicodeDecodeError:
        return False
    return block.startswith(TextNames.SEPARATOR) and block.endswith(TextNames.SEPARATOR)
