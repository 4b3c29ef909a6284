"""A tree of maxima over s values: entry s + i is value i, and entry i is the larger of entries 2i and 2i + 1."""

from colex_order.runtime.arrays import Ints, scratch


def new_max_tree(values: Ints) -> Ints:
    size = len(values)
    tree = scratch(2 * size)
    for index in range(size):
        tree[size + index] = values[index]
    for entry in range(size - 1, 0, -1):
        tree[entry] = max(tree[2 * entry], tree[2 * entry + 1])
    return tree


def set_value(tree: Ints, index: int, value: int) -> None:
    entry = len(tree) // 2 + index
    while entry > 0 and tree[entry] != value:
        tree[entry] = value
        if entry > 1:
            value = max(value, tree[entry ^ 1])
        entry >>= 1


def best_entry(tree: Ints, first: int, end: int) -> int:
    """An entry that holds the largest of the values from `first` to before `end`. There must be at least one."""
    best = low = len(tree) // 2 + first
    high, most = len(tree) // 2 + end, tree[low]
    while low < high:
        left, right = tree[low], tree[high - 1]
        entry, value = low if left >= right else high - 1, max(left, right)
        best, most = entry if value > most else best, max(value, most)
        low, high = (low + 1) >> 1, high >> 1
    return best


def index_below(tree: Ints, entry: int) -> int:
    """The index of a value that the entry has taken over."""
    while 2 * entry < len(tree):
        entry = 2 * entry + int(tree[2 * entry] != tree[entry])
    return entry - len(tree) // 2
