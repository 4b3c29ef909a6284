"""Graphviz's DOT grammar, read into nodes and bundles of edges, with the attributes that bear on an automaton.

It departs from Graphviz twice: `strict` never merges edges whose labels differ, and a bare name may hold `$`.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise, product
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
_BYTES_PER_CHARACTER = 4
_NODES_BETWEEN_CHECKS = 1 << 14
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


@dataclass(slots=True)
class _Scope:
    """The graph, or a subgraph, which may be opened more than once."""

    depth: int = 0
    own: dict[str, Attributes] = field(default_factory=dict)  # the defaults that it sets, for "node" and "edge"
    defaults: dict[str, Attributes] = field(default_factory=dict)  # those, over the inherited ones
    spans: list[tuple[int, int]] = field(default_factory=list)  # of the parser's `mentions`
    subgraphs: dict[str, "_Scope"] = field(default_factory=dict)


_End = _Scope | tuple[str, ...]
"""One end of an edge: a subgraph, or a list of nodes."""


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
        self.mentions: list[str] = []
        self.edges_stated = self.members_listed = 0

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
        self.body(_Scope(defaults={"node": {}, "edge": {}}))
        if self.kind != "end":
            raise self.error("text follows the graph; a file holds one automaton")
        return self.graph

    def body(self, scope: _Scope) -> None:
        if scope.depth >= MOST_NESTING:
            raise self.error(f"subgraphs are nested more than {MOST_NESTING} deep")
        self.expect("'{'", "{")
        while not self.accept("}"):
            self.statement(scope)
            self.accept(";")

    def statement(self, scope: _Scope) -> None:
        if self.kind in ("node", "edge", "graph"):
            self.defaults(scope)
            return
        offset, first = self.offset, self.optional_name()
        if first is not None and self.accept("="):
            (self.graph.attributes if scope.depth == 0 else {})[first] = self.name()
            return
        ends = [self.end(scope, first)]
        while self.accept("->"):
            ends.append(self.end(scope, self.optional_name()))
        if self.kind == "--":
            raise self.error("'--' is an undirected edge; a digraph has '->'")
        stated = self.attributes()
        if len(ends) > 1:
            self.add_edges(ends, scope.defaults["edge"] | stated if scope.defaults["edge"] else stated, stated, offset)
        elif not isinstance(ends[0], _Scope):
            for node in ends[0]:
                self.graph.nodes[node].update(stated)

    def defaults(self, scope: _Scope) -> None:
        self.accept(kind := self.kind)
        if self.kind != "[":
            self.expect("'['", "[")
        stated = self.attributes()
        if kind != "graph":
            scope.own.setdefault(kind, {}).update(stated)
            scope.defaults = scope.defaults | {kind: scope.defaults[kind] | stated}
        elif scope.depth == 0:
            self.graph.attributes.update(stated)

    def add_edges(self, ends: list[_End], attributes: Attributes, stated: Attributes, offset: int) -> None:
        for sources, targets in pairwise(map(self.members, ends)):
            self.edges_stated += len(sources) * len(targets)
            if self.edges_stated > MOST_EDGES:
                raise self.error(f"the graph has more than {MOST_EDGES:,} edges, the limit for DOT")
            if sources and targets:
                self.graph.bundles.append(Bundle(sources, targets, attributes, stated, offset))

    def members(self, end: _End) -> Sequence[str]:
        if not isinstance(end, _Scope):
            return end
        self.members_listed += sum(stop - start for start, stop in end.spans)
        if self.members_listed > 2 * MOST_EDGES:
            raise self.error(f"the ends of the edges list more than {2 * MOST_EDGES:,} nodes, the limit for DOT")
        return tuple(dict.fromkeys(chain.from_iterable(self.mentions[start:stop] for start, stop in end.spans)))

    def end(self, scope: _Scope, name: str | None) -> _End:
        if name is None:
            return self.subgraph(scope)
        nodes = [self.node(scope, name)]
        while self.accept(","):
            nodes.append(self.node(scope, self.name()))
        return tuple(nodes)

    def node(self, scope: _Scope, name: str) -> str:
        while self.accept(":"):
            self.name()  # a port
        if (name := str(name)) not in self.graph.nodes:
            if len(self.graph.nodes) % _NODES_BETWEEN_CHECKS == _NODES_BETWEEN_CHECKS - 1:
                check_memory((len(self.graph.nodes) + len(self.graph.bundles)) * _BYTES_PER_BUNDLE, "the statements")
            self.graph.nodes[name] = dict(scope.defaults["node"])
        if scope.depth:
            self.mentions.append(name)
        return name

    def subgraph(self, parent: _Scope) -> _Scope:
        if self.kind not in ("subgraph", "{"):
            self.expect("a node, a subgraph or '}'")
        name = self.optional_name() if self.accept("subgraph") else None
        scope, start = _Scope(parent.depth + 1), len(self.mentions)
        if name is not None:
            scope = parent.subgraphs.setdefault(name, scope)
        scope.defaults = parent.defaults
        for kind, own in scope.own.items():
            scope.defaults = scope.defaults | {kind: scope.defaults[kind] | own}
        self.body(scope)
        if start < len(self.mentions):
            scope.spans.append((start, len(self.mentions)))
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
    check_memory(
        (text.count("->") + text.count("{")) * _BYTES_PER_BUNDLE + len(text) * _BYTES_PER_CHARACTER, "the statements"
    )
    _merge_restated(graph := _Parser(text).whole_graph())
    return graph
