import sys
from collections.abc import Iterator
from dataclasses import asdict

import click

from colex_order.support.progress import progress_bar
from colex_verify.cli.output import CHECK_FAILED, NO_VERDICT, json_option, say, say_json
from colex_verify.proofs import ProofResult, prove_every_size, prove_size
from colex_verify.smt.one_size import FAULTS

_CHIEF = ("shipped_query", "sparse_stable", "sparse_coarsest", "sparse_answers", "search_exact", "search_count")


@click.command("prove", epilog="\b\nExample:\n  colex prove --smt2 obligations")
@click.option("--states", type=int, help="Instead, solve one formula for all automata of this many states.")
@click.option("--fault", type=click.Choice(FAULTS), help="With --states: plant this fault, and look for a witness.")
@click.option("--timeout", type=click.FloatRange(0), metavar="SECONDS", help="Give up, inconclusive, after this time.")
@click.option("--smt2", metavar="PATH", help="Write the obligations into this folder, or this one .smt2 file.")
@json_option
def command(states: int | None, fault: str | None, timeout: float | None, smt2: str | None, as_json: bool) -> None:
    """Prove the query, the checker `sparse` and the search right with Z3, for automata of every size."""
    if fault and states is None:
        raise click.UsageError("--fault needs --states")
    with progress_bar() as progress:
        if states is None:
            result = prove_every_size(timeout=timeout, smt2=smt2)
        else:
            result = prove_size(states, timeout=timeout, smt2=smt2, fault=fault, progress=progress)
    if as_json:
        say_json(asdict(result))
    else:
        say(*_lines(result, "every size" if states is None else f"{states} states"))
    sys.exit({"refuted": CHECK_FAILED, "inconclusive": NO_VERDICT}.get(result.verdict, 0))


def _lines(result: ProofResult, scope: str) -> Iterator[str]:
    claim = "the decision tree gives the maximum co-lex order"
    if scope == "every size":
        claim = "the query gives the maximum co-lex order, `sparse` certifies no other, and the search is exact"
    yield f"{result.verdict} ({scope}): " + (result.reason or claim)
    if result.counterexample:
        yield from (f"  {name} = {value}" for name, value in asdict(result.counterexample).items())
    yield from _chief_theorems(result)
    if result.theorems:
        yield "theorems:"
        yield from (f"  {theorem.name}: {theorem.statement}" for theorem in result.theorems)
    for kind, title in (("definition", "definitions"), ("hypothesis", "hypotheses"), ("check", "checks")):
        if chosen := [each for each in result.assumptions if each.kind == kind]:
            yield f"{title}:"
            yield from (f"  {each.name}: {each.statement}" for each in chosen)
    if result.audited:
        yield "audited, and used by no theorem:"
        yield from (f"  {each.name}: {each.statement} ({each.checked_by})" for each in result.audited)


def _chief_theorems(result: ProofResult) -> Iterator[str]:
    kinds = {each.name: each.kind for each in result.assumptions}
    for theorem in (each for each in result.theorems if result and each.name in _CHIEF):
        hypotheses = [name for name in theorem.rests_on if kinds[name] == "hypothesis"]
        checks = sum(kinds[name] == "check" for name in theorem.rests_on)
        given = [f"{checks} checks", *hypotheses] if checks else [f"{len(hypotheses)} hypotheses"]
        yield f"  {theorem.name}, given {', '.join(given)}: {theorem.statement}"
