"""Which column of an answer is which, by its header."""

from collections.abc import Sequence

from colex_order.errors import InputError
from colex_order.formats.lists.heads import Table, title_words

NAME = "NAME"
_STATE_WORDS = frozenset({"name", "names", "node", "nodes", "state", "states", "vertex"})
_WORDS = {
    "BLOCK": "block blocks class cluster color colour group part partition",
    "INF": "begin first from inf infimum left lo low lower min start",
    "SUP": "end hi high last max right sup supremum to upper",
    "CHAIN": "chain chains",
    "LCP": "lcp length lengths",
    "ORDER": "extension order wheeler",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}


def role_of(title: str) -> str:
    """Or "", for a title that is not known."""
    words = title_words(title)
    roles = {_ROLES.get(word, "") for word in words - _STATE_WORDS}
    return roles.pop() if len(roles) == 1 else NAME if words and not roles else ""


def places_of(wanted: Sequence[str], table: Table) -> list[int | None]:
    """Those of the name, if there is one, and of each wanted role. An unknown title has the role of its place."""
    assert table.header is not None
    roles, usual = list(map(role_of, table.header)), [NAME, *wanted]
    if len(wanted) <= len(roles) <= len(usual):
        roles = [role or other for role, other in zip(roles, usual[-len(roles) :], strict=True)]
    if any(roles.count(role) != 1 for role in wanted) or roles.count(NAME) != (len(roles) > len(wanted)):
        cause = f"the header does not tell which column is which; title them {', '.join(usual).lower()}"
        raise InputError(cause, line=table.head[-1])
    return [roles.index(role) if role in roles else None for role in usual]
