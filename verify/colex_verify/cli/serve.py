import sys

import click

from colex_order.errors import InputError
from colex_order.formats.common.text import STANDARD_INPUT, located
from colex_verify.cli.output import say_json
from colex_verify.conformance.any_size import reference_answer
from colex_verify.conformance.protocol import automaton_of, parse_request
from colex_verify.conformance.tasks import TASKS

_LONGEST_REQUEST = 256 << 20


@click.command("serve", epilog="\b\nExample:\n  colex test --task intervals -- colex serve")
@click.option("--json", is_flag=True, hidden=True, expose_value=False)
def command() -> None:
    """Answer the test protocol with the reference, a request a line, until the input ends."""
    if sys.stdin is None:
        raise InputError("it is closed", STANDARD_INPUT)
    for number, line in enumerate(iter(lambda: sys.stdin.buffer.readline(_LONGEST_REQUEST), b""), 1):
        with located(STANDARD_INPUT, number):
            if len(line) == _LONGEST_REQUEST:
                raise InputError(f"a request may have up to {_LONGEST_REQUEST:,} bytes")
            if line.strip():
                say_json(_reply(parse_request(line)))


def _reply(request: dict[str, object]) -> dict[str, object]:
    if (task := str(request.get("task", "order"))) not in TASKS:
        return {"id": request.get("id"), "unsupported": True}
    return {"id": request.get("id"), "answer": reference_answer(task, automaton_of(request, task))}
