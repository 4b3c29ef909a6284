"""What a tool wrote for one case, read as `colex judge` reads it."""

import re
from collections.abc import Mapping

import numpy as np

from colex_order.automata.names import NumberNames, StateNames
from colex_order.errors import InputError
from colex_order.formats.common.text import TextFile
from colex_order.formats.lists.gathering import is_json
from colex_order.formats.lists.naming import Finder
from colex_order.formats.lists.read_as import ReadAs
from colex_verify.conformance.answers.listings import repeated_or_missing
from colex_verify.conformance.answers.reading import json_answer, listing_of_file
from colex_verify.conformance.tasks import TASKS


def protocol_answer(
    task: str,
    output: bytes,
    states: int,
    aliases: Mapping[str, int] | None = None,
    read_as: ReadAs | None = None,
) -> object:
    """The protocol's answer in a tool's output, or an `InputError`.

    The states are named 0 to `states` − 1, or by `aliases`. The output counts as a file named `.csv`: a row `3,0` is a
    state and its block.
    """
    known, file = TASKS[task], TextFile("", data=output)
    finder = Finder(StateNames(NumberNames(np.arange(states, dtype=np.int32))), aliases)
    if known.from_text or known.at_scale is None:
        text = file.text()
        if is_json(text, finder):
            return json_answer(text)
        if known.from_text is None:
            raise InputError(f"the answer to `{task}` must be JSON")
        return known.from_text(
            re.sub(r'[^\s,;"]+', lambda word: str(aliases.get(word[0], word[0])), text) if aliases else text
        )
    layout = known.at_scale.layout
    listing = listing_of_file(layout, file.blocks(), finder, read_as or ReadAs(), "csv")
    if finding := repeated_or_missing(listing, finder.names):
        raise InputError(finding.reason)
    return layout.answer_of(listing)
