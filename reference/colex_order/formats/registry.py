"""The table of formats. A new one takes a module in this package, and a line here."""

from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple, Protocol, cast

from colex_order.automata.nfa import NFA
from colex_order.automata.raw import RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.foreign import refuse_text
from colex_order.support.compression import suffix_of


class FormatModule(Protocol):
    def recognises(self, sample: Sample) -> bool:
        """Whether the text is in this format, given that it is in none of those above it in the table."""

    def read(self, text: str, options: Options) -> RawAutomaton: ...

    def write(self, nfa: NFA, notices: list[str]) -> Iterator[str]:
        """The file's text, in pieces. What the format cannot keep is added to `notices`."""


class Format(NamedTuple):
    module_name: str
    output_suffixes: tuple[str, ...] = ()
    reads: bool = True
    writes: bool = True

    @property
    def module(self) -> FormatModule:
        """Imported when needed, so that a small query starts quickly."""
        return cast(FormatModule, import_module(f"colex_order.formats.{self.module_name}"))


# In the order in which they are asked to recognise a text.
TABLE = {
    "json": Format("native", ("json",)),
    "graphml": Format("graphml", ("graphml",)),
    "dot": Format("dot", ("dot", "gv")),
    "mata": Format("mata", writes=False),
    "gfa": Format("gfa", ("gfa",)),
    "inter": Format("inter", ("inter", "dfa")),
    "att": Format("att", writes=False),
    "csv": Format("csv", ("csv",)),
    "tsv": Format("tsv", ("tsv",)),
    "edges": Format("edges", ("edges", "txt", "edgelist")),
    "wheeler-dot": Format("wheeler_dot", reads=False),
}
FORMATS = tuple(name for name, format in TABLE.items() if format.reads)
OUTPUT_FORMATS = tuple(name for name, format in TABLE.items() if format.writes)


def detect(text: str, file: str, options: Options) -> str:
    """Tell the format from the content. The file's name only breaks ties."""
    if text.isspace():
        raise InputError("the file is empty")
    refuse_text(sample := Sample(text, file, options))
    for name, format in TABLE.items():
        if format.reads and format.module.recognises(sample):
            return name
    raise InputError("the format is not one that is known; --format names it", line=sample.line)


def format_of(path: str) -> str:
    """The format to write, by the file's name."""
    suffix = suffix_of(path)
    for name, format in TABLE.items():
        if suffix in format.output_suffixes:
            return name
    raise InputError(f"the name does not tell the format; --to takes {', '.join(OUTPUT_FORMATS)}", path)
