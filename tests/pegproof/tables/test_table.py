"""A strategy's table is enough to play from, at the certified cost."""

import json
import random

import pytest
import table_play
from mutating import mutant
from support import DATA, PROOFS, run, run_json

import pegproof
from pegproof.tables import latex, page, text

FROZEN = DATA / "frozen"
slow = pytest.mark.slow
GAMES = [
    pytest.param(f"{game}{pegs}{rules}{objective}", marks=[slow] * (pegs == 3))
    for game in ("mm", "ab")
    for pegs in (1, 2, 3)
    for rules in ("", "-consistent")
    for objective in ("", "-worst")
    if pegs < 3 or (game == "ab") == bool(objective)
]


def cost(certificate, table, n, used=None):
    found = table_play.depths(table, n, certificate.game.consistent, used)
    assert len(found) == certificate.game.secrets(n)
    return max(found) if getattr(certificate, "worst", True) else sum(found)


def as_json(certificate):
    return json.loads(json.dumps(pegproof.strategy(certificate).to_json()))


def as_text(certificate):
    lines, _ = text.summary(pegproof.strategy(certificate), None)
    return table_play.parsed("\n".join(lines), certificate.game.name, certificate.game.pegs)


@pytest.mark.parametrize("name", GAMES)
def test_a_game_costs_what_its_theorem_says(name):
    certificate, used = pegproof.load(name), set()
    table, printed = as_json(certificate), as_text(certificate)
    for n in range(certificate.least_colors, 12):
        assert cost(certificate, table, n, used) == certificate.value(n)
    for n in 4, 7:
        assert cost(certificate, printed, n) == certificate.value(n)
    if certificate.game.pegs < 3:
        assert used == {(state["state"], i) for state in table["states"] for i in range(len(state["moves"]))}


@slow
def test_the_command_gives_three_pegs_whole_and_they_play_past_every_table():
    certificate, shown = pegproof.load("ab3"), run("show", "ab3", "--strategy").stdout
    assert cost(certificate, table_play.parsed(shown, "ab", 3), 24) == certificate.value(24)
    assert ", if d" in shown and "d is the number of colors of the whole game" in shown


@slow
@pytest.mark.parametrize("source", ["ab4-consistent-worst", FROZEN / "game-v3-long"], ids=str)
def test_a_short_and_a_long_certificate_cost_what_they_state(source):
    certificate = pegproof.load(source)
    table = as_json(certificate)
    assert [cost(certificate, table, n) for n in (4, 9)] == [certificate.value(n) for n in (4, 9)]


@slow
def test_large_n_reaches_55_patterns_and_a_part_of_the_whole_table():
    certificate = pegproof.load("mm3")
    large, whole = pegproof.strategy(certificate, whole=False), pegproof.strategy(certificate)
    assert sum(any(None in clause for clause in state.clauses) for state in large.states.values()) == 55
    endless = {(name, move.question) for name, s in whole.states.items() for move in s.moves if move.n.residues}
    assert {(name, move.question) for name, s in large.states.items() for move in s.moves} == endless
    assert all(link.state in large.states for move in large.moves for link in move.links)


@pytest.mark.parametrize(
    ("source", "numbers"),
    [
        (FROZEN / "bound-v1.json", range(1, 12)),
        (FROZEN / "bound-v3-long", range(4, 9)),
        pytest.param(FROZEN / "bound-v1-mm3.json.gz", [2, 5, 13], marks=slow),
        pytest.param(FROZEN / "bound-v1-ab3.json.gz", [3, 5, 13], marks=slow),
    ],
    ids=str,
)
def test_a_bound_is_met(source, numbers):
    certificate = pegproof.load(source)
    for table in as_json(certificate), as_text(certificate):
        for n in numbers:
            assert certificate.lower(n) <= cost(certificate, table, n) <= certificate.upper(n)


@slow
def test_four_pegs_are_whole_in_json_and_only_the_opening_in_text():
    certificate, table = pegproof.load("ab4-worst"), run_json("show", "ab4-worst", "--strategy")
    assert cost(certificate, table, 9) == certificate.value(9)
    shown = run("show", FROZEN / "bound-v1-ab4.json.gz", "--strategy").stdout
    assert "23 states with 23 moves" in shown and "--all lists them" in shown


@pytest.mark.parametrize(
    "source",
    [FROZEN / "strategy-v1.json", FROZEN / "strategy-v3.json", "mm4x6", pytest.param("ab4x10", marks=slow)],
)
def test_one_size_costs_its_value(source):
    certificate = pegproof.load(source)
    for table in as_json(certificate), as_text(certificate):
        assert cost(certificate, table, certificate.colors) == certificate.upper


@slow
def test_one_state():
    assert run("show", "mm2", "--strategy", "--state", "4").stdout.split("\n\n")[2:-1] == [
        "A4: (*,0)\n  ask (1,0) for n = 2, 3\n    1B0W -> A4(n-1) [0]\n  ask (1,2) for n >= 4\n"
        "    0B0W -> A4(n-2) [0]\n    0B1W -> (2,0)\n    1B0W -> (1,0)"
    ]


@slow
def test_show_says_what_to_ask_first():
    assert "  ask (0,0) for n = 1\n  ask (0,1) for n >= 2\n" in run("show", "mm2").stdout
    assert "  ask (0,1) for n >= 2\n" in run("show", FROZEN / "bound-v1.json").stdout


@slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([FROZEN / "system-v1.json"], "which has no strategy"),
        ([FROZEN / "generated-v1.rec"], "shown whole"),
        (["mm2", "--equation", "1"], "no equations"),
        (["mm2", "--state", "1"], "has no state '1'"),
    ],
)
def test_what_has_no_table_is_refused(arguments, message):
    done = run("show", *arguments, "--strategy")
    assert done.returncode == 2 and message in done.stderr


@pytest.mark.parametrize(
    "path", [PROOFS / "mm2.json", FROZEN / "bound-v1.json", FROZEN / "strategy-v1.json"], ids=str
)
def test_a_mutant_gives_a_table_or_one_of_our_errors(path, tmp_path):
    document, choose, outcomes = json.loads(path.read_text()), random.Random(2), set()
    for _ in range(60):
        (tmp_path / "c.json").write_text(json.dumps(mutant(document, choose)))
        try:
            table = pegproof.strategy(tmp_path / "c.json")
        except pegproof.PegproofError as error:
            outcomes.add(type(error))
            continue
        assert text.summary(table, None) and latex.section(table) and page.section(table, table)
        outcomes.add("table")
    assert "table" in outcomes and len(outcomes) > 1
