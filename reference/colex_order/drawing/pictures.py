"""The three pictures. Nodes are numbered, so a user's text appears only inside quoted labels."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np

from colex_order.automata.names import Name
from colex_order.automata.nfa import NFA
from colex_order.chains.partition import class_chains
from colex_order.drawing.folding import folded_places
from colex_order.encoding import Encoding, encode
from colex_order.encoding.all_pairs import order_matrix, unpack
from colex_order.encoding.contents import Contents
from colex_order.encoding.encoding import contents_of
from colex_order.errors import InputError
from colex_order.formats.dot_text import quoted_label

MOST_NODES = 500
MOST_EDGES = 5_000
_BLUE, _ORANGE, _GREY = "#0072b2", "#d55e00", "#999999"
_PURPLE, _GREEN, _PALE = "#9933cc", "#009e73", "#e4e4e4"
_CHAIN_COLOURS = ("#9ecae9", "#ffbf79", "#88d27a", "#f2cf5b", "#d6a5c9", "#83bcb6", "#ff9d98", "#d8b5a5")
_WHOLE_AUTOMATON_UP_TO = 40
_ROUTED_UP_TO = 250

Edge = tuple[int, int]


def _label(*lines: str) -> str:
    return quoted_label(*(line if line.isprintable() else repr(line)[1:-1] for line in lines))


def _graph(direction: str, caption: Sequence[str], statements: Iterable[str]) -> str:
    font = 'fontname="Helvetica"'
    head = [
        f"graph [rankdir={direction}, {font}, fontsize=12, nodesep=0.3, pad=0.2, label={_label('', *caption)}]",
        f"node [{font}, shape=ellipse, width=0.45, height=0.45, margin=0.04]",
        f"edge [{font}, arrowsize=0.7]",
    ]
    return "digraph {\n" + "".join(f"  {statement};\n" for statement in (*head, *statements)) + "}\n"


def _check_size(nodes: int, edges: int = 0) -> None:
    if nodes > MOST_NODES or edges > MOST_EDGES:
        raise InputError(f"too large to draw: the limit is {MOST_NODES} nodes and {MOST_EDGES:,} edges")


def _states_and_edges(
    nfa: NFA, states: Sequence[int], colours: Mapping[Edge, list[str]], fills: Mapping[int, str]
) -> Iterable[str]:
    shown, final = set(states), set(nfa.final.tolist())
    edges = [(source, target) for target in states for source in nfa.predecessors(target) if source in shown]
    _check_size(len(shown), len(edges))
    for state in states:
        fill = f', style=filled, fillcolor="{fills[state]}"' if state in fills else ""
        yield f"{state} [label={_label(nfa.names[state])}, peripheries={1 + (state in final)}{fill}]"
    for edge in edges:
        style = f'color="{":".join(colours[edge])}", penwidth=1.8' if colours.get(edge) else f'color="{_GREY}"'
        yield f"{edge[0]} -> {edge[1]} [label={_label(nfa.letter_of(edge[1]))}, {style}]"


def draw_automaton(nfa: NFA) -> str:
    """DOT for the automaton, with the edges of its stored infimum and supremum walks.

    Raises `InputError` past 500 nodes or 5,000 edges.
    """
    _check_size(nfa.state_count, nfa.transition_count)
    contents = contents_of(encode(nfa))
    class_of, tables = contents.class_of.tolist(), contents.views
    colours = {
        (source, target): [
            colour
            for colour, parent in ((_BLUE, tables.inf_parent), (_ORANGE, tables.sup_parent))
            if parent[class_of[target]] == class_of[source]
        ]
        for target in range(nfa.state_count)
        for source in nfa.predecessors(target)
    }
    caption = ["blue: left-minimal infimum walks     orange: right-maximal supremum walks"]
    return _graph("LR", caption, _states_and_edges(nfa, range(nfa.state_count), colours, {}))


def draw_order(encoding: Encoding) -> str:
    """DOT for the order's Hasse diagram, each chain of a smallest chain partition in one colour.

    Raises `InputError` past 500 nodes or 5,000 edges.
    """
    _check_size(size := encoding.class_count)
    contents, classes = contents_of(encoding), encoding.classes()
    less = unpack(order_matrix(contents), size) & ~np.eye(size, dtype=np.bool_)
    covers = np.argwhere(less & (less.astype(np.float32) @ less.astype(np.float32) == 0)).tolist()
    _check_size(size, len(covers))
    chains, antichain = class_chains(contents)
    chain_of = {index: number for number, chain in enumerate(chains) for index in chain}
    labels = [
        [", ".join(names[:3]) + (", …" if len(names) > 3 else ""), f"({contents.letters[contents.class_label(index)]})"]
        + [f"chain {chain_of[index] + 1}"] * (len(chains) > len(_CHAIN_COLOURS))
        for index, names in enumerate(classes)
    ]
    places = folded_places(labels, covers)
    # Routing edges round the nodes is slow.
    statements = [f"graph [layout=neato, splines={str(len(covers) <= _ROUTED_UP_TO).lower()}]"] if places else []
    for index, lines in enumerate(labels):
        colour, pen = _CHAIN_COLOURS[chain_of[index] % len(_CHAIN_COLOURS)], 2.5 if index in antichain else 1
        place = ', pos="{:.2f},{:.2f}!"'.format(*places[index]) if places else ""
        statements.append(
            f'{index} [label={_label(*lines)}, style=filled, fillcolor="{colour}", penwidth={pen}{place}]'
        )
    statements += [f'{u} -> {v} [color="{"black" if chain_of[u] == chain_of[v] else _GREY}"]' for u, v in covers]
    caption = [
        f"width {len(chains)}: a colour for each chain; the thick rings are an antichain",
        "arrows lead to larger states; below each name is the letter that enters it",
    ]
    return _graph("LR", caption, statements)


def draw_pair(nfa: NFA, u: Name, v: Name) -> str:
    """DOT that shows why the state named `u` is, or is not, at most `v`.

    Of a large automaton, only the states concerned are drawn. Raises `InputError` past 500 nodes or 5,000 edges, and
    for an unknown name.
    """
    encoding = encode(nfa)
    why, ends = encoding.explain(u, v, nfa), [encoding.index(u), encoding.index(v)]
    caption = [f"{u} {'≤' if why.answer else 'is not ≤'} {v}, case ({why.case}):", *textwrap.wrap(why.reason, 80)]
    walks: dict[str, list[int]] = {}
    if why.case != "b":
        walks[_ORANGE], walks[_BLUE] = _stored_walks(nfa, contents_of(encoding), ends, len(why.sup_walk))
        caption.append(f"orange: the supremum walk to {u}     blue: the infimum walk to {v}")
    if why.witness and why.witness_letters:
        for colour, names in zip((_PURPLE, _GREEN), why.witness, strict=True):
            walk = list(map(encoding.index, names))
            # A state's letter is on the edges that enter it, so the last state gets one too.
            walks[colour] = [*walk, min(nfa.predecessors(walk[-1]), key=lambda source: source not in walk)]
        high, low = (letters[-1] for letters in why.witness_letters)
        caption.append("purple and green: the witness, two walks that are never on one state at one step,")
        caption.append(f"and agree in letters until purple reads {high} and green {low}")
    colours: dict[Edge, list[str]] = {}
    for colour, walk in walks.items():
        for edge in {(source, target) for target, source in pairwise(walk)}:
            colours.setdefault(edge, []).append(colour)
    concerned = sorted({state for walk in walks.values() for state in walk})
    states = range(nfa.state_count) if nfa.state_count <= _WHOLE_AUTOMATON_UP_TO else concerned
    return _graph("LR", caption, _states_and_edges(nfa, states, colours, dict.fromkeys(ends, _PALE)))


def _stored_walks(nfa: NFA, contents: Contents, ends: list[int], length: int) -> list[list[int]]:
    """The stored walks, through states: `length` long, or else until they have shown differing letters or repeat."""
    class_of, parents = contents.class_of, (contents.views.sup_parent, contents.views.inf_parent)
    trail = [tuple(ends)]
    while len(trail) < (length or MOST_NODES) and trail[-1] not in trail[:-1]:
        trail.append(
            tuple(
                next(source for source in nfa.predecessors(state) if class_of[source] == parent[int(class_of[state])])
                for state, parent in zip(trail[-1], parents, strict=True)
            )
        )
        if nfa.labels[trail[-2][0]] != nfa.labels[trail[-2][1]]:
            break
    return [list(walk) for walk in zip(*trail, strict=True)]
