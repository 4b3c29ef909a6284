"""The manual's examples print what it shows, and its reference leaves nothing out."""

import doctest
import importlib
import inspect
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import click
import pytest

from colex_verify import cli
from helpers import ROOT, needs_graphviz

PAGES = ["README.md", "docs/introduction.md", "docs/usage.md", "docs/wheeler.md"]


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", text, re.M | re.S)


def mismatches(text, folder):
    """The commands that print something else than is shown. They run in order, in one folder."""
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    examples = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(text, "console")), re.M)
    assert examples
    for command, shown in examples:
        result = subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, text=True)
        if result.stdout != shown or result.returncode not in (0, 1):
            yield command, result.stdout + result.stderr


@needs_graphviz
@pytest.mark.skipif(not shutil.which("c++"), reason="no C++ compiler")
@pytest.mark.parametrize("page", PAGES)
def test_the_commands_print_what_is_shown(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    assert not list(mismatches((ROOT / page).read_text(), tmp_path))


def test_a_stale_output_or_a_failing_command_is_noticed(tmp_path):
    text = "```console\n$ echo one\none\n$ echo two\nthree\n$ exit 2\n```\n"
    assert [command for command, _ in mismatches(text, tmp_path)] == ["echo two", "exit 2"]


@pytest.mark.parametrize("page", PAGES[:2])
def test_the_python_gives_what_is_shown(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = (ROOT / page).read_text()
    session = doctest.DocTestParser().get_doctest("".join(blocks(text, "pycon")), {}, page, page, 0)
    failed, tried = doctest.DocTestRunner().run(session)
    assert tried and not failed and not blocks(text, "python")


def public_objects(modules):
    return {id(value): value for module in modules for value in (getattr(module, name) for name in module.__all__)}


def documented_modules():
    return list(
        map(importlib.import_module, re.findall(r"^::: (.*)", (ROOT / "docs/reference/python.md").read_text(), re.M))
    )


def test_the_reference_has_every_public_name():
    files = [
        file.relative_to(ROOT / top)
        for top in ("reference", "verify")
        for file in (ROOT / top).rglob("*.py")
        if "\n__all__ = " in file.read_text()
    ]
    modules = [
        importlib.import_module(".".join(file.with_suffix("").parts).removesuffix(".__init__")) for file in files
    ]
    listed = public_objects(documented_modules())
    left_out = {value.__module__ for key, value in public_objects(modules).items() if key not in listed}
    # The command line has its own page, and the stage that `colex_order.encode` wraps is described there.
    assert left_out == {"colex_verify.cli", "colex_order.encoding.encoder"}


def test_every_public_function_class_and_option_is_described():
    named = [
        value
        for value in public_objects(documented_modules()).values()
        if inspect.isfunction(value) or inspect.isclass(value)
    ]
    members = [getattr(kind, name) for kind in filter(inspect.isclass, named) for name in vars(kind) if name[0] != "_"]
    methods = [member for member in members if inspect.isroutine(member) or isinstance(member, property)]
    assert [value for value in named + methods if not value.__doc__] == []
    context = click.Context(cli.colex)
    for command in (cli.colex.get_command(context, name) for name in cli.colex.list_commands(context)):
        options = [option for option in command.params if isinstance(option, click.Option)]
        assert command.help and all(option.help or option.hidden for option in options)


def test_every_page_is_in_the_site_and_in_the_readme():
    pages = {str(page.relative_to(ROOT)) for page in (ROOT / "docs").rglob("*.md")}
    menu = str(tomllib.loads((ROOT / "zensical.toml").read_text())["project"]["nav"])
    for text in menu, (ROOT / "README.md").read_text():
        assert set(re.findall(r"docs/[\w/-]+\.md", text)) == pages


def test_the_help_groups_every_command(colex):
    text = colex("--help").stdout
    assert re.findall(r"^(Ask|Check|Test|Make) .*:$", text, re.M) == ["Ask", "Check", "Test", "Make"]
    commands = {
        file.stem for file in (ROOT / "verify/colex_verify/cli").glob("*.py") if "@click.command(" in file.read_text()
    }
    assert set(re.findall(r"^  (\w+)  ", text, re.M)) == commands


@pytest.mark.parametrize("command", ["width", "wheeler"])
def test_an_answer_on_a_regex_says_that_it_is_not_about_the_language(colex, command):
    assert "not its language" in colex(command, "--regex", "a*").stdout
    assert "not its language" in colex(command, "--regex", "a*", "--json").stderr
    assert "language" not in colex(command, "-", input="s p a\n").stdout
