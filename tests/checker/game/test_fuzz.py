"""Seeded edits of games' certificates: no traceback, and no valid verdict that a direct search contradicts."""

import json
import random
from collections import Counter
from functools import cache

import naive
import pytest
from game_documents import REMOVED, at, changed, document, paths, verdict

import checker
import pegproof
from checker.game.format import GameProof
from checker.verdict import Refusal
from pegproof.errors import public_errors
from pegproof.kinds import kind_of

NAMES = ["mm1", "ab1-worst", "mm2", "mm2-worst", "ab2", "ab2-worst"]
JUNK = [
    REMOVED,
    None,
    True,
    1.0,
    -1,
    0,
    2**31,
    2**40,
    10**999,
    "",
    "1/2",
    "(a,a)",
    "\x1b[2J",
    [],
    [[]],
    {},
    {"": 1},
]
SEARCHED, FAR = 4, 40


def places(certificate, wanted):
    return [path for path in paths(certificate) if wanted(at(certificate, path))]


def with_field(certificate, name):
    return places(certificate, lambda value: isinstance(value, dict) and name in value)


def nudge(chance, certificate):
    path = chance.choice(places(certificate, lambda value: type(value) is int))
    return changed(certificate, path, at(certificate, path) + chance.choice([-24, -2, -1, 1, 2, 12, 24, 2**32]))


def retype(chance, certificate):
    """One color of a pattern or a question."""
    path = chance.choice(places(certificate, lambda value: isinstance(value, str) and "(" in value))
    text = at(certificate, path)
    place = chance.choice([index for index, character in enumerate(text) if character not in "(,)|"])
    return changed(certificate, path, text[:place] + chance.choice("0123*a") + text[place + 1 :])


def transplant(chance, certificate):
    """A value from the same kind of place, here or in another game's certificate."""
    donor = chance.choice([certificate, document(chance.choice(NAMES))])
    path = chance.choice(list(paths(certificate)))

    def role(of):
        return [key for key in of if isinstance(key, str)][-1], type(of[-1])

    return changed(certificate, path, at(donor, chance.choice([p for p in paths(donor) if role(p) == role(path)])))


def rearrange(chance, certificate):
    path = chance.choice(places(certificate, lambda value: isinstance(value, list) and value))
    old = at(certificate, path)
    options = [old[1:], old[:-1], old * 2, [*old, old[-1]], chance.sample(old, len(old))]
    return changed(certificate, path, chance.choice(options))


def respell(chance, certificate):
    """The same formula in other words."""
    path = chance.choice(with_field(certificate, "denominator"))
    old, factor = at(certificate, path), chance.randint(1, 3)
    rows = [[factor * c for c in row] + [0] * chance.randint(0, 1) for row in old["polynomials"]]
    table = [f"{factor * value}/{factor}" if type(value) is int else value for value in old["table"]]
    new = {"table": table, "denominator": factor * old["denominator"], "polynomials": rows * chance.randint(1, 3)}
    return changed(certificate, path, old | new)


def raise_everywhere(chance, certificate):
    """A false value that the theorem and state 0 agree on, so that only the two bounds can refuse it."""
    result, step = json.loads(json.dumps(certificate)), chance.choice([-1, 1])
    residue = chance.randrange(12)
    for formula in [result["formulas"][0], *result["theorem"].values()]:
        formula["polynomials"][residue % len(formula["polynomials"])][0] += step * formula["denominator"]
    return result


def claim(chance, certificate):
    """A new set of n, as a gap or as help."""
    threshold, period = chance.randint(2, 7), chance.randint(1, 2)
    below = chance.choices(range(1, threshold), k=chance.randint(0, 2))
    numbers = {"below": below, "threshold": threshold, "period": period, "residues": [0] * chance.randint(0, 1)}
    if chance.random() < 0.5:
        return changed(certificate, ["gaps", chance.choice(list(certificate["gaps"]))], numbers)
    return changed(certificate, ["helps"], [{"state": chance.randrange(6), "n": numbers}])


def wreck(chance, certificate):
    return changed(certificate, chance.choice(list(paths(certificate))), chance.choice(JUNK))


def edited(chance):
    certificate = document(chance.choice(NAMES))
    if chance.random() < 0.3:
        certificate = respell(chance, certificate)
    edit = chance.choice([nudge, nudge, retype, transplant, rearrange, respell, raise_everywhere, claim, wreck])
    try:
        return edit(chance, certificate)
    except IndexError:  # nothing of that kind was there to take
        return certificate


@cache
def truth(game, pegs, objective, rules):
    """The optimum at each n: searched while that is quick, and beyond that from the shipped certificate."""
    shipped = GameProof(document(f"{game}{pegs}{'-worst' * (objective == 'worst')}")).theorem[rules]
    whole = f"({','.join('*' * pegs)})"
    return {
        n: naive.optimum(game, whole, n, rules, objective) if n <= SEARCHED else shipped(n)
        for n in range(1 if game == "mm" else pegs, FAR)
    }


def confirm(certificate):
    """What a valid certificate states is true, and pegproof reads it as the checker does."""
    proof, loaded = GameProof(certificate), pegproof.GameCertificate(certificate)
    values = {
        rules: truth(certificate["game"], certificate["pegs"], certificate["objective"], rules)
        for rules in proof.theorem
    }
    for rules, expected in values.items():
        assert {n: proof.theorem[rules](n) for n in expected} == expected
        assert {n: loaded.value(n, rules=rules) for n in expected} == expected
    for (low, high), numbers in proof.gaps.items():
        apart = [n for n in values[low] if values[low][n] < values[high][n]]
        assert [n for n in range(FAR) if n in numbers] == apart
        assert [n for n in range(FAR) if n in loaded.gaps[f"{low}_below_{high}"]] == apart
    assert not proof.helps  # up to two pegs the additional color never helps
    read_all(loaded)


def read_all(loaded):
    with public_errors():
        kind = kind_of(loaded)
        for state in None, "0", str(loaded.states - 1):
            kind.summary(loaded, state, None, False)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_an_edit_is_refused_or_still_true(seed):
    chance, outcomes = random.Random(seed), Counter()
    for _ in range(250):
        certificate = edited(chance)
        try:
            checker.check_bytes(json.dumps(certificate).encode())
        except Refusal as refusal:
            outcomes[type(refusal).__name__] += 1
            try:  # a command that does not check may read it or refuse it, but must not crash
                with public_errors():
                    read_all(pegproof.GameCertificate(certificate))
            except pegproof.PegproofError:
                outcomes["unreadable"] += 1
        else:
            outcomes["valid"] += 1
            confirm(certificate)
    assert min(outcomes[name] for name in ("valid", "Invalid", "Malformed", "unreadable")) >= 20


def test_values_of_the_wrong_type_are_refused_cleanly():
    original = document("ab2")
    for path in list(paths(original))[3:]:
        for other in None, True, 1.0, "1/2", [[]], {"": 1}:
            with pytest.raises(Refusal):
                verdict(changed(original, path, other))


def test_every_command_reads_another_spelling_alike(tmp_path):
    certificate = document()
    certificate["theorem"]["standard"]["table"] = ["1/1", "16/2"]
    certificate["theorem"]["live"]["polynomials"] *= 2
    certificate["formulas"][1]["table"] = ["0/3", "6/2"]
    (path := tmp_path / "c.json").write_text(json.dumps(certificate))
    assert pegproof.check(path).statements == pegproof.check("mm2").statements
    assert (pegproof.evaluate(path, 2), pegproof.evaluate(path, 2, function="A1")) == (8, 3)
    assert pegproof.equations(path, 1) == pegproof.equations("mm2", 1)
    assert pegproof.play(path, 3, (2, 1)) == pegproof.play("mm2", 3, (2, 1))
    assert pegproof.report(path, tmp_path / "c.html").states == 6
    for format in "smt2", "latex":
        pegproof.export(path, format, tmp_path / format)
        assert "16/2" not in (tmp_path / format).read_text()


def test_a_set_is_read_in_order_and_without_repeats():
    numbers = {"below": [9, 3, 5, 5, 5, 5, 5, 4], "threshold": 10, "period": 3, "residues": [2, 0, 2]}
    loaded = pegproof.GameCertificate(changed(document(), ["gaps", "standard_below_live"], numbers))
    assert loaded.gaps["standard_below_live"].text() == "n = 3..5, 9, and n >= 11 with n mod 3 = 0 or 2"
