"""GraphML with a `label` on each edge, as regindex/NFA-index reads it."""

import re
from collections.abc import Iterator
from xml.parsers import expat

from colex_order.automata.nfa import NFA
from colex_order.automata.raw import Builder, RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.losses import all_reachable
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.text import check_parsable

MOST_NESTING = 100
_LONGEST_FLAG = 20
_ONE_GRAPH = "expected <graphml> with exactly one <graph>"
_FIELDS = {name: name for name in ("label", "initial", "final", "chains", "positions")} | {
    "is_start": "initial",
    "is_final": "final",
}
_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="final" for="node" attr.name="final" attr.type="boolean"/>
  <key id="chains" for="node" attr.name="chains" attr.type="string"/>
  <key id="positions" for="node" attr.name="positions" attr.type="string"/>
  <key id="label" for="edge" attr.name="label" attr.type="string"/>
  <graph id="G" edgedefault="directed">
"""


def recognises(sample: Sample) -> bool:
    return bool(re.match(r"\s*<(?:\?xml|!|(?:\w+:)?graphml)", sample.text))


def read(text: str, _: Options) -> RawAutomaton:
    check_parsable(text)
    return _Reader(text).automaton()


class _Reader:
    """Takes the elements as they come, and keeps only what an automaton has."""

    def __init__(self, text: str) -> None:
        self.text = text.lstrip()
        self.skipped = text.count("\n", 0, len(text) - len(self.text))
        self.parser = expat.ParserCreate(namespace_separator=" ")
        self.builder, self.path, self.graphs, self.directed = Builder(), list[str](), 0, "true"
        self.keys: dict[str, str] = {}  # the name that each stands for
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.item: tuple[dict[str, str], int] = ({}, 1)  # the attributes and line of the open key, node or edge
        self.data: dict[str, str] = {}  # of that item
        self.field: str | None = None  # the name of the open value, if it matters
        self.pieces: list[str] = []
        self.edges: list[tuple[str, str, str, int]] = []
        self.sorted_first: list[str] = []
        self.named_initial: list[tuple[str, int]] = []

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.skipped

    def automaton(self) -> RawAutomaton:
        self.parse()
        builder = self.builder
        if self.graphs != 1:
            raise InputError(_ONE_GRAPH, line=1 + self.skipped)
        for name, line in self.named_initial:
            builder.initial.append(self.known(name, line))
        builder.initial = builder.initial or self.sorted_first
        for source, letter, target, line in self.edges:
            builder.add(self.known(source, line), letter, self.known(target, line))
        return builder.finish()

    def known(self, name: str, line: int) -> str:
        if name not in self.builder.states:
            raise InputError(f"this names {name[:40]!r}, which is no node", line=line)
        return name

    def parse(self) -> None:
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.start, self.end
        self.parser.EntityDeclHandler = self.parser.SkippedEntityHandler = self.refuse_declaration
        self.parser.AttlistDeclHandler = lambda *declared: self.refuse_declaration() if declared[3] else None
        try:
            self.parser.Parse(self.text, True)
        except expat.ExpatError as error:
            cause = f"not valid XML: {expat.ErrorString(error.code)}"
            raise InputError(cause, line=error.lineno + self.skipped) from error

    def refuse_declaration(self, *_: object) -> None:
        raise InputError("entity declarations and attribute defaults are not read", line=self.line)

    def require(self, attributes: dict[str, str], name: str) -> str:
        if name not in attributes:
            raise InputError(f"<{self.path[-1]}> needs the attribute {name!r}", line=self.line)
        return attributes[name]

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.path.append(tag := tag.rpartition(" ")[2])
        if len(self.path) > MOST_NESTING:
            raise InputError(f"elements are nested more than {MOST_NESTING} deep", line=self.line)
        if self.field is not None:
            raise InputError(f"the {self.field} holds markup; it must be plain text", line=self.line)
        match self.path:
            case [_, "graph", "node" | "edge", "data"] | [_, "graph", "data"]:
                key = self.require(attributes, "key")
                self.open_value(self.keys.get(key, key))
            case [_, "graph", "node" | "edge"]:
                self.item, self.data = (attributes, self.line), {}
            case [_, "key"]:
                if self.graphs or (key := self.require(attributes, "id")) in self.keys:
                    raise InputError("a <key> must come before the graph, and once", line=self.line)
                self.item, self.keys[key] = (attributes, self.line), attributes.get("attr.name", key)
            case [_, "key", "default"]:
                self.open_value(self.keys[self.item[0]["id"]])
            case [_, "graph"]:
                self.graphs += 1
                self.directed = "false" if attributes.get("edgedefault") == "undirected" else "true"
            case [_, "graph", "hyperedge" | "locator"] | [_, "graph", "node" | "edge", "graph" | "locator"]:
                raise InputError(f"a <{tag}> is not read here; an automaton is one flat graph", line=self.line)
            case [root] if root != "graphml":
                raise InputError(_ONE_GRAPH, line=self.line)

    def open_value(self, name: str) -> None:
        name = _FIELDS.get(name[:20].lower(), "")
        if name and (name != "label" or self.path[-2] in ("edge", "key")):
            self.field, self.pieces = name, []
            self.parser.CharacterDataHandler = self.pieces.append

    def end(self, _: str) -> None:
        if self.field is not None:
            self.close_value(self.field, _unindented("".join(self.pieces)))
            self.field = self.parser.CharacterDataHandler = None
        elif len(self.path) == 3 and self.path[1] == "graph":
            if self.path[2] == "node":
                self.add_node(self.defaults["node"] | self.data)
            elif self.path[2] == "edge":
                self.add_edge(self.data.get("label", self.defaults["edge"].get("label")))
        self.path.pop()

    def close_value(self, name: str, value: str) -> None:
        if self.path[-1] == "default":
            for kind, defaults in self.defaults.items():
                if self.item[0].get("for", "all") in (kind, "all"):
                    defaults[name] = value if name == "label" else value.strip()[:_LONGEST_FLAG]
        elif self.path[-2] == "graph":
            self.named_initial += [(value, self.line)] * (name == "initial")
        elif self.data.setdefault(name, value) != value:
            raise InputError(f"the {name} is given twice", line=self.line)

    def add_node(self, data: dict[str, str]) -> None:
        if (name := self.require(self.item[0], "id")) in self.builder.states:
            raise InputError(f"node {name[:40]!r} is declared twice", line=self.item[1])
        self.builder.add_state(name)
        self.builder.final += [name] * _is_true(data.get("final"))
        self.builder.initial += [name] * _is_true(data.get("initial"))
        self.sorted_first += [name] * all(
            data.get(key, "").split(",")[0].strip() == "1" for key in ("chains", "positions")
        )

    def add_edge(self, label: str | None) -> None:
        attributes, line = self.item
        source, target = self.require(attributes, "source"), self.require(attributes, "target")
        if not _is_true(attributes.get("directed", self.directed)):
            raise InputError("the edge is undirected; an automaton's edges have a direction", line=line)
        if not label:
            raise InputError(f"the edge {source[:40]} -> {target[:40]} has no label (ε is the empty string)", line=line)
        self.edges.append((source, label, target, line))


def _unindented(value: str) -> str:
    """Blanks belong to a value, unless it was set on a line of its own."""
    lines = value.split("\n")
    return value.strip(" \t\n") if len(lines) > 2 and not (lines[0] + lines[-1]).strip(" \t") else value


def _is_true(value: str | None) -> bool:
    return (value or "").strip().lower() in ("1", "1.0", "true", "yes")


def write(nfa: NFA, notices: list[str]) -> Iterator[str]:
    """The quotient, chain by chain, the initial state first."""
    # Imported here, so that reading starts quickly.
    from xml.sax.saxutils import escape, quoteattr

    from colex_order.chains.partition import class_chains
    from colex_order.encoding.encoder import encode, quotient_automaton
    from colex_order.encoding.encoding import contents_of

    letters = list(nfa.letters[1:])
    if not all(re.fullmatch("[!-~]", letter) for letter in letters) or letters != sorted(letters):
        raise InputError("NFA-index needs letters that are single ASCII characters, in code-point order")
    if nfa.labels.all() or not all_reachable(nfa):
        raise InputError("NFA-index needs every state to be reachable; see --initial and --unreachable drop")
    quotient = quotient_automaton(nfa)
    if quotient.state_count < nfa.state_count:
        notices.append(f"the quotient was written: {quotient.state_count:,} classes, named after their first states")
    if name := next((name for name in quotient.names if not name.isprintable()), None):
        raise InputError(f"XML cannot keep the name {name!r}")
    contents, final = contents_of(encode(quotient)), set(quotient.final.tolist())
    state_of = contents.class_of.argsort().tolist()
    yield _HEAD
    for number, chain in enumerate(class_chains(contents)[0], 1):
        for position, state in enumerate((state_of[index] for index in chain), 1):
            data = {"final": int(state in final), "chains": number, "positions": position}
            fields = "".join(f'<data key="{key}">{value}</data>' for key, value in data.items())
            yield f"    <node id={quoteattr(quotient.names[state])}>{fields}</node>\n"
    for source, letter, target in quotient.transitions():
        ends = f"source={quoteattr(source)} target={quoteattr(target)}"
        yield f'    <edge {ends}><data key="label">{escape(letter)}</data></edge>\n'
    yield "  </graph>\n</graphml>\n"
