"""GraphML with a `label` on each edge, as regindex/NFA-index reads it."""

from dataclasses import dataclass, field
from xml.parsers import expat

from colex_order.automaton import Automaton, Builder
from colex_order.errors import InputError
from colex_order.formats.options import Options
from colex_order.formats.text import check_parsable

MOST_NESTING = 100


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["_Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        whole = "".join(self.pieces)
        return whole if whole == " " else whole.strip(" \t\n")

    def all(self, tag: str) -> list["_Element"]:
        return [child for child in self.children if child.tag == tag]

    def require(self, attribute: str) -> str:
        if attribute not in self.attributes:
            raise InputError(f"<{self.tag}> needs the attribute {attribute!r}", line=self.line)
        return self.attributes[attribute]


def read(text: str, _: Options) -> Automaton:
    check_parsable(text)
    root = _parse(text)
    if root.tag != "graphml" or len(root.all("graph")) != 1:
        raise InputError("expected <graphml> with exactly one <graph>", line=root.line)
    graph, builder = root.all("graph")[0], Builder()
    keys = {key.require("id"): key for key in root.all("key")}
    sorted_first = []
    for node in graph.all("node"):
        name, data = node.require("id"), _data(node, keys)
        if node.all("graph") or name in builder.states:
            raise InputError(f"node {name!r} is declared twice, or holds a graph of its own", line=node.line)
        builder.add_state(name)
        builder.final += [name] * _is_true(data.get("final"))
        builder.initial += [name] * _is_true(data.get("initial"))
        sorted_first += [name] * all(data.get(key, "").split(",")[0].strip() == "1" for key in ("chains", "positions"))
    builder.initial = builder.initial or sorted_first
    for edge in graph.all("hyperedge") + graph.all("edge"):
        builder.add(*_transition(edge, graph, keys, builder))
    return builder.finish()


def _is_true(value: str | None) -> bool:
    return (value or "").lower() in ("1", "true")


def _data(element: _Element, keys: dict[str, _Element]) -> dict[str, str]:
    values = {
        identifier: default.text
        for identifier, key in keys.items()
        if key.attributes.get("for", "all") in (element.tag, "all")
        for default in key.all("default")
    }
    values.update((data.require("key"), data.text) for data in element.all("data"))
    return {keys[key].attributes.get("attr.name", key) if key in keys else key: text for key, text in values.items()}


def _transition(edge: _Element, graph: _Element, keys: dict[str, _Element], builder: Builder) -> tuple[str, str, str]:
    source, target, label = edge.require("source"), edge.require("target"), _data(edge, keys).get("label")
    directed = "false" if graph.attributes.get("edgedefault") == "undirected" else "true"
    if not _is_true(edge.attributes.get("directed", directed)):
        raise InputError("the edge is undirected; an automaton's edges have a direction", line=edge.line)
    for name in (source, target):
        if name not in builder.states:
            raise InputError(f"the edge names {name!r}, which is no node", line=edge.line)
    if not label:
        raise InputError(f"the edge {source} -> {target} has no label (ε is the empty string)", line=edge.line)
    return source, label, target


def _parse(text: str) -> _Element:
    parser = expat.ParserCreate(namespace_separator=" ")
    document, skipped = _Element("", {}, 1), text[: len(text) - len(text.lstrip())].count("\n")
    open_elements = [document]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = _Element(tag.rpartition(" ")[2], attributes, parser.CurrentLineNumber + skipped)
        if len(open_elements) > MOST_NESTING:
            raise InputError(f"elements are nested more than {MOST_NESTING} deep", line=element.line)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def refuse_entity(*_: object) -> None:
        raise InputError("entity declarations are not read", line=parser.CurrentLineNumber + skipped)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = lambda piece: open_elements[-1].pieces.append(piece)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise InputError(f"not valid XML: {expat.ErrorString(error.code)}", line=error.lineno + skipped) from error
    return document.children[0]
