"""The `colex` command. Each subcommand is the `command` of the module of its name, imported only when run."""

import atexit
import gc
import os
import signal
import sys
from importlib import import_module
from typing import NoReturn

import click

from colex_order.errors import InputError, shortened
from colex_order.support.background import background_threads
from colex_verify.cli.output import BAD_INPUT, NO_VERDICT, guard_standard_output, tell
from colex_verify.support.deadline import NoVerdict

__all__ = ["main"]

_GROUPS = {
    "Ask about an automaton": ("leq", "order", "width", "wheeler", "find", "answer"),
    "Check an order, or this project": ("certify", "prove"),
    "Test another tool": ("test", "judge", "audit", "vectors", "serve"),
    "Make files": ("encode", "index", "convert", "draw", "generate"),
}
_COMMANDS = [name for names in _GROUPS.values() for name in names]


class _Command(click.Command):
    """Its help lists its own options first, and those for reading IN apart."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from colex_verify.cli.inputs import ReadingOption

        options = [parameter for parameter in self.get_params(ctx) if isinstance(parameter, click.Option)]
        for title, reading in (("Options", False), ("How to read IN", True)):
            chosen = (option for option in options if isinstance(option, ReadingOption) == reading)
            if records := [record for option in chosen if (record := option.get_help_record(ctx))]:
                with formatter.section(title):
                    formatter.write_dl(records)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        command.__class__ = _Command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        widest = max(map(len, _COMMANDS))
        for title, names in _GROUPS.items():
            commands = {name: command for name in names if (command := self.get_command(ctx, name))}
            with formatter.section(title):
                formatter.write_dl([(name.ljust(widest), it.get_short_help_str(200)) for name, it in commands.items()])

    def invoke(self, ctx: click.Context) -> object:
        # Click would exit with 1 on an interrupt or a closed pipe, and 1 means that a check failed.
        try:
            return super().invoke(ctx)
        except click.UsageError as error:
            if (message := shortened(error.format_message())) == error.format_message():
                raise
            raise click.UsageError(message, error.ctx) from error
        except KeyboardInterrupt:
            _fail("interrupted", 128 + signal.SIGINT)
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(128 + signal.SIGPIPE)


@click.group(
    cls=_LazyGroup,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
    epilog="\b\nExamples:\n  colex certify graph.gfa\n  colex judge graph.gfa ranks.txt --task intervals\n"
    "  colex leq --help",
)
@click.version_option(package_name="colex-oracle")
def colex() -> None:
    """Compute, query and certify co-lex orders of automata, and test other implementations.

    Exit status: 0 done, or the check holds; 1 a check failed; 2 bad input or usage; 3 no verdict.
    """


def _fail(message: str, status: int) -> NoReturn:
    tell(f"error: {message}")
    sys.exit(status)


def main() -> None:
    """Run the command line. Set `COLEX_DEBUG` to see the traceback of an internal error."""
    # Starting BLAS threads is a large part of a short run, and nothing here needs them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Unwinding on SIGTERM removes draft files and child processes.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    # Importing Numba makes so many objects that collecting them, here and at exit, slows a large build.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    guard_standard_output()
    try:
        _run()
    except SystemExit as end:
        if background_threads():
            # Shutting Python down under a thread in compiled code may crash. That thread may have hidden the cursor.
            print("\x1b[?25h" * sys.stderr.isatty(), end="", file=sys.stderr, flush=True)
            os._exit(end.code if isinstance(end.code, int) else NO_VERDICT)
        raise


def _run() -> None:
    try:
        colex(prog_name="colex")
    except InputError as error:
        _fail(str(error), BAD_INPUT)
    except NoVerdict as error:
        _fail(str(error), NO_VERDICT)
    except MemoryError:
        _fail("out of memory", NO_VERDICT)
    except Exception as error:
        if os.environ.get("COLEX_DEBUG"):
            raise
        _fail(f"internal error, {type(error).__name__}: {error} (COLEX_DEBUG=1 shows where)", NO_VERDICT)
