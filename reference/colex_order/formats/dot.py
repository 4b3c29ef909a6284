"""DOT, as automata tools write it: start markers, final states and lists of letters."""

import html
import json
import re
from collections.abc import Collection, Iterator

from colex_order.automata.letters import INTEGER
from colex_order.automata.nfa import NFA
from colex_order.automata.raw import Builder, RawAutomaton, names_of
from colex_order.errors import InputError
from colex_order.formats.common.losses import initial_to_name
from colex_order.formats.common.openfst import WEIGHT, Arc, add_arcs
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.dot_grammar import Attributes, DotGraph, Edge, Html, parse
from colex_order.formats.dot_text import quoted_label, quoted_name

ALPHABET_ATTRIBUTE = "colex_alphabet"
_MARKER_SHAPES = ("point", "none", "plaintext", "plain")
_LONGEST_ARC_LABEL = 200
_LIST_ITEM = re.compile(r"(?:\([^()]*+\)|\[[^\[\]]*+\]|\{[^{}]*+\}|[^,\n])++")
_DOT = re.compile(r'(?i)(?:strict\s+)?(?:di)?graph\b(?:\s++|"[^"]*+"|[^\s{",;]++){0,40}+\{')


def recognises(sample: Sample) -> bool:
    return bool(_DOT.match(sample.text, sample.start) or re.match(r"(?i)(?:strict\s+)?digraph\s", sample.opening))


def read(text: str, options: Options) -> RawAutomaton:
    graph, builder = parse(text), Builder()
    markers = _start_markers(graph)
    states = {name: attributes for name, attributes in graph.nodes.items() if name not in markers}
    for name in states:
        builder.add_state(name)
    builder.final = [name for name, attributes in states.items() if _is_final(attributes)]
    builder.initial = [edge.target for edge in graph.edges if edge.source in markers]
    builder.initial += [name for name, attributes in states.items() if _is_true(attributes, "is_start")]
    bold = [name for name, attributes in states.items() if "bold" in attributes.get("style", "")]
    if not builder.initial and len(bold) == 1:
        builder.initial = bold
        builder.notices.append(f"the bold state is initial: {bold[0]}")
    builder.alphabet = _declared_alphabet(graph)
    edges = [edge for edge in graph.edges if edge.source not in markers and not _is_layout(edge)]
    verbatim = {*(options.alphabet or ()), *(builder.alphabet or ())}
    from_openfst = graph.name == "FST" or (builder.initial == bold and len(bold) == 1 and bold[0].isdecimal())
    arcs = list(_arcs(text, edges, verbatim, options, from_openfst))
    add_arcs(builder, arcs, options, zero_is_empty=from_openfst and options.labels != "literal")
    return builder.finish()


def _is_true(attributes: Attributes, key: str) -> bool:
    return attributes.get(key, "").lower() in ("true", "1", "yes")


def _is_final(attributes: Attributes) -> bool:
    double = attributes.get("shape", "").lower().startswith("double") or attributes.get("peripheries") == "2"
    return double or _is_true(attributes, "is_final")


def _is_layout(edge: Edge) -> bool:
    return "invis" in edge.attributes.get("style", "") and not edge.attributes.get("label")


def _start_markers(graph: DotGraph) -> set[str]:
    """The nodes that are drawn as nothing or a point, that nothing enters, and whose edges carry no letter."""
    hidden = {
        name
        for name, attributes in graph.nodes.items()
        if name.startswith("__start") or "invis" in attributes.get("style", "")
    }
    shaped = {name for name, attributes in graph.nodes.items() if attributes.get("shape", "").lower() in _MARKER_SHAPES}
    markers = hidden | (shaped & {edge.source for edge in graph.edges})
    for edge in graph.edges:
        markers.discard(edge.target)
        if edge.attributes.get("label", "").strip().lower() not in ("", "start"):
            markers.discard(edge.source)
    return markers


def _declared_alphabet(graph: DotGraph) -> list[str] | None:
    if ALPHABET_ATTRIBUTE not in graph.attributes:
        return None
    try:
        return names_of(json.loads(_shown(graph.attributes[ALPHABET_ATTRIBUTE])))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{ALPHABET_ATTRIBUTE} must be a JSON list of letters") from error


def _shown(label: str) -> str:
    """The text that Graphviz would draw."""
    if isinstance(label, Html):
        if label in ("eps", "epsilon"):
            return f"<{label}>"
        label = re.sub(r"<[^<>]*>", "", re.sub(r"(?i)<br\b[^<>]*>", "\n", label))
    else:
        label = re.sub(r"\\([\\nlr])", lambda escape: "\\" if escape[1] == "\\" else "\n", label)
    return re.sub(r"&#?\w{1,12};", _entity, label)


def _entity(match: re.Match[str]) -> str:
    numbered = re.fullmatch(r"&#([0-9]{1,6});", match[0])
    return chr(int(numbered[1])) if numbered else html.unescape(match[0])


def _arcs(text: str, edges: list[Edge], verbatim: Collection[str], options: Options, openfst: bool) -> Iterator[Arc]:
    line, counted_to = 1, 0
    for edge in edges:
        line += text.count("\n", counted_to, edge.offset)
        line -= text.count("\n", edge.offset, counted_to)  # an edge to a subgraph is listed after the subgraph's own
        counted_to = edge.offset
        if not (label := _shown(edge.attributes.get("label", ""))):
            raise InputError(f"the edge {edge.source} -> {edge.target} has no label (ε is the empty string)", line=line)
        literal = options.labels == "literal" or label in verbatim
        for item in [label] if literal or openfst else _listed(label, line):
            tapes = (item, item, None) if literal or item in verbatim else _tapes(item, options, openfst, line)
            yield Arc(edge.source, edge.target, *tapes, line)


def _listed(label: str, line: int) -> list[str]:
    if len(label) == 1:
        return [label]
    items = [item.strip() for item in _LIST_ITEM.findall(label)]
    if not items or "" in items or re.search(r"^,|,,|,$", label):
        raise InputError(f"the label {label[:40]!r} is no list of letters; --labels literal takes it whole", line=line)
    return items


def _tapes(label: str, options: Options, openfst: bool, line: int) -> tuple[str, str, str | None]:
    if len(label) > _LONGEST_ARC_LABEL or not re.search(".[:/].", label):
        return label, label, None
    weighted = re.fullmatch(rf"(?s)(.+)/({WEIGHT.pattern})", label)
    body, weight = (weighted[1], weighted[2]) if weighted else (label, None)
    paired = re.fullmatch(r"(?s)(.+):(\1)", body) or re.fullmatch(r"(?s)(.+?):(.+)", body)
    first, second = (paired[1], paired[2]) if paired else (body, body)
    if not openfst and options.labels is None and (first != second or INTEGER.fullmatch(weight or "")):
        cause = f"the label {label!r} may be one letter (--labels literal) or hold an output or weight (--labels input)"
        raise InputError(cause, line=line)
    return first, second, weight


def write(nfa: NFA, _notices: list[str]) -> Iterator[str]:
    yield f"digraph {{\n  {ALPHABET_ATTRIBUTE}={quoted_label(json.dumps(nfa.letters[1:]))};\n"
    final, marker = set(nfa.final.tolist()), "__start"
    for state, name in enumerate(nfa.names):
        yield f"  {quoted_name(name)} [shape={'doublecircle' if state in final else 'circle'}];\n"
        marker += "_" * max(0, len(name) + 1 - len(marker)) if name.startswith(marker) else ""
    if initial := initial_to_name(nfa):
        yield f"  {marker} [shape=point];\n"
        yield from (f"  {marker} -> {quoted_name(name)};\n" for name in initial)
    for source, letter, target in nfa.transitions():
        yield f"  {quoted_name(source)} -> {quoted_name(target)} [label={quoted_label(letter)}];\n"
    yield "}\n"
