import json
import re
from collections.abc import Iterator

import click
import numpy as np

from colex_order import InputError
from colex_order.encoding.all_pairs import BitMatrix, order_matrix, unpack
from colex_order.encoding.encoding import contents_of
from colex_verify.cli.inputs import Source, reads_input
from colex_verify.cli.output import emit, json_option, say

MOST_CLASSES = 10_000


@click.command("order", epilog="\b\nExample:\n  colex order examples/paper.json")
@reads_input
@json_option
def command(source: Source, as_json: bool) -> None:
    """Print the whole order, for up to 10,000 classes. IN is an automaton or a .colex file.

    Each line has the states of one class, joined by =, then < and the first state of each class above it.
    """
    encoding = source.encoding()
    if encoding.class_count > MOST_CLASSES:
        cause = f"{encoding.class_count:,} classes are more than the limit of {MOST_CLASSES:,}; use `colex leq --pairs`"
        raise InputError(cause, source.file)
    classes, matrix = encoding.classes(), order_matrix(contents_of(encoding))
    if not as_json:
        for names, above in zip(classes, _classes_above(matrix, [_shown(names[0]) for names in classes]), strict=True):
            say(f"{' = '.join(map(_shown, names))} < {' '.join(above) or '-'}")
        return
    # Written row by row, since there may be 50 million pairs.
    separator = ""
    emit(f'{{"classes": {json.dumps(classes)}, "less": [')
    for index, above in enumerate(_classes_above(matrix, list(map(str, range(len(classes)))))):
        if above:
            emit(f"{separator}[{index}, " + f"], [{index}, ".join(above) + "]")
            separator = ", "
    emit("]}\n")


def _shown(name: str) -> str:
    """In quotes if it could be taken for several names, or for a sign."""
    return name if re.fullmatch(r'(?![-<=]$)[^\s"]+', name) else json.dumps(name, ensure_ascii=False)


def _classes_above(matrix: BitMatrix, names: list[str]) -> Iterator[list[str]]:
    texts = np.array(names, object)
    for index, row in enumerate(matrix):
        above = unpack(row, len(matrix))
        above[index] = False
        yield texts[above].tolist()
