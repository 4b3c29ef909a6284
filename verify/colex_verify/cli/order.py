import json
import sys
from collections.abc import Iterator

import click
import numpy as np

from colex_order import InputError
from colex_order.encoding.all_pairs import BitMatrix, order_matrix, unpack
from colex_order.encoding.encoding import contents_of
from colex_verify.cli.inputs import Source, reads_input
from colex_verify.cli.output import json_option, say

MOST_CLASSES = 10_000


@click.command("order")
@reads_input
@json_option
def command(source: Source, as_json: bool) -> None:
    """Print the whole order, for up to 10,000 classes. IN is an automaton or a .colex file."""
    encoding = source.encoding()
    if encoding.class_count > MOST_CLASSES:
        cause = f"{encoding.class_count:,} classes are more than the limit of {MOST_CLASSES:,}; use `colex leq --pairs`"
        raise InputError(cause, source.file)
    classes, rows = encoding.classes(), _classes_above(order_matrix(contents_of(encoding)))
    if not as_json:
        say("class: states < classes above")
        for index, above in enumerate(rows):
            say(f"{index}: {', '.join(classes[index])} < {' '.join(above) or '-'}")
        return
    # Written row by row, since there may be 50 million pairs.
    separator = ""
    sys.stdout.write(f'{{"classes": {json.dumps(classes)}, "less": [')
    for index, above in enumerate(rows):
        if above:
            sys.stdout.write(f"{separator}[{index}, " + f"], [{index}, ".join(above) + "]")
            separator = ", "
    click.echo("]}")


def _classes_above(matrix: BitMatrix) -> Iterator[list[str]]:
    numerals = np.array(list(map(str, range(len(matrix)))), object)
    for index, row in enumerate(matrix):
        above = unpack(row, len(matrix))
        above[index] = False
        yield numerals[above].tolist()
