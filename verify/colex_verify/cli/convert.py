import json

import click

from colex_order import NFA
from colex_order.encoding.encoder import quotient_automaton
from colex_order.formats.common.numbering import state_numbers
from colex_order.formats.common.text import located
from colex_order.formats.lists.spelling import Spelling
from colex_order.support.compression import suffix_of
from colex_order.support.files import check_writable, write_text
from colex_verify.cli.inputs import Source, check_not_overwritten, reads_input
from colex_verify.cli.output import json_option
from colex_verify.cli.writing import output_option, to_option, write_automaton


@click.command("convert", epilog="\b\nExample:\n  colex convert examples/paper.json --to wheeler-dot -o paper.dot")
@reads_input
@output_option
@to_option
@click.option("--quotient", is_flag=True, help="Write the forward-stable quotient.")
@click.option("--names", metavar="FILE", help="Write each state's number in the formats that number them: JSON or CSV.")
@json_option
def command(source: Source, output: str, to: str | None, quotient: bool, names: str | None, as_json: bool) -> None:
    """Write an automaton in another format, normalised or as its quotient."""
    check_not_overwritten(source, output)
    check_not_overwritten(source, names)
    if names is not None:
        check_writable(names)
    nfa = quotient_automaton(source.automaton()) if quotient else source.automaton()
    with located(names):
        numbering = "" if names is None else _numbering(nfa, suffix_of(names))
    write_automaton(nfa, output, to, as_json)
    if names is not None:
        write_text(names, numbering)


def _numbering(nfa: NFA, suffix: str) -> str:
    numbers = state_numbers(nfa).tolist()
    if suffix not in ("csv", "tsv"):
        return json.dumps(dict(zip(nfa.names, numbers, strict=True)), indent=0) + "\n"
    spelling = Spelling(list(nfa.names), ("name", "number"), suffix)
    return spelling.header + "".join(map(f"{{}}{spelling.separator}{{}}\n".format, spelling.names, numbers))
