"""Plausible wrong programs, each a right one with something bounded.

`PROGRAMS` gives each its task, and the input classes and numbers of letters on which it is wrong at all.
"""

from collections import deque
from functools import partial, reduce
from itertools import pairwise, product
from math import prod
from operator import xor
from typing import NamedTuple

from colex_order.definitions import NFA
from colex_verify.conformance.tasks import reference_answer

EVERY = ("forward-stable", "any", "dfa", "wheeler", "acyclic", "tree", "path")
CYCLIC = EVERY[:4]
JOINING = EVERY[:5]
NONDETERMINISTIC = ("forward-stable", "any", "acyclic")


class Program(NamedTuple):
    task: str
    function: object
    inputs: tuple
    fewest_letters: int = 1


def ranked(keys):
    rank = {key: index for index, key in enumerate(sorted(set(keys)))}
    return [rank[key] for key in keys]


def by_appearance(keys):
    number = {}
    return [number.setdefault(key, len(number)) for key in keys]


def by_first_member(keys):
    first = {}
    return [first.setdefault(key, state) for state, key in enumerate(keys)]


def successors_of(lists):
    successors = [[] for _ in lists]
    for state, sources in enumerate(lists):
        for source in sources:
            successors[source].append(state)
    return successors


def ranker(letters, labels, lists):
    """It compares so many letters."""
    ranks = [0] * (2 * len(labels))
    for _ in range(letters(len(labels))):
        keys = [
            (label, best(ranks[2 * source + side] for source in sources))
            for label, sources in zip(labels, lists, strict=True)
            for side, best in enumerate((min, max))
        ]
        if ranks == (ranks := ranked(keys)):
            break
    return list(zip(ranks[::2], ranks[1::2], strict=True))


def exact(size):
    return 2 * size


def order_by_ranks(letters, labels, lists):
    """Right, with enough letters, on a DFA."""
    ranks = list(enumerate(ranker(letters, labels, lists)))
    return [[int(u == v or high <= low) for v, (low, _) in ranks] for u, (_, high) in ranks]


def capped_lcp(cap, labels, lists):
    ranks, strings = ranker(exact, labels, lists), {}
    for label, pair, sources in zip(labels, ranks, lists, strict=True):
        for side, best in enumerate((min, max)):
            strings[pair[side]] = label, best(ranks[source][side] for source in sources)

    def common(one, other):
        length = 0
        while length < cap(len(labels)) and strings[one][0] == strings[other][0]:
            length, one, other = length + 1, strings[one][1], strings[other][1]
        return length

    return [0, *(common(rank - 1, rank) for rank in range(1, len(strings)))]


def suffix_sorter(letters, tie, labels, lists):
    """For paths and tries. It compares so many letters, and then goes by depth or by number."""
    strings, depth, successors = {0: ()}, {0: 0}, successors_of(lists)
    for state in (states := [0]):
        for target in filter(None, successors[state]):
            strings[target], depth[target] = (labels[target], *strings[state])[:letters], depth[state] + 1
            states.append(target)
    return sorted(states, key=lambda state: (strings[state], tie(depth[state], state)))


def refiner(fingerprint, labels, lists, rounds=lambda size: size, number=by_appearance):
    blocks = number(labels)
    for _ in range(rounds(len(labels))):
        seen = (fingerprint(sorted({blocks[source] for source in sources})) for sources in lists)
        before, blocks = blocks, number(list(zip(blocks, seen, strict=True)))
        if len(set(before)) == len(set(blocks)):
            break
    return blocks


def propagator(rounds, labels, lists):
    """For forward-stable automata. A round carries each dropped pair one step on."""
    successors, states = successors_of(lists), range(len(labels))
    leq = [[int(a <= b) for b in labels] for a in labels]
    fresh = [(u, v) for u, v in product(states, repeat=2) if not leq[u][v]]
    for _ in range(rounds(len(labels))):
        later = ((u, v) for x, y in fresh for u in successors[x] for v in successors[y])
        fresh = {(u, v) for u, v in later if u != v and labels[u] == labels[v] and leq[u][v]}
        for u, v in fresh:
            leq[u][v] = 0
    return leq


def matcher(longest, labels, lists, step=1):
    """First fit, and then augmenting paths of at most so many new links."""
    leq, states = propagator(lambda size: size * size, labels, lists), range(len(labels))[::step]
    above, before = {u: [v for v in states if u != v and leq[u][v]] for u in states}, {}
    for u in states:
        if (v := next((v for v in above[u] if v not in before), None)) is not None:
            before[v] = u
    for start in [u for u in states if u not in before.values()]:
        queue, seen = deque([(start, [])]), set()
        while queue and start not in before.values():
            u, links = queue.popleft()
            for v in (v for v in above[u] if v not in seen and len(links) < longest(len(labels))):
                seen.add(v)
                if v not in before:
                    before.update([*links, (v, u)])
                    break
                queue.append((before[v], [*links, (v, u)]))
    chains = [[u] for u in states if u not in before.values()]
    for chain in chains:
        while chain[-1] in before:
            chain.append(before[chain[-1]])
    return chains


def searcher(read, labels, lists, patterns, most=None):
    """It reads a part of each pattern, and has room for so many states."""
    successors = successors_of(lists)

    def step(states, letter):
        return sorted({to for state in states for to in successors[state] if labels[to] == letter})[:most]

    return [reduce(step, read(pattern, len(labels)), range(len(labels))) for pattern in patterns]


def encoder(depth, labels, lists):
    """It stores `depth(n, φ)` for φ, and likewise for γ."""
    tables = reference_answer("encoding", NFA(labels, lists))
    return tables | {name: [depth(len(labels), value) for value in tables[name]] for name in ("phi", "gamma")}


def walker(steps, depth, labels, lists):
    """The paper's query, which says yes after so many steps."""
    tables, ranks = encoder(depth, labels, lists), reference_answer("intervals", NFA(labels, lists))
    place = {state: index for index, state in enumerate(tables["extension"])}

    def leq(u, v):
        if place[u] >= place[v] or ranks[u][1] <= ranks[v][0]:
            return place[u] <= place[v]
        deepest = 0
        for step in range(steps(len(labels))):
            if place[u] >= place[v]:
                return u == v and deepest <= step
            deepest = max(deepest, tables["gamma"][u] + step, tables["phi"][v] + step)
            u, v = tables["sup_parent"][u], tables["inf_parent"][v]
        return True

    return [[int(leq(u, v)) for v in range(len(labels))] for u in range(len(labels))]


def recogniser(rounds, tie, labels, lists):
    """It says no unless so many rounds of refining leave no tie of more states than it can try in every order."""
    blocks = refiner(tuple, labels, lists, rounds, ranked)
    if len(set(blocks)) < len(set(refiner(tuple, labels, lists))) or max(map(blocks.count, blocks)) > tie:
        return None
    return reference_answer("wheeler", NFA(labels, lists))


def half_checker(checked, labels, lists):
    """It sorts, and looks for crossing edges only into some of the states."""
    rank = refiner(tuple, labels, lists, number=ranked)
    order = sorted(range(len(labels)), key=rank.__getitem__)
    neighbours = ((u, v) for u, v in pairwise(checked(order)) if labels[u] == labels[v])
    crossing = any(rank[x] > rank[y] for u, v in neighbours for x, y in product(lists[u], lists[v]))
    is_small_or_tied = len(labels) < 100 or len(set(rank)) < len(rank)
    return reference_answer("wheeler", NFA(labels, lists)) if crossing or is_small_or_tied else order


def power_sum(blocks, power):
    return sum(block**power for block in blocks)


def outline(blocks):
    return blocks[0], blocks[-1], len(blocks)


def constant(value):
    return lambda _: value


FIXED = {str(bound): constant(bound) for bound in (4, 32, 64, 256)}
BELOW_N = FIXED | {"n/2": lambda n: n // 2, "0.9n": lambda n: 9 * n // 10 + 8, "n-4": lambda n: n - 4}
PAST_N = {"n+2": lambda n: n + 2, "3n/2": lambda n: 3 * n // 2, "2n-9": lambda n: 2 * n - 9, "n+64": lambda n: n + 64}
PAST_N |= {"512": constant(512), "a-power-of-2": lambda n: 1 << n.bit_length()}

# With the least and the greatest in it, a fingerprint is right on Wheeler graphs.
WITH_ENDS = {
    "ends-size": outline,
    "ends-size-sum": lambda blocks: (outline(blocks), sum(blocks)),
    "ends-size-xor": lambda blocks: (outline(blocks), reduce(xor, blocks)),
    "ends-size-sum-xor": lambda blocks: (outline(blocks), sum(blocks), reduce(xor, blocks)),
    "ends-size-sum-squares": lambda blocks: (outline(blocks), sum(blocks), power_sum(blocks, 2)),
    "ends-size-sum-squares-xor": lambda b: (outline(b), sum(b), power_sum(b, 2), reduce(xor, b)),
    "ends-size-sum-squares-cubes": lambda b: (outline(b), sum(b), power_sum(b, 2), power_sum(b, 3)),
}
WITHOUT_ENDS = {
    "sum": sum,
    "xor": lambda blocks: reduce(xor, blocks),
    "size-sum": lambda blocks: (len(blocks), sum(blocks)),
    "size-sum-xor": lambda blocks: (len(blocks), sum(blocks), reduce(xor, blocks)),
    "size-sum-squares": lambda blocks: (len(blocks), sum(blocks), power_sum(blocks, 2)),
}
OF_SHARED = {
    "first-4-size": lambda blocks: (*blocks[:4], len(blocks)),
    "first-64": lambda blocks: tuple(blocks[:64]),
    "first-and-last-8-size-sum": lambda blocks: (*blocks[:8], *blocks[-8:], len(blocks), sum(blocks)),
    "first-and-last-32": lambda blocks: (*blocks[:32], *blocks[-32:]),
    "product": lambda blocks: prod(block + 1 for block in blocks),
    "squares": lambda blocks: power_sum(blocks, 2),
    "hash-31": lambda blocks: reduce(lambda total, block: 31 * total + block, blocks, 1),
    "hash-in-a-byte": lambda blocks: hash(tuple(blocks)) % 251,
}
MASKS = {
    "mask-32": lambda blocks: sum({1 << block % 32 for block in blocks}),
    "mask-64": lambda blocks: sum({1 << block % 64 for block in blocks}),
    "mask-128": lambda blocks: sum({1 << block % 128 for block in blocks}),
    "mask-64-cut": lambda blocks: sum(1 << block for block in blocks if block < 64),
}
MASKS_AND_MORE = {
    "mask-64-size": lambda blocks: (MASKS["mask-64"](blocks), len(blocks)),
    "mask-64-ends-size": lambda blocks: (MASKS["mask-64"](blocks), outline(blocks)),
    "mask-64-ends-size-sum": lambda blocks: (MASKS["mask-64"](blocks), outline(blocks), sum(blocks)),
}
TIES = {"shallow": lambda depth, _: depth, "deep": lambda depth, _: -depth, "number": lambda _, state: state}


def _queries():
    for name, bound in BELOW_N.items():
        capped, endless = (
            (lambda n, d, k=bound: min(d, k(n))),
            (lambda n, d, k=bound: 2 * n - 1 if d > max(1, k(n)) else d),
        )
        stable = ("forward-stable", "dfa", "acyclic")
        yield f"walk/{name}", Program("order", partial(walker, bound, lambda _, depth: depth), stable)
        yield f"conflict/{name}", Program("order", partial(walker, exact, capped), ("forward-stable",))
        yield f"capped-depth/{name}", Program("encoding", partial(encoder, capped), stable)
        yield f"endless-depth/{name}", Program("encoding", partial(encoder, endless), stable)
        yield f"recogniser/{name}", Program("wheeler", partial(recogniser, bound, 999), EVERY)
    for name, bound in PAST_N.items():
        yield f"walk/{name}", Program("order", partial(walker, bound, lambda _, depth: depth), CYCLIC[::2], 2)
    yield "recogniser/ties-of-12", Program("wheeler", partial(recogniser, exact, 12), ("any", "wheeler", "acyclic"), 2)
    for name, part in {"first": lambda order: order[:64], "last": lambda order: order[-64:]}.items():
        yield f"half-checker/{name}", Program("wheeler", partial(half_checker, part), NONDETERMINISTIC)
    ends = partial(half_checker, lambda order: order[:48] + order[-48:])
    yield "half-checker/ends", Program("wheeler", ends, NONDETERMINISTIC)


def _programs():
    yield from _queries()
    for name, bound in BELOW_N.items():
        yield f"ranker/{name}", Program("intervals", partial(ranker, bound), EVERY)
        yield f"lcp/{name}", Program("lcp", partial(capped_lcp, bound), EVERY)
        yield f"refiner/{name}", Program("partition", partial(refiner, tuple, rounds=bound), EVERY)
        yield f"propagator/{name}", Program("order", partial(propagator, bound), ("forward-stable", "dfa", *EVERY[4:]))
        last, first = (lambda word, n, k=bound: word[-max(1, k(n)) :]), (lambda word, n, k=bound: word[: k(n)])
        yield f"search-last/{name}", Program("search", partial(searcher, last), EVERY)
        yield f"search-first/{name}", Program("search", partial(searcher, first), EVERY)
    for name, bound in PAST_N.items():
        yield f"ranker/{name}", Program("intervals", partial(ranker, bound), CYCLIC, 2)
        yield f"lcp/{name}", Program("lcp", partial(capped_lcp, bound), CYCLIC, 2)
        yield f"order-by-ranks/{name}", Program("order", partial(order_by_ranks, bound), ("dfa",), 2)
        yield f"propagator/{name}", Program("order", partial(propagator, bound), ("forward-stable",))
        yield f"propagator-of-dfas/{name}", Program("order", partial(propagator, bound), ("dfa",), 2)
    for name, bound in {"2n": exact, "n*n": lambda n: n * n, "1024": constant(1024)}.items():
        last = partial(searcher, lambda word, n, k=bound: word[-k(n) :])
        yield f"search-last/{name}", Program("search", last, CYCLIC, 2)
    yield "ranker/2n-5", Program("intervals", partial(ranker, lambda n: max(n + 2, 2 * n - 5)), ("any", "wheeler"), 2)
    yield "ranker/2n-7", Program("intervals", partial(ranker, lambda n: max(n + 2, 2 * n - 7)), ("dfa",), 2)
    yield "propagator/2n-5", Program("order", partial(propagator, lambda n: max(n + 2, 2 * n - 5)), ("forward-stable",))
    yield "search/255-states", Program("search", partial(searcher, lambda word, _: word, most=255), EVERY)
    for letters, (name, tie) in product((4, 32, 64, 256), TIES.items()):
        sorter = partial(suffix_sorter, letters, tie)
        yield f"suffixes/{letters}-{name}", Program("extension", sorter, ("path", "tree"), 2)
    for (name, bound), step in product({"1": constant(1), "8": constant(8), "64": constant(64)}.items(), (1, -1)):
        chains = partial(matcher, bound, step=step)
        yield f"matcher/{name}/{step}", Program("chains", chains, ("forward-stable", "dfa", *EVERY[4:]))
    for number in (by_appearance, ranked, by_first_member):
        for prints, inputs, letters in (
            (WITH_ENDS | WITHOUT_ENDS | OF_SHARED | MASKS_AND_MORE, NONDETERMINISTIC, 1),
            (WITH_ENDS | WITHOUT_ENDS, ("dfa",), 4),
            (WITHOUT_ENDS if number is not ranked else {"sum": sum}, ("wheeler",), 8),
            (MASKS, EVERY, 200 if number is ranked else 2),
        ):
            for name, fingerprint in prints.items():
                function = partial(refiner, fingerprint, number=number)
                # Ranks shift from round to round, and products that agreed then part. Only labels hold them still.
                fewest = 200 if (name, number) == ("product", ranked) else letters
                yield (
                    f"fingerprint/{name}/{number.__name__}/{inputs[-1]}",
                    Program("partition", function, inputs, fewest),
                )


PROGRAMS = dict(_programs())
