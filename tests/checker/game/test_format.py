"""What the reader of a game's certificate refuses, with its words, and each limit at its edge."""

import pytest
from game_documents import NOWHERE, REMOVED, add, changed, document, formula, refused, verdict

from checker.game import catalogue, tables
from checker.game import format as game_format
from checker.game.bounds import Inequalities
from checker.game.format import GameProof
from checker.verdict import Invalid, Malformed, TooLarge

pytestmark = pytest.mark.corpus

GAP = ("gaps", "standard_below_live")
WHERE = "gaps.standard_below_live"
PATTERN = ("states", 2, "pattern")
HELP = {"state": 5, "n": NOWHERE | {"below": [0]}}


def pattern(clauses):
    return "|".join(f"({first},{second})" for first, second in clauses)


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["also_proved"], "P = NP", "the certificate has the unknown field 'also_proved'"),
        (["helps"], REMOVED, "the certificate lacks the field 'helps'"),
        (["game"], "MM", "game must be one of mm, ab"),
        (["pegs"], 0, "pegs must be at least 1"),
        (["objective"], "best", "objective must be one of expected, worst"),
        (["theorem", "more"], 0, "theorem has the unknown field 'more'"),
        (["theorem", "live", "more"], 0, "theorem.live has the unknown field 'more'"),
        (["gaps", "more"], 0, "gaps has the unknown field 'more'"),
        ([*GAP, "more"], 0, f"{WHERE} has the unknown field 'more'"),
        ([*GAP, "threshold"], 0, f"{WHERE}.threshold must be at least 1"),
        ([*GAP, "period"], 0, f"{WHERE}.period must be at least 1"),
        ([*GAP, "period"], 13, f"{WHERE}.period must be at most 12"),
        ([*GAP, "below"], [0], f"{WHERE}.below must be at least 1"),
        ([*GAP, "below"], [1], f"{WHERE}.below must be at most 0"),
        ([*GAP, "residues"], [-1], f"{WHERE}.residues must be at least 0"),
        ([*GAP, "residues"], [1], f"{WHERE}.residues must be at most 0"),
        (["helps"], {}, "helps must be a list"),
        (["helps"], [[]], "an entry of helps must be an object"),
        (["helps"], [HELP | {"state": -1}], "helps.state must be at least 0"),
        (["helps"], [HELP | {"state": 6}], "helps.state must be at most 5"),
        (["helps"], [HELP | {"n": NOWHERE | {"below": [-1]}}], "helps of state 5: n.below must be at least 0"),
        (["horizon"], 1, "horizon must be at least 2"),
        (["formulas"], [], "formulas must be a list of at least 1"),
        (["formulas", 1], [], "formula 1 must be an object"),
        (["strategies", 1, "more"], 0, "strategy 1 has the unknown field 'more'"),
        (["strategies", 1, "table"], "(0,0)", "strategy 1.table must be a list"),
        (["strategies", 1, "cycle"], [], "strategy 1.cycle must be a list of at least 1"),
        (["strategies", 1, "cycle"], ["(0,0)", [0, 0]], "strategy 1 must hold strings"),
        (["strategies", 1, "table"], ["(0,0)", "(0,*)"], "strategy 1 holds '(0,*)', which the game does not allow"),
        (["states", 2, "more"], 0, "state 2 has the unknown field 'more'"),
        (["states", 2, "formulas"], [1, 1], "the formulas of state 2 must be a list of 3"),
        (["states", 2, "strategies"], "111", "the strategies of state 2 must be a list of 3"),
        (["states", 2, "formulas", 1], -1, "each of the formulas of state 2 must be at least 0"),
        (["states", 2, "formulas", 1], 5, "each of the formulas of state 2 must be at most 4"),
        (["states", 2, "strategies", 2], 6, "each of the strategies of state 2 must be at most 5"),
        (PATTERN, ["(*,0)"], "the pattern of state 2 must be a string"),
        (PATTERN, "", "the pattern of state 2 holds '', which the game does not allow"),
        (PATTERN, "(*,a)", "the pattern of state 2 holds '(*,a)', which the game does not allow"),
        (
            PATTERN,
            "\x1b" + "x" * 99,
            f"the pattern of state 2 holds '\\x1b{'x' * 39}', which the game does not allow",
        ),
    ],
)
def test_a_wrong_shape(path, value, reason):
    refused(changed(document(), path, value), reason, Malformed)


def test_the_ab_game_repeats_no_color():
    reason = "the pattern of state 2 holds '(0,0)', which the game does not allow"
    refused(changed(document("ab2"), PATTERN, "(0,0)|(0,*)"), reason, Malformed)


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (PATTERN, "(*,1)", "state 2: its explicit colors must be 0, 1, ... with no gap"),
        (PATTERN, "(*,0)|(*,0)", "state 2: a clause stands twice"),
        (["formulas", 1, "start"], -1, "formula 1 must start at 0"),
        (["helps"], [HELP, HELP], "helps has state 5 twice"),
        (["helps"], [HELP | {"n": NOWHERE}], "helps has no n for state 5"),
    ],
)
def test_a_part_that_means_nothing(path, value, reason):
    refused(changed(document(), path, value), reason, Invalid)


PAIRS = [(first, second) for first in range(13) for second in range(13)]


@pytest.mark.parametrize(
    ("path", "most", "past", "reason"),
    [
        (["horizon"], 1000, 1001, "its horizon is above 1000"),
        (PATTERN, pattern(PAIRS), pattern([*PAIRS, (13, 0)]), "state 2 has more than 13 colors"),
        (
            ["formulas", 1, "table"],
            [0, 2**40 - 1],
            [0, 2**40],
            "formula 1 has a value of 2^40 or more below m = 14",
        ),
        (["formulas", 1, "table"], [0, 0], [0, -(2**40)], "formula 1 has a value of 2^40 or more below m = 14"),
        (["formulas", 1], formula([1] * 9), formula([1] * 10), "its period is above 12 or its degree above 8"),
        (
            ["formulas", 1],
            formula(*[[1]] * 12),
            formula(*[[1]] * 7),
            "its period is above 12 or its degree above 8",
        ),
        (["strategies", 1, "cycle"], ["(0,1)"] * 12, ["(0,1)"] * 13, "strategy 1.cycle has more than 12 items"),
    ],
    ids=range(7),
)
def test_a_limit_at_its_edge(path, most, past, reason):
    Inequalities(GameProof(changed(document(), path, most)))
    refused(changed(document(), path, past), reason, TooLarge)


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["pegs"], 4, "the checker takes at most 3 pegs"),
        (["formulas", 1, "table"], [0] * 1001, "formula 1.table has more than 1000 items"),
        (["theorem", "live", "table"], [0] * 1001, "theorem.live.table has more than 1000 items"),
        (["strategies", 1, "table"], ["(0,1)"] * 1001, "strategy 1.table has more than 1000 items"),
        ([*GAP, "residues"], [0] * 1001, f"{WHERE}.residues has more than 1000 items"),
    ],
    ids=range(5),
)
def test_past_a_limit(path, value, reason):
    refused(changed(document(), path, value), reason, TooLarge)


@pytest.mark.parametrize(
    ("module", "name", "needed", "reason"),
    [
        (game_format, "MAX_STATES", 6, "strategies has more than 5 items"),
        (game_format, "MAX_CLAUSES", 4, "state 3 has more than 3 clauses"),
        (game_format, "MAX_FREE_PEGS", 2, "the checker takes at most 1 pegs"),
        (catalogue, "MAX_ALL_CLAUSES", 12, "its patterns have more than 11 clauses in all"),
        (tables, "MAX_FORMULA_CELLS", 5 * 14, "its formulas would take more than 69 values"),
        (tables, "MAX_CELLS", 17 * 14, "its tables would hold more than 237 values"),
    ],
)
def test_a_limit_on_the_whole(monkeypatch, module, name, needed, reason):
    monkeypatch.setattr(module, name, needed)
    Inequalities(GameProof(document()))
    monkeypatch.setattr(module, name, needed - 1)
    refused(document(), reason, TooLarge)


def test_room_is_measured_before_any_formula_is_read(monkeypatch):
    monkeypatch.setattr(tables, "MAX_FORMULA_CELLS", 29)
    refused(changed(document(), ["formulas", 0], None), "its formulas would take more than 29 values", TooLarge)


def test_other_spellings_of_the_same_certificate_are_valid():
    certificate = document()
    certificate["theorem"]["standard"]["table"] = ["1/1", "16/2"]
    certificate["formulas"][1]["table"] = ["0/7", "6/2"]
    certificate["theorem"]["live"]["polynomials"] *= 2
    certificate["states"][3]["pattern"] = "(1,1)|(*,1)|(0,0)|(0,*)"
    add(certificate, "formulas", formula([]))
    assert verdict(certificate).statements == verdict(document()).statements


def test_a_set_holds_its_threshold_and_names_its_classes():
    numbers = game_format.NumberSet(below=(1,), threshold=3, period=2, residues=(1,))
    assert [n for n in range(8) if n in numbers] == [1, 3, 5, 7]
    assert str(numbers) == "n = 1, and every n >= 3 with n mod 2 = 1"
