import os
import sys
from collections.abc import Iterator

import click

from colex_order.errors import InputError
from colex_order.formats.common.text import STANDARD_INPUT, located
from colex_order.formats.lists.read_as import ReadAs
from colex_order.formats.registry import format_of
from colex_verify.cli.inputs import Source, check_not_overwritten, read_as_option, reads_input
from colex_verify.cli.output import CHECK_FAILED, NO_VERDICT, json_option, say, say_json, tell, tell_notices
from colex_verify.cli.patterns import beside_patterns, check_patterns_kept, open_patterns, takes_patterns
from colex_verify.conformance.judging import TASK_NAMES, Judgement, Submission, check_patterns, judgement_of
from colex_verify.support.deadline import Deadline

_EXAMPLE = "\b\nExample:\n  ./my-sorter < graph.txt > ranks.txt\n  colex judge graph.txt ranks.txt --task intervals"


@click.command("judge", epilog=_EXAMPLE)
@reads_input
@click.argument("answer", metavar="FILE")
@click.option("--task", type=click.Choice(TASK_NAMES), required=True, help="What FILE answers.")
@takes_patterns
@read_as_option
@click.option("--witness", metavar="OUT", help="If refuted, write the part of the automaton that shows it.")
@click.option("--timeout", type=click.FloatRange(0), metavar="SECONDS", help="Give up, inconclusive, after this time.")
@json_option
def command(
    source: Source,
    answer: str,
    task: str,
    patterns_file: str | None,
    patterns_format: str | None,
    read_as: tuple[str, ...],
    witness: str | None,
    timeout: float | None,
    as_json: bool,
) -> None:
    """Check any tool's answer for IN, at any size, against a truth that is certified first.

    FILE (- is standard input) is plain text as `colex answer` writes it, CSV, or the test protocol's JSON. Where the
    states are named 0 to n - 1, intervals and partition may leave the names out: line i is then state i. The task
    search needs --patterns, and is checked by simulation.
    """
    if source.file == answer == STANDARD_INPUT:
        raise click.UsageError("standard input can hold the automaton or the answer, not both")
    if patterns_file == answer == STANDARD_INPUT:
        raise click.UsageError("standard input can hold the patterns or the answer, not both")
    check_patterns(task, patterns_file is not None)
    check_patterns_kept(patterns_file, witness)
    if witness is not None:
        _check_witness_path(source, answer, witness)
    patterns = open_patterns(source, patterns_file, patterns_format)
    given = Submission(answer, ReadAs.of(read_as), source.reading.get("encoding"), patterns)
    judgement = judgement_of(beside_patterns(source, patterns_file), given, task, Deadline.after(timeout))
    saved = witness if witness is not None and _save_witness(judgement, witness) else None
    if as_json:
        keys = ("verdict", "reason", "line", "lines", "states", "witness", "reading")
        say_json({"task": task} | {key: getattr(judgement, key) for key in keys} | {"witness_file": saved})
    else:
        say(*_lines(judgement, "standard input" if answer == STANDARD_INPUT else answer))
        if judgement.witness and saved == witness:
            where = "--witness FILE writes" if witness is None else f"{witness} holds"
            say(f"  {where} the part of the automaton that shows it; transitions: {len(judgement.witness):,}")
    sys.exit({"refuted": CHECK_FAILED, "inconclusive": NO_VERDICT}.get(judgement.verdict, 0))


def _save_witness(judgement: Judgement, path: str) -> bool:
    """Whether it was written. The verdict stands either way."""
    if judgement.verdict != "refuted":
        return False
    try:
        tell_notices(path, judgement.save_witness(path))
    except InputError as error:
        tell(f"notice: {path} was not written: {error.cause}")
        return False
    return True


def _check_witness_path(source: Source, answer: str, witness: str) -> None:
    check_not_overwritten(source, witness)
    if os.path.exists(witness) and os.path.exists(answer) and os.path.samefile(witness, answer):
        raise InputError("the witness would replace the answer", witness)
    with located(witness):
        try:
            format_of(witness)
        except InputError:
            raise InputError("the witness's name must tell its format, as part.json or part.dot") from None


def _lines(judgement: Judgement, file: str) -> Iterator[str]:
    unit, place = "line" if judgement.from_text else "entry", file
    if judgement.line is not None:
        others = [str(line) for line in judgement.lines if line != judgement.line]
        place += f", {unit} {judgement.line}" + f" (with {', '.join(others)})" * bool(others)
    yield f"{judgement.verdict}: " + f"{place}: " * (judgement.verdict == "refuted") + judgement.reason
    if judgement.reading:
        yield f"  read as {judgement.reading}"
