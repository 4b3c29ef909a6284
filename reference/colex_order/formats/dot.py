"""DOT, as automata tools write it: start markers, final states and lists of letters."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from colex_order.automata.limits import check_size
from colex_order.automata.nfa import NFA
from colex_order.automata.normalise import reachable_from
from colex_order.automata.raw import Builder, RawAutomaton, names_of
from colex_order.errors import InputError
from colex_order.formats.common.losses import initial_to_name
from colex_order.formats.common.openfst import tape_of, zero_as_empty
from colex_order.formats.common.options import Options
from colex_order.formats.common.sample import Sample
from colex_order.formats.common.text import BLANKS, line_at
from colex_order.formats.dot_grammar import MOST_EDGES, OTHER_LABELS, Attributes, Bundle, DotGraph, Html, parse
from colex_order.formats.dot_labels import arc_labels, shown
from colex_order.formats.dot_plain import read_quickly
from colex_order.formats.dot_text import ALPHABET_ATTRIBUTE, NAME_ATTRIBUTE, quoted_label, quoted_name

_MARKER_SHAPES = ("point", "none", "plaintext", "plain")
_DOT = re.compile(r'(?i)(?:strict\s+)?(?:di)?graph\b(?:\s++|"[^"]*+"|[^\s{",;]++){0,40}+\{')
_LONGEST_SETTING = 200

Label = tuple[str, bool]  # its text, and whether that is HTML


def recognises(sample: Sample) -> bool:
    return bool(_DOT.match(sample.text, sample.start) or re.match(r"(?i)(?:strict\s+)?digraph\s", sample.opening))


def read(text: str, options: Options) -> RawAutomaton:
    automaton, strict = read_quickly(text) or read_generally(text, options)
    return _without_repeats(automaton) if strict else automaton


def read_generally(text: str, options: Options) -> tuple[RawAutomaton, bool]:
    graph, builder = parse(text), Builder()
    bundles = [
        bundle
        for bundle in graph.bundles
        if _is_labelled(bundle) or "invis" not in _setting(bundle.attributes, "style")
    ]
    builder.alphabet = _declared_alphabet(graph)
    markers = _start_markers(text, graph, bundles, options, {*(options.alphabet or ()), *(builder.alphabet or ())})
    states = {name: attributes for name, attributes in graph.nodes.items() if name not in markers}
    for name in states:
        builder.add_state(name)
    builder.final = [name for name, attributes in states.items() if _is_final(attributes)]
    builder.initial = [name for bundle in bundles if not markers.isdisjoint(bundle.sources) for name in bundle.targets]
    builder.initial += [name for name, attributes in states.items() if _is_true(attributes, "is_start")]
    bold = [name for name, attributes in states.items() if "bold" in _setting(attributes, "style")]
    if by_bold := not builder.initial and len(bold) == 1 and not options.names_initial:
        builder.initial = bold
        builder.notices.append(f"the bold state is initial: {bold[0]}")
    openfst = graph.name == "FST" and all(map(str.isdecimal, states))
    bundles = [
        bundle._replace(sources=[name for name in bundle.sources if name not in markers])
        if not markers.isdisjoint(bundle.sources)
        else bundle
        for bundle in bundles
    ]
    _add_edges(text, [bundle for bundle in bundles if bundle.sources], builder, options, openfst)
    _rename(builder, states)
    automaton = builder.finish()
    if by_bold and not openfst and not _reaches_every_edge(automaton):
        cause = f"the bold state {bold[0][:40]!r} may be initial, but does not reach every edge; --initial names one"
        raise InputError(cause, line=line_at(text, max(0, text.find("bold"))))
    return automaton, graph.strict


def _setting(attributes: Attributes, key: str) -> str:
    return attributes.get(key, "")[:_LONGEST_SETTING].lower()


def _is_true(attributes: Attributes, key: str) -> bool:
    return _setting(attributes, key) in ("true", "1", "yes")


def _is_final(attributes: Attributes) -> bool:
    double = _setting(attributes, "shape").startswith("double") or attributes.get("peripheries") == "2"
    return double or _is_true(attributes, "is_final")


def _is_labelled(bundle: Bundle) -> bool:
    return bool(bundle.attributes.get("label")) or any(map(bundle.attributes.get, OTHER_LABELS))


def _start_markers(text: str, graph: DotGraph, bundles: list[Bundle], options: Options, letters: set[str]) -> set[str]:
    """The nodes that are drawn as nothing or a point, that nothing enters, and whose edges carry no label."""
    hidden = {
        name for name, node in graph.nodes.items() if name.startswith("__start") or "invis" in _setting(node, "style")
    }
    shaped = {name for name, node in graph.nodes.items() if _setting(node, "shape") in _MARKER_SHAPES}
    markers = hidden | shaped.intersection(name for bundle in bundles for name in bundle.sources)
    if not markers:
        return markers
    doubtful = []
    for bundle in bundles:
        markers.difference_update(bundle.targets)
        label = bundle.attributes.get("label", "")
        if label and label not in letters and _setting(bundle.attributes, "label").strip(BLANKS) in ("", "start"):
            doubtful.append(bundle)
        elif _is_labelled(bundle):
            markers.difference_update(bundle.sources)
    for bundle in doubtful:
        is_drawn_apart = any(name not in hidden and name not in shaped for name in bundle.targets)
        if (
            is_drawn_apart
            and not markers.isdisjoint(bundle.sources)
            and not (options.names_initial or options.labels == "literal")
        ):
            cause = (
                f"the edge labelled {bundle.attributes['label'][:40]!r} may be a transition, or mark the initial state"
            )
            raise InputError(f"{cause}; --initial names that state", line=line_at(text, bundle.offset))
        markers.difference_update(bundle.sources)
    return markers


def _declared_alphabet(graph: DotGraph) -> list[str] | None:
    if ALPHABET_ATTRIBUTE not in graph.attributes:
        return None
    try:
        return names_of(json.loads(shown(graph.attributes[ALPHABET_ATTRIBUTE])))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{ALPHABET_ATTRIBUTE} must be a JSON list of letters") from error


def _label_of(bundle: Bundle) -> Label:
    label = bundle.attributes.get("label", "")
    return label, isinstance(label, Html)


def _add_edges(text: str, bundles: list[Bundle], builder: Builder, options: Options, openfst: bool) -> None:
    verbatim, letters = {*(options.alphabet or ()), *(builder.alphabet or ())}, dict[Label, list[str]]()
    count, notices = 0, dict[str, None]()
    for bundle in bundles:
        if (label := _label_of(bundle)) not in letters:
            try:
                letters[label] = _letters(bundle, verbatim, options, openfst, notices)
            except InputError as error:
                raise InputError(error.cause, line=line_at(text, bundle.offset)) from None
        if (count := count + len(bundle.sources) * len(bundle.targets) * len(letters[label])) > MOST_EDGES:
            cause = f"with an edge for each letter, the graph has more than {MOST_EDGES:,}, the limit for DOT"
            raise InputError(cause, line=line_at(text, bundle.offset))
        if _setting(bundle.attributes, "dir") in ("back", "both", "none"):
            notices["`dir` changes only how an edge is drawn; each was read as its `->` points"] = None
    check_size(len(builder.states), count)
    if openfst and options.labels != "literal":
        meaning = zero_as_empty({letter for listed in letters.values() for letter in listed}, options, builder.notices)
        letters = {label: list(map(meaning, listed)) for label, listed in letters.items()}
    builder.notices += notices
    for bundle in bundles:
        builder.add_all(bundle.sources, letters[_label_of(bundle)], bundle.targets)


def _letters(
    bundle: Bundle, verbatim: set[str], options: Options, openfst: bool, notices: dict[str, None]
) -> list[str]:
    if not (text := shown(label := bundle.attributes.get("label", ""))):
        edge = f"{bundle.sources[0][:40]} -> {bundle.targets[0][:40]}"
        raise InputError(f"the edge {edge} has no label (ε is the empty string)")
    arcs = arc_labels(label, verbatim, options, openfst, notices)
    if any(arc.weight is not None for arc in arcs):
        notices["weights were ignored"] = None
    if len(arcs) == 1 and arcs[0].input == text.strip(BLANKS) != text:
        notices["blanks around letters were dropped (--labels literal keeps them)"] = None
    return [tape_of(arc, options) for arc in arcs]


def _rename(builder: Builder, states: dict[str, Attributes]) -> None:
    """Give back the names that DOT could not spell."""
    stated = {node: attributes[NAME_ATTRIBUTE] for node, attributes in states.items() if NAME_ATTRIBUTE in attributes}
    if not stated:
        return
    is_distinct = len(set(stated.values())) == len(stated)
    names = {node: shown(stated[node]) if node in stated and is_distinct else node for node in states}
    if not is_distinct or len(set(names.values())) < len(names):
        raise InputError(f"{NAME_ATTRIBUTE} gives two states one name")
    builder.states = {names[node]: number for node, number in builder.states.items()}
    builder.initial, builder.final = [names[node] for node in builder.initial], [names[node] for node in builder.final]


def _reaches_every_edge(automaton: RawAutomaton) -> bool:
    roots = np.zeros(len(automaton.names), np.bool_)
    roots[automaton.initial] = True
    return bool(reachable_from(roots, automaton.sources, automaton.targets)[automaton.sources].all())


def _without_repeats(automaton: RawAutomaton) -> RawAutomaton:
    pairs = automaton.sources.astype(np.int64) << 32 | automaton.targets
    if np.diff(np.sort(pairs)).all():
        return automaton
    order = np.lexsort((automaton.labels, pairs))
    kept = np.ones(len(pairs), np.bool_)
    kept[order[1:]] = (np.diff(pairs[order]) != 0) | (np.diff(automaton.labels[order]) != 0)
    return replace(
        automaton, sources=automaton.sources[kept], labels=automaton.labels[kept], targets=automaton.targets[kept]
    )


def write(nfa: NFA, _notices: list[str]) -> Iterator[str]:
    yield f"digraph {{\n  {ALPHABET_ATTRIBUTE}={quoted_label(json.dumps(nfa.letters[1:]))};\n"
    names, final = list(nfa.names), set(nfa.final.tolist())
    marker, stand_in, nodes = "__start", _unused_prefix("state", names), []
    for state, name in enumerate(names):
        # A node that looks like a start marker would be read as one.
        quoted = None if name.startswith(marker) else quoted_name(name)
        nodes.append(quoted or f"{stand_in}{state}")
        own_name = "" if quoted else f", {NAME_ATTRIBUTE}={quoted_label(name)}"
        yield f"  {nodes[-1]} [shape={'doublecircle' if state in final else 'circle'}{own_name}];\n"
    if initial := set(initial_to_name(nfa)):
        yield f"  {marker} [shape=point];\n"
        yield from (f"  {marker} -> {node};\n" for name, node in zip(names, nodes, strict=True) if name in initial)
    labels, (sources, targets) = list(map(quoted_label, nfa.letters)), nfa.edges()
    for source, target, label in zip(sources.tolist(), targets.tolist(), nfa.labels[targets].tolist(), strict=True):
        yield f"  {nodes[source]} -> {nodes[target]} [label={labels[label]}];\n"
    yield "}\n"


def _unused_prefix(prefix: str, names: list[str]) -> str:
    taken = (
        len(name) - len(prefix) - len(name[len(prefix) :].lstrip("_")) for name in names if name.startswith(prefix)
    )
    return prefix + "_" * (1 + max(taken, default=-1))
