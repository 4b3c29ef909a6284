"""Graphviz's DOT grammar, read into nodes and edges with their attributes.

It departs from Graphviz twice: `strict` never merges edges whose labels differ, and a bare name may hold `$`.
"""

import re
from collections import ChainMap
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from colex_order.errors import InputError
from colex_order.formats.common.text import check_parsable, line_at

MOST_NESTING = 100
MOST_EDGES = 5_000_000
_KEYWORDS = frozenset({"strict", "graph", "digraph", "subgraph", "node", "edge"})
_TOKEN = re.compile(
    r"""(?:[ \t\n\f\v]+|(?:\#|//).*|/\*(?s:.*?)\*/)*+
    (?: (?P<word>[A-Za-z_$\x80-\U0010ffff][0-9A-Za-z_$\x80-\U0010ffff]*+)
      | (?P<mark>->|--|[{}\[\];,=:+])
      | (?P<number>-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?+))(?![.A-Za-z_$\x80-\U0010ffff])
      | "(?P<quoted>(?:[^"\\]++|\\(?s:.))*+)"
      | (?P<html><) | (?P<end>\Z) | (?P<stray>\S{1,20}) )""",
    re.VERBOSE,
)


class Html(str):
    """A string that stood in angle brackets."""


Attributes = dict[str, str]


class Edge(NamedTuple):
    source: str
    target: str
    attributes: Attributes
    offset: int


@dataclass
class DotGraph:
    name: str = ""
    attributes: Attributes = field(default_factory=dict)
    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)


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
            yield kind, re.sub(r"(?s)\\(.)", lambda pair: {'"': '"', "\n": ""}.get(pair[1], pair[0]), value), start
        elif kind == "mark" or value.lower() in _KEYWORDS:
            yield value.lower(), value, start
        else:
            yield "end" if kind == "end" else "id", value, start
    raise InputError("a character here is not allowed in DOT", line=line_at(text, offset))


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
        self.strict = False
        self.parallel: dict[tuple[str, str, str | None], dict[str | None, Attributes]] = {}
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
        while quoted and self.accept("+"):
            value += self.expect("a quoted string", "quoted")
        return value

    def optional_name(self) -> str | None:
        return self.name() if self.kind in ("id", "quoted") else None

    def whole_graph(self) -> DotGraph:
        self.strict = self.accept("strict")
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
        for sources, targets in pairwise(ends):
            self.edges_stated += len(sources) * len(targets)
            if self.edges_stated > MOST_EDGES:
                raise self.error(f"the graph has more than {MOST_EDGES:,} edges, the limit for DOT")
            for source, target in product(sources, targets):
                self.add_edge(Edge(source, target, {**scope.edge_defaults, **attributes}, offset), attributes)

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
            self.graph.nodes[str(name)] = dict(scope.node_defaults)
        while scope.parent is not None:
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
                attributes[key] = self.name()
                self.accept(",", ";")
        return attributes

    def add_edge(self, edge: Edge, stated: Attributes) -> None:
        """An edge stated again, in a strict graph or under its key, only gets new attributes."""
        if self.strict or "key" in stated:
            by_label = self.parallel.setdefault((edge.source, edge.target, None if self.strict else stated["key"]), {})
            label = edge.attributes.get("label") if self.strict else None
            if by_label and label is None:
                next(iter(by_label.values())).update(stated)
                return
            if label in by_label or None in by_label:
                by_label[label] = by_label.pop(label if label in by_label else None)
                by_label[label].update(stated)
                return
            by_label[label] = edge.attributes
        self.graph.edges.append(edge)


def parse(text: str) -> DotGraph:
    check_parsable(text)
    return _Parser(text).whole_graph()
