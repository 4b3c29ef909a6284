"""The checker's arrays, and the symbols that its proof adds. The proof's states are the checker's classes."""

from dataclasses import dataclass

from colex_verify.smt.every_size.query_run import TABLES
from colex_verify.smt.every_size.terms import BOOL, INT, Symbol, Term, Value, equal, variables
from colex_verify.smt.every_size.translation import Array, Record
from colex_verify.smt.every_size.vocabulary import Side

e, f, s, t = variables("e f s t", INT)  # two slots of lists, and two states of the user's automaton


def _lists(name: str) -> Record:
    return Record.of(name, "starts items")


labels = Array("labels")
inf_rank, sup_rank, inf_parent, sup_parent = (
    TABLES[name] for name in ("inf_rank", "sup_rank", "inf_parent", "sup_parent")
)
ARCS, EDGES, BY_SUP, BY_INF, HIGHS = map(_lists, ("arcs", "edges", "by_sup", "by_inf", "highs"))
SUP_RANKED, INF_RANKED = map(_lists, ("sup_ranked", "inf_ranked"))
PARTITION = Record.of("partition", "labels class_of members", predecessors=ARCS)
CLAIM = Record("claim", {"labels": labels, **TABLES.fields})
STRINGS = Record.of("strings", "letter rest height least_sup")
SPLITS = Record.of("splits", "parent born block position order parted witness")
CHILDREN = Record.of("children", "", by_sup=BY_SUP, by_inf=BY_INF)
RANKED = Record.of("ranked", "", by_sup=SUP_RANKED, by_inf=INF_RANKED)
PAIRS = Record.of("pairs", "lows steps dropped low_cause high_cause", highs=HIGHS)

# Each check, and what it must be called with.
CHECKS: dict[str, tuple[Array | Record, ...]] = {
    "partition_flaw": (PARTITION, labels, EDGES),
    "table_flaw": (CLAIM, EDGES, STRINGS),
    "split_flaw": (CLAIM, EDGES, SPLITS),
    "meeting_flaw": (CLAIM, EDGES, CHILDREN, RANKED, PAIRS),
    "query_flaw": (CLAIM, PAIRS),
}

class_of, sources = PARTITION["class_of"], EDGES["items"]
lows, highs, dropped = PAIRS["lows"], HIGHS["items"], PAIRS["dropped"]

mates = Symbol("mates", BOOL)  # s, t: in one block of some forward-stable partition of the user's automaton
related = Symbol("related", BOOL)  # two classes hold mates
smaller = Symbol("smaller", BOOL)  # d, a, b: node a spells a smaller string than node b, as their first d letters show
cut = Symbol("cut", BOOL)  # d, a, b: by round d, some neighbours between places a and b of the order are parted
least_witness = Symbol("least_witness", INT)  # d, a, b: of those parted in round d
leads = Symbol("leads", BOOL)  # d, c, a: after round d, block c holds a predecessor of class a


@dataclass(frozen=True)
class CheckerCode:
    """The loaded objects: the functions of `CHECKS` by name, `block_in`, and the types of their records."""

    checks: dict[str, object]
    block_in: object
    records: tuple[type, ...]


def is_state(number: Term) -> Term:
    return (number >= 0) & (number < PARTITION["labels"].length)


def is_slot(lists: Record, owner: Term, slot: Term) -> Term:
    return (lists["starts"][owner] <= slot) & (slot < lists["starts"][owner + 1])


def class_before(arc: Term) -> Term:
    return class_of[ARCS["items"][arc]]


def rank(side: Side) -> Array:
    return TABLES[f"{side.name}_rank"]


def parent(side: Side) -> Array:
    return TABLES[f"{side.name}_parent"]


def beats(side: Side) -> Symbol:
    """d, x, y: some walk to x is beyond the stored walk to y, as their first d letters show."""
    return Symbol(f"{side.name}_beats", BOOL)


def scan(owner: Term, item: Term) -> Term:
    return Symbol("scan.edges", INT)(owner, item)


def seek(lists: Record, owner: Term, item: Term) -> Term:
    return Symbol(f"seek.{lists.name}", INT)(owner, item)


def seek_key(lists: Record, keys: Array, owner: Term, key: Term) -> Term:
    return Symbol(f"seek_key.{lists.name}.{keys.name}", INT)(owner, key)


def block_in(time: Value, block: Term) -> Term:
    return Symbol("block_in.splits", INT)(time, block)


def overlaps(low: Term, high: Term) -> Term:
    return ~equal(low, high) & (sup_rank[low] > inf_rank[high])


def is_index(index: Term) -> Term:
    return (index >= 0) & (index < lows.length)


def is_listed(low: Term, high: Term) -> Term:
    index = seek(HIGHS, low, high)
    return is_index(index) & equal(lows[index], low) & equal(highs[index], high)


def fails(low: Term, high: Term) -> Term:
    """What the checker holds of two classes: they overlap, and are no pair that is listed and kept."""
    return overlaps(low, high) & ~(is_listed(low, high) & equal(dropped[seek(HIGHS, low, high)], 0))
