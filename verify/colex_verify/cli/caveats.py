"""What an answer does not say, where a reader might take it to."""

from colex_verify.cli.inputs import Source
from colex_verify.cli.output import say, tell

_NOT_THE_LANGUAGE = "this is about the expression's automaton, not its language; another expression for it may differ"


def say_if_about_a_regex(source: Source, as_json: bool) -> None:
    if source.reading.get("regex") is None:
        return
    if as_json:
        tell(f"notice: {_NOT_THE_LANGUAGE}")
    else:
        say(_NOT_THE_LANGUAGE)
