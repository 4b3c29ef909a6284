import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import click

from colex_order.automata.strands import lacks_a_strand
from colex_order.formats.common.text import located
from colex_order.formats.gaf import Paths
from colex_order.formats.patterns.files import Patterns, PatternSource
from colex_order.formats.patterns.rows import parsed
from colex_order.support.progress import Progress, progress_bar
from colex_verify.cli import find_results as results
from colex_verify.cli.find_search import Found, Search, label_of
from colex_verify.cli.index import index_of, is_index
from colex_verify.cli.inputs import Source, reads_input
from colex_verify.cli.output import json_option, tell
from colex_verify.cli.patterns import beside_patterns, open_patterns, takes_patterns
from colex_verify.support.workers import core_count

_EXAMPLES = (
    "\b\nExamples:\n  colex find graph.gfa GATTACA\n  colex find graph.gfa --patterns reads.fa --count\n"
    "  colex find graph.colexi --patterns reads.fq.gz --gaf > reads.gaf"
)
_MOST_ALIGNMENTS = 1000


@click.command("find", epilog=_EXAMPLES)
@reads_input
@click.argument("texts", nargs=-1, metavar="[PATTERN]...")
@takes_patterns
@click.option("--count", is_flag=True, help="Give the number of states alone.")
@click.option("--walks", is_flag=True, help="Give a line for each match: the pattern's name or number, and a walk.")
@click.option("--gaf", is_flag=True, help="Search both strands in a GFA, and give a line of GAF for each match.")
@click.option(
    "--max-matches",
    type=click.IntRange(1),
    metavar="N",
    help=f"List at most so many matches of a pattern.  [default: all, or {_MOST_ALIGNMENTS} with --gaf]",
)
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="Search on so many cores.  [default: all]")
@json_option
def command(
    source: Source,
    texts: tuple[str, ...],
    patterns_file: str | None,
    patterns_format: str | None,
    max_matches: int | None,
    jobs: int | None,
    **flags: bool,
) -> None:
    """List the states in which a walk that spells PATTERN ends.

    IN is an automaton, or the index that `colex index` stored. The walk may start at any state. Each pattern gets one
    line, with tabs between the states, and before them its name if it has one. Where letters are longer than a
    character, write a pattern as x,y,z or ["a,b", "c"].
    """
    wanted = _Wanted(**flags)
    if bool(texts) == (patterns_file is not None):
        raise click.UsageError("give either patterns or --patterns FILE")
    patterns = open_patterns(source, patterns_file, patterns_format) or PatternSource(list(map(parsed, texts)))
    index = index_of(beside_patterns(source, patterns_file))
    minds_strand = not (wanted.gaf or source.reading.get("strands")) and lacks_a_strand(index.names, index.letters)
    search = Search(
        index, jobs or core_count(), max_matches or (_MOST_ALIGNMENTS if wanted.gaf else None), minds_strand
    )
    tally = _Tally(None if wanted.count else search.limit)
    # Lines that go to the terminal show the progress themselves, and would break up a bar.
    with progress_bar(wanted.as_json or not (sys.stdout and sys.stdout.isatty())) as progress:
        batches = _reported(patterns.batches(index.spelling), patterns, progress)
        results.emit_all(wanted.texts(tally.counted(wanted.answers(search, batches, source.file))))
    for notice in [*patterns.notices, *tally.notices(wanted.gaf), *_strand_notices(search, is_index(source))]:
        tell(f"notice: {notice}")


@dataclass(frozen=True)
class _Wanted:
    count: bool
    walks: bool
    gaf: bool
    as_json: bool

    def __post_init__(self) -> None:
        if self.count + self.walks + self.gaf > 1:
            raise click.UsageError("give at most one of --count, --walks and --gaf")
        if self.gaf and self.as_json:
            raise click.UsageError("GAF is no JSON; --walks --json gives walks in JSON")

    def answers(self, search: Search, batches: Iterable[Patterns], file: str) -> Iterator[Found]:
        if not self.gaf:
            return search.counts(batches) if self.count else search.states(batches, self.walks)
        with located(file):
            return search.alignments(batches, Paths(search.index.names))

    def texts(self, answers: Iterable[Found]) -> Iterator[str]:
        if self.as_json:
            return results.json_text(answers, not self.count, self.walks)
        if self.gaf or self.walks:
            return results.gaf_lines(answers) if self.gaf else results.walk_lines(answers)
        return results.count_lines(answers) if self.count else results.state_lines(answers)


@dataclass
class _Tally:
    limit: int | None
    patterns: int = 0
    missed: int = 0
    limited: int = 0
    first_limited: str = ""

    def counted(self, answers: Iterable[Found]) -> Iterator[Found]:
        for found in answers:
            self.patterns += 1
            self.missed += found.matches == 0
            if self.limit is not None and found.matches > self.limit:
                self.limited += 1
                self.first_limited = (
                    self.first_limited or f"{label_of(found.name, found.number)}, with {found.matches:,}"
                )
            yield found

    def notices(self, is_gaf: bool) -> Iterator[str]:
        if self.limited:
            limit = f"the limit of {self.limit:,} listed matches (--max-matches)"
            yield f"patterns that reached {limit}: {self.limited:,}, first {self.first_limited}"
        if is_gaf and self.missed:
            yield f"reads with no exact match, and so no line: {self.missed:,} of {self.patterns:,}"


def _reported(batches: Iterable[Patterns], source: PatternSource, progress: Progress) -> Iterator[Patterns]:
    for batch in batches:
        if batch.first:
            share = source.share_read
            done, total = (batch.first, 0) if share is None else (int(100 * share), 100)
            progress(
                "searching" if share is None else f"searching, past {batch.first:,} patterns; % read:", done, total
            )
        yield batch


def _strand_notices(search: Search, is_stored: bool) -> Iterator[str]:
    if search.on_other_strand is not None:
        option = "`colex index --strands both`" if is_stored else "--strands both"
        yield f"{search.on_other_strand} is on the reverse strand alone; {option} reads that strand too, as does --gaf"
