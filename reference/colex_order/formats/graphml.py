"""GraphML with a `label` on each edge, as regindex/NFA-index reads it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from colex_order.automata.nfa import NFA
from colex_order.automata.raw import Builder, RawAutomaton
from colex_order.errors import InputError
from colex_order.formats.common.losses import all_reachable
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.text import check_parsable

MOST_NESTING = 100
_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="final" for="node" attr.name="final" attr.type="boolean"/>
  <key id="chains" for="node" attr.name="chains" attr.type="string"/>
  <key id="positions" for="node" attr.name="positions" attr.type="string"/>
  <key id="label" for="edge" attr.name="label" attr.type="string"/>
  <graph id="G" edgedefault="directed">
"""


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


def recognises(sample: Sample) -> bool:
    return bool(re.match(r"\s*<(?:\?xml|!|graphml)", sample.text))


def read(text: str, _: Options) -> RawAutomaton:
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
