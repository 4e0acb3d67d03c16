"""Games' certificates as plain JSON values, and ways to edit them. It imports nothing of pegproof's API."""

import copy
import gzip
import json
import re
from functools import cache
from pathlib import Path

import pytest

from checker.game.bounds import Inequalities
from checker.game.check import check_game
from checker.game.format import GameProof
from checker.verdict import Invalid
from grammar import polynomial
from grammar.formula import Formula

PROOFS = Path(__file__).parents[2] / "proofs"
NOWHERE = {"below": [], "threshold": 1, "period": 1, "residues": []}
REMOVED = object()


@cache
def _text(name):
    plain = PROOFS / f"{name}.json"
    return plain.read_bytes() if plain.exists() else gzip.decompress((PROOFS / f"{name}.json.gz").read_bytes())


def document(name="mm2"):
    """A copy of a shipped certificate, such as `ab2-worst`."""
    return json.loads(_text(name))


def verdict(certificate):
    return check_game(certificate, 1, lambda *_: None)


def check_state(certificate, state):
    """Runs the checker on one state, as it does on all of them."""
    return Inequalities(GameProof(certificate)).check([state])


def refused(certificate, reason, kind=Invalid, state=None):
    """`reason` is the whole message, in which `...` stands for any text."""
    with pytest.raises(kind, match="^" + ".*".join(map(re.escape, reason.split("..."))) + "$"):
        verdict(certificate) if state is None else check_state(certificate, state)


def formula(*polynomials, table=(), start=0, denominator=1):
    return {"start": start, "table": list(table), "denominator": denominator, "polynomials": list(polynomials)}


def add(certificate, name, item):
    certificate[name].append(item)
    return len(certificate[name]) - 1


def change_formula(certificate, state, changes=None, plus=(), layers=None):
    """Gives a state its own formula, with some values changed and a polynomial added beyond them."""
    entry, changes = certificate["states"][state], changes or {}
    for layer in range(len(entry["formulas"])) if layers is None else layers:
        old = Formula.from_json(certificate["formulas"][entry["formulas"][layer]])
        table = [old(m) + changes.get(m, 0) for m in range(max([old.threshold, *(m + 1 for m in changes)]))]
        new = Formula(0, tuple(table), tuple(polynomial.add(p, plus) for p in old.polynomials))
        entry["formulas"][layer] = add(certificate, "formulas", new.to_json())
        certificate["horizon"] = max(certificate["horizon"], new.threshold + certificate["pegs"])


def change_strategy(certificate, state, layer, questions):
    """Gives a state its own strategy in one layer, with the questions at some m replaced."""
    strategies = certificate["states"][state]["strategies"]
    old = certificate["strategies"][strategies[layer]]
    ms = range(max(len(old["table"]), max(questions) + 1))
    table = [old["table"][m] if m < len(old["table"]) else old["cycle"][m % len(old["cycle"])] for m in ms]
    new = {"table": [questions.get(m, table[m]) for m in ms], "cycle": old["cycle"]}
    strategies[layer] = add(certificate, "strategies", new)


def with_a_cycle_of_three():
    """mm2-worst and a true state 6 that no game reaches. It takes 3 questions, or 2 with a dead color."""
    certificate = document("mm2-worst")
    formulas = [formula([2], table=[3]), formula([2]), formula([3])]
    strategies = [
        {"table": ["(0,0)"], "cycle": ["(0,3)"]},
        {"table": ["(0,a)"], "cycle": ["(0,3)"]},
        {"table": [], "cycle": ["(0,0)"]},
    ]
    state = {
        "pattern": "(0,2)|(1,0)|(2,1)",
        "formulas": [add(certificate, "formulas", item) for item in formulas],
        "strategies": [add(certificate, "strategies", item) for item in strategies],
    }
    certificate["helps"] = [
        {"state": add(certificate, "states", state), "n": NOWHERE | {"below": [3], "threshold": 4}}
    ]
    return certificate


def paths(value, path=()):
    """The path to every value inside a JSON value."""
    members = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, member in members:
        yield (*path, key)
        yield from paths(member, (*path, key))


def at(value, path):
    for key in path:
        value = value[key]
    return value


def changed(original, path, value):
    result = copy.deepcopy(original)
    if value is REMOVED:
        del at(result, path[:-1])[path[-1]]
    else:
        at(result, path[:-1])[path[-1]] = copy.deepcopy(value)
    return result
