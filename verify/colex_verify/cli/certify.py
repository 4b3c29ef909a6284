import sys
from collections.abc import Iterator
from dataclasses import asdict

import click

from colex_order import Encoding
from colex_order.formats.common.text import located
from colex_verify.certification import METHODS, Certificate, certify
from colex_verify.certification.claims import read_claim
from colex_verify.cli.inputs import Source, check_not_overwritten, is_stored, reads_input
from colex_verify.cli.output import CHECK_FAILED, NO_VERDICT, elided, json_option, progress_bar, say, say_json

_HOW = {
    "z3": "Z3 showed that it is a co-lex order and that none holds another pair, and checked the quotient",
    "quadratic": "every pair agrees with the quadratic algorithm, and the quotient with a separate refinement",
}


@click.command("certify")
@reads_input
@click.option("--claim", metavar="FILE", help='Check this order instead: {"leq": [[u, v], …]}, or a .colex file.')
@click.option("--method", type=click.Choice(METHODS), help="By default, the first of these that fits.")
@click.option("--timeout", type=click.FloatRange(0), metavar="SECONDS", help="Give up, inconclusive, after this time.")
@click.option("--samples", type=click.IntRange(1, 10**7), default=5_000, show_default=True, help="Pairs in a sample.")
@click.option("--seed", type=int, default=0, show_default=True, help="The sample's seed.")
@click.option("--smt2", metavar="PATH", help="Write Z3's queries into this folder, or this one .smt2 file.")
@json_option
def command(
    source: Source,
    claim: str | None,
    method: str | None,
    timeout: float | None,
    samples: int,
    seed: int,
    smt2: str | None,
    as_json: bool,
) -> None:
    """Check leq, or a claimed order, against the maximum co-lex order."""
    check_not_overwritten(source, smt2)
    nfa = source.automaton()
    claimed = None if claim is None else Encoding.load(claim) if is_stored(claim) else read_claim(claim, nfa)
    with located(source.file), progress_bar(nfa.state_count > 100) as progress:
        progress("certifying", 0, 1)
        certificate = certify(nfa, claimed, method=method, timeout=timeout, samples=samples, seed=seed, smt2=smt2)
    if as_json:
        say_json(asdict(certificate))
    else:
        say(*_lines(certificate))
    sys.exit({"refuted": CHECK_FAILED, "inconclusive": NO_VERDICT}.get(certificate.verdict, 0))


def _lines(certificate: Certificate) -> Iterator[str]:
    counts = f"{certificate.classes:,} classes, {certificate.pairs:,} pairs checked"
    yield f"{certificate.verdict} (method: {certificate.method}): {counts}"
    if certificate.verdict == "certified":
        yield f"  the maximum co-lex order, with {certificate.strict_pairs:,} strict pairs"
        yield f"  {_HOW[certificate.method]}"
    elif certificate.verdict == "sampled" and certificate.cases:
        yield "  no sampled pair is wrong, which certifies no other; the quotient was checked in full"
        yield "  by case: " + ", ".join(f"({case}) {count:,}" for case, count in certificate.cases.items())
        if certificate.skipped:
            yield f"  {certificate.skipped:,} more pairs were too long to check"
    elif wrong := certificate.refutation:
        yield f"  pair ({wrong.pair[0]}, {wrong.pair[1]}), {wrong.broken}: {wrong.reason}"
        yield "  witness: " + elided([f"({u}, {v})" for u, v in wrong.witness])
    else:
        yield f"  {certificate.reason}"
