"""How the states' names are written in a list, by the name of its file."""

import json
import re
from collections.abc import Iterable, Sequence

from colex_order.errors import InputError
from colex_order.formats.common import cells
from colex_order.formats.common.cells import TEXT_MARK, guarded, is_formula


def written(name: str) -> str:
    """A name that would break its line, act on a terminal or pass for JSON is written as a JSON string."""
    plain = name.isprintable() and name[:1] not in ("", '"', " ") and name[-1] != " " and name != "null"
    return name if plain else json.dumps(name)


class Spelling:
    """Plain text has tabs and no header. CSV has a header, and so has TSV if a name needs the guard of one."""

    def __init__(self, names: list[str], titles: Sequence[str], suffix: str = "") -> None:
        self.separator, self.header = "," if suffix == "csv" else "\t", ""
        is_guarded = suffix in ("csv", "tsv") and any(map(is_formula, names))
        if suffix == "csv":
            for name in (name for name in names if not (name and name.isprintable())):
                raise InputError(f"CSV cannot keep the name {name!r} as it is; write plain text or JSON instead")
            is_guarded = is_guarded or not {titles[0], TEXT_MARK + titles[0]}.isdisjoint(names)
            self.names = list(map(guarded if is_guarded else cells.written, names))
        elif is_guarded:
            self.names = [TEXT_MARK * (is_formula(name) or name[:1] == TEXT_MARK) + written(name) for name in names]
        else:
            self.names = list(map(written, names))
        if suffix == "csv" or is_guarded:
            self.header = self.separator.join(TEXT_MARK * is_guarded + title for title in titles) + "\n"
        has_marks = self.separator == "\t" and re.search("[,;]", "".join(names))
        self._known = {"", *names} if has_marks else set()

    def line(self, states: Iterable[int]) -> str:
        """A lone name that could be taken for several is followed by a tab."""
        names = [self.names[state] for state in states]
        is_divisible = (
            len(names) == 1 and self.separator == "\t" and (" " in names[0] or self._starts_with_one(names[0]))
        )
        return self.separator.join(names) + "\t" * is_divisible + "\n"

    def _starts_with_one(self, name: str) -> bool:
        return bool(self._known) and any(mark in name and name.split(mark)[0] in self._known for mark in ",;")
