"""Graphviz's DOT grammar, read into nodes and bundles of edges, with the attributes that bear on an automaton.

It departs from Graphviz twice: `strict` never merges edges whose labels differ, and a bare name may hold `$`.
"""

import re
from collections import ChainMap
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from colex_order.automata.limits import check_memory
from colex_order.errors import InputError
from colex_order.formats.common.text import check_parsable, line_at
from colex_order.formats.dot_text import ALPHABET_ATTRIBUTE, NAME_ATTRIBUTE

MOST_NESTING = 100
MOST_EDGES = 5_000_000
MOST_MERGED = 100_000
KEYWORDS = frozenset({"strict", "graph", "digraph", "subgraph", "node", "edge"})
OTHER_LABELS = ("xlabel", "headlabel", "taillabel")
# Defaults are copied to every node and edge, so only these few are kept.
_KEPT = frozenset({"label", "key", "dir", "style", "shape", "peripheries", "is_start", "is_final", *OTHER_LABELS})
_BYTES_PER_BUNDLE = 700
_TOKEN = re.compile(
    r"""(?:[ \t\n\f\v]+|(?:\#|//).*|/\*(?s:.*?)\*/)*+
    (?: (?P<word>[A-Za-z_$\x80-\U0010ffff][0-9A-Za-z_$\x80-\U0010ffff]*+)
      | (?P<mark>->|--|[{}\[\];,=:+])
      | (?P<number>-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?+))(?![.A-Za-z_$\x80-\U0010ffff])
      | "(?P<quoted>(?:[^"\\]++|\\(?s:.))*+)"
      | (?P<html><) | (?P<end>\Z) | (?P<stray>\S{1,20}) )""",
    re.VERBOSE,
)
_ESCAPE = re.compile(r"(?s)\\(.)")


class Html(str):
    """A string that stood in angle brackets."""


Attributes = dict[str, str]


class Bundle(NamedTuple):
    """An edge from each source to each target. They are not multiplied out before all have been counted."""

    sources: Sequence[str]
    targets: Sequence[str]
    attributes: Attributes
    stated: Attributes  # those that are no defaults
    offset: int


@dataclass
class DotGraph:
    name: str = ""
    attributes: Attributes = field(default_factory=dict)
    nodes: dict[str, Attributes] = field(default_factory=dict)
    bundles: list[Bundle] = field(default_factory=list)
    strict: bool = False


@dataclass
class _Scope:
    parent: "_Scope | None"
    node_defaults: ChainMap[str, str]
    edge_defaults: ChainMap[str, str]
    members: dict[str, None] = field(default_factory=dict)
    subgraphs: dict[str, "_Scope"] = field(default_factory=dict)


def _tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """Each token's kind (`id`, `quoted`, `end`, a keyword or a mark), value and offset."""
    offset = 0
    while match := _TOKEN.match(text, offset):
        kind = match.lastgroup or "end"
        value, start, offset = match[kind], match.start(kind), match.end()
        if kind == "stray":
            unclosed = {'"': "a quoted string is never closed", "/": "a comment is never closed"}
            cause = unclosed.get(value[0], f"{value!r} is no DOT name; put it in quotes")
            raise InputError(cause, line=line_at(text, start))
        if kind == "html":
            offset = _end_of_html(text, start)
            yield "quoted", Html(text[start + 1 : offset - 1]), start
        elif kind == "quoted":
            yield kind, _ESCAPE.sub(_unescaped, value) if "\\" in value else value, start
        elif kind == "mark" or value.lower() in KEYWORDS:
            yield value.lower(), value, start
        else:
            yield "end" if kind == "end" else "id", value, start
    raise InputError("a character here is not allowed in DOT", line=line_at(text, offset))


def _unescaped(pair: re.Match[str]) -> str:
    return {'"': '"', "\n": ""}.get(pair[1], pair[0])


def _end_of_html(text: str, start: int) -> int:
    depth = 0
    for bracket in re.compile("[<>]").finditer(text, start):
        depth += 1 if bracket[0] == "<" else -1
        if depth == 0:
            return bracket.end()
    raise InputError("an HTML string is never closed", line=line_at(text, start))


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.tokens, self.graph = text, _tokens(text), DotGraph()
        self.kind, self.value, self.offset = next(self.tokens)
        self.edges_stated = 0

    def error(self, cause: str) -> InputError:
        return InputError(cause, line=line_at(self.text, min(self.offset, len(self.text.rstrip()))))

    def accept(self, *kinds: str) -> bool:
        if self.kind not in kinds:
            return False
        self.kind, self.value, self.offset = next(self.tokens)
        return True

    def expect(self, wanted: str, *kinds: str) -> str:
        value = self.value
        if not self.accept(*kinds):
            found = "the end of the file" if self.kind == "end" else repr(value[:40])
            raise self.error(f"expected {wanted}, found {found}")
        return value

    def name(self) -> str:
        quoted = self.kind == "quoted"
        value = self.expect("a name", "id", "quoted")
        if not (quoted and self.kind == "+"):
            return value
        pieces = [value]
        while self.accept("+"):
            pieces.append(self.expect("a quoted string", "quoted"))
        return "".join(pieces)

    def optional_name(self) -> str | None:
        return self.name() if self.kind in ("id", "quoted") else None

    def whole_graph(self) -> DotGraph:
        self.graph.strict = self.accept("strict")
        if self.kind == "graph":
            raise self.error("the graph is undirected; an automaton is a digraph")
        self.expect("'digraph'", "digraph")
        self.graph.name = self.optional_name() or ""
        self.body(_Scope(None, ChainMap(), ChainMap()))
        if self.kind != "end":
            raise self.error("text follows the graph; a file holds one automaton")
        return self.graph

    def body(self, scope: _Scope) -> None:
        if len(scope.node_defaults.maps) > MOST_NESTING:
            raise self.error(f"subgraphs are nested more than {MOST_NESTING} deep")
        self.expect("'{'", "{")
        while not self.accept("}"):
            self.statement(scope)
            self.accept(";")

    def statement(self, scope: _Scope) -> None:
        own = self.graph.attributes if scope.parent is None else {}
        if self.kind in ("node", "edge", "graph"):
            defaults = {"node": scope.node_defaults, "edge": scope.edge_defaults, "graph": own}[self.kind]
            self.accept(self.kind)
            if self.kind != "[":
                self.expect("'['", "[")
            defaults.update(self.attributes())
            return
        offset, first = self.offset, self.optional_name()
        if first is not None and self.accept("="):
            own[first] = self.name()
            return
        ends = [self.end(scope, first)]
        while self.accept("->"):
            ends.append(self.end(scope, self.optional_name()))
        if self.kind == "--":
            raise self.error("'--' is an undirected edge; a digraph has '->'")
        attributes = self.attributes()
        if len(ends) == 1 and first is not None:
            for node in ends[0]:
                self.graph.nodes[node].update(attributes)
        merged = _flat(scope.edge_defaults) | attributes if any(scope.edge_defaults.maps) else attributes
        for sources, targets in pairwise(ends):
            self.edges_stated += len(sources) * len(targets)
            if self.edges_stated > MOST_EDGES:
                raise self.error(f"the graph has more than {MOST_EDGES:,} edges, the limit for DOT")
            if sources and targets:
                self.graph.bundles.append(Bundle(tuple(sources), tuple(targets), merged, attributes, offset))

    def end(self, scope: _Scope, name: str | None) -> Collection[str]:
        """One end of an edge: a list of nodes, or a subgraph."""
        if name is None:
            return self.subgraph(scope).members
        nodes = [self.node(scope, name)]
        while self.accept(","):
            nodes.append(self.node(scope, self.name()))
        return nodes

    def node(self, scope: _Scope, name: str) -> str:
        while self.accept(":"):
            self.name()  # a port
        if name not in self.graph.nodes:
            self.graph.nodes[str(name)] = _flat(scope.node_defaults)
        while scope.parent is not None and name not in scope.members:
            scope.members[name] = None
            scope = scope.parent
        return name

    def subgraph(self, parent: _Scope) -> _Scope:
        if self.kind not in ("subgraph", "{"):
            self.expect("a node, a subgraph or '}'")
        name = self.optional_name() if self.accept("subgraph") else None
        scope = _Scope(parent, parent.node_defaults.new_child(), parent.edge_defaults.new_child())
        if name is not None:
            scope = parent.subgraphs.setdefault(name, scope)
        self.body(scope)
        return scope

    def attributes(self) -> Attributes:
        attributes = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.name()
                self.expect("'='", "=")
                value = self.name()
                if key in _KEPT or key in (NAME_ATTRIBUTE, ALPHABET_ATTRIBUTE):
                    attributes[key] = value
                self.accept(",", ";")
        return attributes


def _flat(defaults: ChainMap[str, str]) -> Attributes:
    return {key: value for scope in reversed(defaults.maps) for key, value in scope.items()}


def _restated(graph: DotGraph) -> Iterator[Bundle]:
    """An edge stated again, in a strict graph or under its key, only gets new attributes."""
    parallel: dict[tuple[str, str, str | None], dict[str | None, Attributes]] = {}
    for bundle in graph.bundles:
        if not graph.strict and "key" not in bundle.stated:
            yield bundle
            continue
        label = bundle.attributes.get("label") if graph.strict else None
        for source, target in product(bundle.sources, bundle.targets):
            by_label = parallel.setdefault((source, target, None if graph.strict else bundle.stated["key"]), {})
            if by_label and label is None:
                next(iter(by_label.values())).update(bundle.stated)
            elif label in by_label or None in by_label:
                by_label[label] = by_label.pop(label if label in by_label else None)
                by_label[label].update(bundle.stated)
            else:
                by_label[label] = dict(bundle.attributes)
                yield Bundle((source,), (target,), by_label[label], bundle.stated, bundle.offset)


def _merge_restated(graph: DotGraph) -> None:
    """Labelled edges of a strict graph can only repeat one another, so if all are labelled they stay in bundles."""
    if graph.strict and all("label" in bundle.attributes for bundle in graph.bundles):
        return
    merged = (bundle for bundle in graph.bundles if graph.strict or "key" in bundle.stated)
    edges = sum(len(bundle.sources) * len(bundle.targets) for bundle in merged)
    if edges > len(graph.bundles) + MOST_MERGED:
        raise InputError(
            f"subgraphs multiply out to over {MOST_MERGED:,} edges that may merge, the limit; drop `strict`"
        )
    check_memory(edges * _BYTES_PER_BUNDLE, f"{edges:,} edges that may merge")
    graph.bundles = list(_restated(graph))


def parse(text: str) -> DotGraph:
    check_parsable(text)
    check_memory(text.count("->") * _BYTES_PER_BUNDLE, "the edge statements")
    _merge_restated(graph := _Parser(text).whole_graph())
    return graph
