import sys
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import click

from colex_order import NFA, Encoding, InputError
from colex_order.errors import shortened
from colex_order.formats.common.text import TextFile, located
from colex_order.formats.lists.read_as import ReadAs
from colex_order.support.progress import progress_bar
from colex_verify.certification import METHODS, Certificate, certify
from colex_verify.certification.claim_files import read_claim
from colex_verify.certification.claims import ListedClaim
from colex_verify.certification.identity import OtherAutomaton
from colex_verify.cli.inputs import Source, check_not_overwritten, is_stored, read_as_option, reads_input
from colex_verify.cli.output import (
    CHECK_FAILED,
    NO_VERDICT,
    elided,
    json_option,
    say,
    say_json,
    tell_notices,
)
from colex_verify.support.deadline import Deadline, NoVerdict

_HOW = {
    "z3": "Z3 showed that it is a co-lex order and that none holds another pair, and checked the quotient",
    "sparse": "the partition, ranks and parents were checked, and then each meeting pair ({meetings:,} in all)",
    "quadratic": "every pair agrees with the quadratic algorithm, and the quotient with a separate refinement",
    "axioms": "it is a partial order that meets both axioms, states that are claimed equal counting as one class",
}


@click.command(
    "certify",
    epilog="\b\nExamples:\n  colex certify graph.gfa\n  colex certify graph.gfa --claim graph.colex\n"
    "  colex certify nfa.dot --claim order.json --any-order",
)
@reads_input
@click.option(
    "--claim",
    metavar="FILE",
    help='Check this order instead: a .colex file, a table of pairs, {"leq": [[u, v], …]}, or the JSON of `order`.',
)
@read_as_option
@click.option("--any-order", is_flag=True, help="Ask only whether the claim is a co-lex order, maximum or not.")
@click.option("--method", type=click.Choice(METHODS), help="By default, the first of these that fits.")
@click.option("--timeout", type=click.FloatRange(0), metavar="SECONDS", help="Give up, inconclusive, after this time.")
@click.option("--samples", type=click.IntRange(1, 10**7), default=5_000, show_default=True, help="Pairs in a sample.")
@click.option("--seed", type=int, default=0, show_default=True, help="The sample's seed.")
@click.option("--smt2", metavar="PATH", help="Write Z3's queries into this folder, or this one .smt2 file.")
@json_option
def command(
    source: Source, claim: str | None, read_as: tuple[str, ...], timeout: float | None, as_json: bool, **options: Any
) -> None:
    """Check leq, or a claimed order, against the maximum co-lex order."""
    check_not_overwritten(source, options["smt2"])
    if options["any_order"] and (claim is None or is_stored(claim) or options["method"] or options["smt2"]):
        raise click.UsageError("--any-order needs a --claim that lists its pairs, and takes no --method or --smt2")
    if source.file == claim == "-":
        raise click.UsageError("only one of IN and --claim can be standard input")

    def read() -> tuple[NFA, Encoding | ListedClaim | None]:
        nfa = source.automaton()
        return nfa, None if claim is None else _claim_in(claim, source, nfa, ReadAs.of(read_as))

    deadline = Deadline.after(timeout)
    try:
        nfa, claimed = deadline.run(read)
    except NoVerdict as error:
        reason = f"{error} while reading"
        certificate = Certificate("inconclusive", options["method"] or "refinement", 0, reason=reason)
    else:
        with located(source.file), progress_bar(nfa.state_count > 100) as progress:
            try:
                certificate = certify(nfa, claimed, timeout=deadline.left, progress=progress, **options)
            except OtherAutomaton as error:
                raise InputError(error.cause, claim) from None
    if as_json:
        say_json(asdict(certificate))
    else:
        say(*verdict_lines(certificate))
    sys.exit(status_of(certificate))


def _claim_in(path: str, source: Source, nfa: NFA, read_as: ReadAs) -> Encoding | ListedClaim:
    if is_stored(path):
        return Encoding.load(path)
    claim = read_claim(file := TextFile(path, source.reading.get("encoding")), nfa, read_as)
    tell_notices(path, file.notices)
    return claim


def status_of(certificate: Certificate) -> int:
    return {"refuted": CHECK_FAILED, "inconclusive": NO_VERDICT}.get(certificate.verdict, 0)


def verdict_lines(certificate: Certificate) -> Iterator[str]:
    counts = f": {certificate.classes:,} classes" * (certificate.classes > 0)
    counts += f", {certificate.pairs:,} pairs checked" * (certificate.verdict in ("certified", "sampled"))
    yield f"{certificate.verdict} (method: {certificate.method}){counts}"
    if certificate.verdict == "certified":
        order = "the maximum co-lex order" if certificate.maximum else "a co-lex order, maximum or not"
        yield f"  {order}, with {certificate.strict_pairs:,} strict pairs"
        yield f"  {_HOW[certificate.method].format(meetings=certificate.meeting_pairs)}"
    elif certificate.verdict == "sampled" and certificate.cases:
        yield "  no sampled pair is wrong, which certifies no other; the partition and ranks were checked in full"
        yield "  by case: " + ", ".join(f"({case}) {count:,}" for case, count in certificate.cases.items())
        if certificate.skipped:
            yield f"  {certificate.skipped:,} more pairs were too long to check"
    elif (wrong := certificate.refutation) and wrong.witness:
        yield shortened(f"  pair ({wrong.pair[0]}, {wrong.pair[1]}), {wrong.broken}: {wrong.reason}")
        yield shortened("  witness: " + elided([f"({u}, {v})" for u, v in wrong.witness]))
    elif wrong:
        yield shortened(f"  a table is wrong: {wrong.reason}")
    if certificate.reason:
        yield f"  {certificate.reason}"
