"""Tests a tool that reads a file and writes a file, through a shell template."""

import os
import re
import shlex
import shutil
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

import colex_order
from colex_order.automata.names import SENTINEL
from colex_order.errors import InputError
from colex_order.formats.common.options import check_choice
from colex_order.formats.lists.read_as import ReadAs
from colex_order.formats.registry import OUTPUT_FORMATS, TABLE
from colex_verify.conformance.process import Command, ending, longest_reply, shown
from colex_verify.conformance.protocol import automaton_of
from colex_verify.conformance.subjects import Misbehaved, Unsupported
from colex_verify.conformance.tasks.task import loaded
from colex_verify.conformance.tool_output import protocol_answer
from colex_verify.support.questions import Question

# Our GraphML holds the sorted quotient, which would give the answer away.
WRITE_FORMATS = tuple(name for name in OUTPUT_FORMATS if name != "graphml")
SKIP_STATUS = 77

_PLACEHOLDER = re.compile(r"(?<!\$)\{(in|out|states|patterns)\}")
_NOT_STARTED = (126, 127)
_FIRST_GRACE, _LATER_GRACE = 1.0, 0.005
_MOST_LEFT_RUNNING = 100
_SHELL = str(Path(__file__).with_name("shell.py"))


@dataclass(frozen=True)
class Template:
    """A shell command that is started once a case, for `check` or `audit`.

    In it `{in}` is the automaton's file, `{out}` the file for the answer, `{states}` the number of states, and
    `{patterns}` the file of patterns. Letters or a format that cannot be used raise `InputError`.
    """

    command: str
    write: str = "edges"
    """The format of the automaton's file."""
    letters: str | Sequence[str] | None = None
    """What the labels are mapped to, in order: "acgt", "x,y,z" or a list. By default they are written as numbers."""
    read_as: str | Sequence[str] | None = None
    """Settles an answer that has two readings, as in `judge`."""

    def __post_init__(self) -> None:
        check_choice("write", str(self.write), WRITE_FORMATS)
        ReadAs.of(self.read_as)
        if not isinstance(self.command, str) or not self.command.strip() or "\0" in self.command:
            raise InputError("the template must be a shell command")
        if (letters := self.alphabet) is not None:
            if not letters or len(set(letters)) < len(letters):
                raise InputError("the letters must be distinct, and at least one")
            if not all(letter.isprintable() and re.fullmatch(r"\S+", letter) for letter in letters):
                raise InputError("a letter must be printable, and hold no blank")
        size = len(letters or "1")
        self.file_for(Question(range(size + 1), [[0]] * (size + 1)))  # so that a format's refusal is told at once

    @property
    def alphabet(self) -> list[str] | None:
        """The letters as a list, if any were given."""
        if isinstance(self.letters, str):
            return [letter.strip() for letter in self.letters.split(",")] if "," in self.letters else list(self.letters)
        return None if self.letters is None else list(map(str, self.letters))

    @property
    def arguments(self) -> list[str]:
        """The options that give this template to `colex test` or `colex audit`."""
        letters = self.letters if isinstance(self.letters, str) else ",".join(self.alphabet or ())
        readings = [self.read_as] if isinstance(self.read_as, str) else self.read_as or ()
        options = ["--letters", letters] * bool(letters) + [part for word in readings for part in ("--read-as", word)]
        return ["--write", self.write, *options, "--run", self.command]

    def spelling(self, question: Question) -> dict[int, str]:
        """The letter of each label of a case. With too few letters, the case is skipped."""
        letters = self.alphabet or list(map(str, question.letters))
        if len(letters) < len(question.letters):
            raise Unsupported
        return dict(zip(question.letters, letters, strict=False))

    def file_for(self, question: Question) -> str:
        """The text of a case's file. Edges come in the order of the lists, where the format has no order of its own."""
        letter, labels = self.spelling(question), question.labels
        if len(labels) == 1:
            raise Unsupported  # a file without an edge is an error to most tools
        if self.write == "edges":
            lists = enumerate(question.lists[1:], 1)
            return "".join(f"{source} {state} {letter[labels[state]]}\n" for state, each in lists for source in each)
        nfa = replace(
            loaded(question),
            letters=(SENTINEL, *(letter[label] for label in sorted(set(labels[1:])))),
            sources=np.array([source for sources in question.lists for source in sources], np.int32),
        )
        return "".join(TABLE[self.write].module.write(nfa, []))


class TemplateRun:
    """Each case has a fresh folder, since tools leave files beside their input."""

    def __init__(self, template: Template, task: str) -> None:
        self._used = set(_PLACEHOLDER.findall(template.command))
        if task == "leftmost":
            raise InputError("the task `leftmost` has no automaton to write; test it through the protocol")
        if ("patterns" in self._used) != (task == "search"):
            raise InputError("{patterns}, the file of patterns, must be in the template just if the task is `search`")
        if task == "search" and template.write in ("inter", "wheeler-dot") and template.letters is not None:
            raise InputError(f"{template.write} spells letters as numbers, so leave --letters out for `search`")
        self._template, self._task, self._has_started = template, task, False
        self._shell = Command([sys.executable, "-I", "-S", _SHELL])
        self._stderr, self._times_held = "", 0

    def ask(self, request: Mapping[str, object], seconds: float) -> object:
        question = automaton_of(dict(request), self._task)
        try:
            text = self._template.file_for(question)
        except InputError:
            raise Unsupported from None
        folder = Path(tempfile.mkdtemp(prefix="colex-"))
        try:
            paths = self._prepared(folder, question, text)
            numbers = self._numbers(question, paths["in"])
            output = self._run(paths, len(question.states), longest_reply(request), seconds)
        finally:
            shutil.rmtree(folder, ignore_errors=True)
        try:
            return protocol_answer(self._task, output, len(question.states), numbers, ReadAs.of(self._template.read_as))
        except InputError as error:
            reason = f"{error}; it wrote {shown(output)}" if output else "it wrote no answer"
            raise Misbehaved("malformed" if output else "missing", reason, self._stderr) from None

    def _prepared(self, folder: Path, question: Question, text: str) -> dict[str, Path]:
        suffix = {"edges": "txt", "wheeler-dot": "dot"}.get(self._template.write, self._template.write)
        paths = {"in": folder / f"in.{suffix}", "out": folder / "out", "patterns": folder / "patterns"}
        paths["in"].write_text(text, "utf-8")
        if question.patterns:
            letter, alphabet = self._template.spelling(question), self._template.alphabet
            gap = "" if alphabet and all(len(each) == 1 for each in alphabet) else " "
            lines = (gap.join(letter[label] for label in pattern) + "\n" for pattern in question.patterns)
            paths["patterns"].write_text("".join(lines), "utf-8")
        return paths

    def _numbers(self, question: Question, file: Path) -> dict[str, int]:
        """The states' names in a format that cannot call them by their numbers."""
        if self._template.write == "wheeler-dot":
            return {f"S{state + 1}": state for state in question.states}
        if self._template.write != "gfa":
            return {}
        if (nfa := colex_order.load(file)).fingerprint() != loaded(question).fingerprint():
            raise Unsupported
        return {name: state for state, name in enumerate(nfa.names)}

    def _run(self, paths: Mapping[str, Path], states: int, longest: int, seconds: float) -> bytes:
        values = {name: shlex.quote(str(path)) for name, path in paths.items()} | {"states": str(states)}
        request = {
            "id": 0,
            "command": _PLACEHOLDER.sub(lambda found: values[found[1]], self._template.command),
            "input": os.devnull if "in" in self._used else str(paths["in"]),
            "answer": str(paths["out"]),
            "captured": "out" not in self._used,
            "longest": longest,
            # A child that has once held the output in vain is not waited for in every case.
            "grace": _LATER_GRACE if self._times_held else _FIRST_GRACE,
            "seconds": seconds,
        }
        self._shell.forget_stderr()
        try:
            outcome = self._shell.exchange(request, 1 << 10, seconds)
        except Misbehaved as error:
            reason = f"it did not end within {seconds:g} s" if error.kind == "hang" else error.reason
            raise Misbehaved(error.kind, reason, error.stderr) from None
        self._stderr = self._shell.recent_stderr()
        self._check(outcome)
        if not paths["out"].is_file():
            raise Misbehaved("missing", "it wrote no file at {out}", self._stderr)
        return paths["out"].read_bytes()

    def _check(self, outcome: object) -> None:
        if not isinstance(outcome, list):
            self.close()
            raise Misbehaved("flood", "its answer grows past any that could be right", self._stderr)
        status, held = outcome
        self._times_held += held
        if held and self._times_held % _MOST_LEFT_RUNNING == 0:
            self.close()
        if status in _NOT_STARTED and not self._has_started:
            raise InputError(f"cannot start the command: {self._stderr.strip() or ending(status)}")
        self._has_started = True
        if status == SKIP_STATUS:
            raise Unsupported
        if status:
            raise Misbehaved("crash", f"it {ending(status)}", self._stderr)

    def recent_stderr(self) -> str:
        return self._stderr

    def finish(self) -> None:
        """Each case has ended by itself."""

    def close(self) -> None:
        self._shell.close()
