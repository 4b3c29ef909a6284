"""The search for slow gadgets of benchmarks/gadgets.py, interpreted and small, and the gadgets as test cases."""

import importlib.util
from random import Random

import pytest

from colex_order.construction import rounds, waits, waking, walks
from depths import assert_depths_are_the_definitions
from helpers import ROOT, as_plain

_spec = importlib.util.spec_from_file_location("gadgets", ROOT / "benchmarks/gadgets.py")
gadgets = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(gadgets)


@pytest.fixture(autouse=True)
def small_sizes(monkeypatch):
    monkeypatch.setenv("COLEX_COMPILE", "never")
    for name, value in ("SEARCHED_LAYERS", 8), ("COMPARED_LAYERS", (16, 76)), ("FINALISTS", 1):
        monkeypatch.setattr(gadgets, name, value)


def forget_feeders(monkeypatch):
    monkeypatch.setattr(waits, "_feeder", lambda *_: (walks.NONE, 0))


def test_the_search_passes_and_fails_on_a_fixed_schedule(monkeypatch, capsys):
    arguments = ["--seeds", "0", "--trials", "40"]
    assert gadgets.main(arguments) == 0
    assert "growth" in capsys.readouterr().out
    forget_feeders(monkeypatch)
    monkeypatch.setattr(waking, "_HOPS_A_ROUND", 0)
    monkeypatch.setattr(rounds, "pass_on", lambda *_: None)
    assert gadgets.main(arguments) == 1
    assert "FAILED on Gadget(" in capsys.readouterr().out


@pytest.mark.parametrize("name", gadgets.KNOWN)
def test_the_known_gadgets_take_three_rounds_at_most(name):
    assert gadgets.work(gadgets.KNOWN[name], 100).rounds in (2, 3)


def test_values_must_come_after_their_feeders(monkeypatch):
    forget_feeders(monkeypatch)
    assert gadgets.work(gadgets.KNOWN["sidings"], 100).rounds > 5


def test_a_longest_chain_needs_more_than_feeders(monkeypatch):
    monkeypatch.setattr(rounds, "pass_on", lambda *_: None)
    assert gadgets.work(gadgets.KNOWN["long way round"], 100).rounds > 5


def test_depths_are_the_definitions_on_costly_gadgets():
    for gadget in gadgets.costliest(Random(0), gadgets.Limits(width=4), 150):
        assert_depths_are_the_definitions(as_plain(gadgets.automaton(gadget, 8)), budgets=(0, 300))
