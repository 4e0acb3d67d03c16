"""Each condition on a long certificate of consistent play, with a certificate that misses only it."""

import random

import numpy as np
import pytest
from long_games import EXPECTED, WORST, Edited

from checker.game import tables
from checker.game.long import check, equations, listing, lower, splitting
from checker.game.long.check import STRATEGY
from checker.verdict import Invalid, Malformed, TooLarge

pytestmark = pytest.mark.corpus

FIRST, SECOND = "equations-00000", "equations-00001"
ROOT = "state 0, question (0,1,2): "


@pytest.mark.parametrize(("path", "states", "questions"), [(EXPECTED, 105, 424), (WORST, 6, 13)])
def test_a_true_certificate_is_valid(monkeypatch, path, states, questions):
    monkeypatch.setattr(equations, "PAIRS_AT_ONCE", 500)
    monkeypatch.setattr(equations, "LINKS_AT_ONCE", 100)
    monkeypatch.setattr(lower, "ROWS_AT_ONCE", 7)
    folder = Edited(path)
    found = folder.verdict()
    stated = {name: folder.manifest[name] for name in ("game", "pegs", "objective", "rules", "theorem")}
    assert found.verdict == "valid"
    assert found.details == stated | {"states": states, "questions": questions, "sha256": folder.sha256}
    assert found.statements[0].endswith(" of consistent play is")
    assert found.statements[-2:] == (
        f"The lower bound was checked on {states} states with {questions} questions.",
        f"This long certificate has the SHA-256 {folder.sha256}.",
    )


@pytest.mark.parametrize(
    ("array", "change", "reason"),
    [
        ("fresh", -1, "its equation has the wrong number of fresh colors"),
        ("constants", 1, "its equation has the wrong constant"),
        ("constants", -1, "its equation has the wrong constant"),
    ],
)
def test_condition_10_an_equation_is_the_true_one(array, change, reason):
    folder = Edited()
    folder.content[FIRST][array][0] = int(folder.content[FIRST][array][0]) + change
    folder.refused(ROOT + reason, FIRST)


def test_condition_10_names_the_state_and_the_question_of_a_later_batch(monkeypatch):
    monkeypatch.setattr(equations, "PAIRS_AT_ONCE", 4)
    for array, reason in ("constants", "constant"), ("fresh", "number of fresh colors"):
        folder = Edited(WORST)
        folder.content[SECOND][array][-1] += 1
        folder.refused(f"state 3, question (2,1): its equation has the wrong {reason}", SECOND)


def test_condition_10_no_question_is_left_out():
    folder = Edited(WORST)
    piece = folder.content[SECOND]
    piece["questions"][-1] -= 1
    piece["children"] = piece["children"][: len(piece["children"]) - int(piece["counts"][-1])]
    piece |= {name: piece[name][:-1] for name in ("fresh", "constants", "counts")}
    folder.refused("state 3: it does not have one equation for each question", SECOND)


def test_condition_10_no_child_is_left_out():
    folder = Edited()
    piece = folder.content[FIRST]
    piece["counts"][0] -= 1
    piece["children"] = piece["children"][:-1]
    folder.refused(ROOT + "its equation has the wrong number of children", FIRST)


def test_condition_10_a_child_is_its_state_under_other_names():
    folder = Edited()
    piece = folder.content[FIRST]
    piece["children"][[0, 1]] = piece["children"][[1, 0]]
    folder.refused(ROOT + "a child has another size than the state of its link", FIRST)
    folder = Edited()
    folder.content[FIRST]["colors"][1] = 0x310
    folder.refused(ROOT + "a child is not the relabelling that its link gives", FIRST)


@pytest.mark.parametrize("colors", [0x011, 0x100, 0xF10, 0x21F, 0x2200])
def test_a_link_keeps_the_colors_apart(colors):
    folder = Edited()
    folder.content[FIRST]["colors"][1] = colors
    folder.refused("a link does not keep the colors apart", FIRST)


@pytest.mark.parametrize("places", [(0, 0, 2), (0, 1, 3), (1, 1, 2), (0, 1, 1)])
def test_a_link_permutes_the_pegs(places):
    folder = Edited()
    folder.content[FIRST]["places"][0] = places
    folder.refused("a link does not permute the pegs", FIRST)


@pytest.mark.parametrize(("path", "m"), [(EXPECTED, 0), (EXPECTED, 2), (WORST, 0)])
def test_condition_11_a_state_with_no_secret_has_the_bound_0(path, m):
    folder = Edited(path)
    values = folder.values(0)
    values[m] = 1
    folder.set_values(0, values)
    folder.refused(f"state 0, n = {m}: with no secret the function must be 0", FIRST)


@pytest.mark.parametrize("path", [EXPECTED, WORST])
def test_condition_12_no_bound_can_be_raised(path):
    """The bounds are the values, so each is refused once it is greater at any one m."""
    patterns, chance = Edited(path).patterns(), random.Random(1)
    for state in chance.sample(range(len(patterns)), 6):
        folder, m = Edited(path), chance.randrange(3, 7)
        values = folder.values(state)
        values[m] += 1
        folder.set_values(state, values)
        n = m + len({color for clause in patterns[state] for color in clause} - {15})
        folder.refused(
            f"state {state}, question ...: it costs less than the function at n = {n}", folder.piece_of(state)
        )


def test_condition_12_holds_from_the_first_m_that_allows_the_question():
    folder = Edited()
    values = folder.values(0)
    values[3] += 1
    folder.set_values(0, values)
    folder.refused(ROOT + "it costs less than the function at n = 3", FIRST)


def test_condition_12_a_set_that_costs_a_constant_cannot_cost_more():
    folder = Edited()
    state = next(i for i, clauses in enumerate(folder.patterns()) if max(map(max, clauses)) < 15)
    folder.set_values(state, folder.values(state) + 1)
    folder.refused(
        f"state {state}, question ...: it costs less than the function at n = ...", folder.piece_of(state)
    )


def test_condition_12_a_bound_that_overtakes_beyond_the_table_is_refused():
    folder = Edited()
    values = folder.values(0)
    m = np.arange(len(values))
    # It lies below the true value in the whole table, and above it beyond m = 1000.
    folder.set_values(0, values + np.where(m < 3, 0, m * (m - 1000)))
    folder.refused(ROOT + "it costs less than the function at n = 504", FIRST)


def test_condition_12_a_slack_may_fall_beyond_the_horizon_if_it_stays_at_0_or_more(monkeypatch):
    folder = Edited()
    values = folder.values(0)
    # The slack of the first question is lowered[m] - lowered[m - 3], which is (m - 90)^2.
    lowered = np.zeros(len(values), int)
    for m in range(3, len(values)):
        lowered[m] = lowered[m - 3] + (m - 90) ** 2
    folder.set_values(0, values - lowered)
    monkeypatch.setattr(lower, "MAX_SEARCHES", 6)
    folder.proof().check(FIRST)
    monkeypatch.setattr(lower, "MAX_SEARCHES", 5)
    folder.refused("more than 5 of its polynomials still fall beyond the horizon", FIRST, TooLarge)
    monkeypatch.undo()
    folder.set_values(0, values - lowered + np.arange(len(values)) // 3)
    folder.refused(ROOT + "it costs less than the function at n = 90", FIRST)


def test_condition_12_the_least_constant_stands_for_equal_rows():
    rows = lower.Rows(
        np.arange(4), np.array([5, 5, 5, 6]), np.zeros(4, int), np.array([3, 2, 4, 9]), np.ones((1, 4), int)
    )
    assert sorted(rows.tightest().question) == [1, 3]
    for field in "cost", "terms":
        apart = lower.Rows(**vars(rows) | {field: np.arange(4).reshape(getattr(rows, field).shape)})
        assert sorted(apart.tightest().question) == [0, 1, 2, 3]


@pytest.mark.parametrize("before", [1, 3])
def test_condition_9_a_function_is_a_polynomial_from_p_before_the_horizon(before):
    folder = Edited()
    values, start = folder.values(0), folder.manifest["horizon"] - 3
    values[folder.manifest["horizon"] - before] -= 1
    folder.set_values(0, values)
    count = len(folder.content["functions-00000"]["steps"])
    folder.content["functions-00001"] = {"steps": folder.content["functions-00000"]["steps"][-1:]}
    folder.content["functions-00000"]["steps"] = folder.content["functions-00000"]["steps"][:-1]
    folder.refused(f"function {count - 1} is no polynomial on each class from m = {start} on", FIRST)


@pytest.mark.parametrize("n", [3, 8])
def test_condition_13_a_weaker_bound_does_not_prove_the_theorem(n):
    folder = Edited()
    values = folder.values(0)
    values[n] -= 1
    folder.set_values(0, values)
    folder.refused(f"at n = {n} the theorem says {values[n] + 1}, and the lower bound {values[n]}", STRATEGY)


@pytest.mark.parametrize("polynomials", [[[0, 1]] * 3, [[0, 1, 0]]])
def test_condition_13_the_grid_fixes_the_theorem(polynomials):
    folder = Edited(WORST)
    folder.manifest["theorem"]["consistent"]["polynomials"] = polynomials
    with pytest.raises(Invalid, match="the theorem's period must divide 2, and its degree be at most 1"):
        folder.proof().require_bounds_meet()


def test_the_strategy_is_checked_too():
    folder = Edited()
    folder.manifest["strategies"][0] = {"table": [], "cycle": ["(0,1,a)"]}
    folder.refused("state 0: its strategy asks none of its questions", STRATEGY)


@pytest.mark.parametrize(("piece", "state"), [(FIRST, 0), (SECOND, 1), ("equations-00002", 4)])
def test_condition_14_every_state_has_its_equations(piece, state):
    folder = Edited(WORST)
    del folder.content[piece]
    folder.refused(f"the equations do not go on with state {state}")


@pytest.mark.parametrize(
    ("sizes", "clauses", "kind", "reason"),
    [
        ([1], [0x0FF], Invalid, "state 0 is not the whole game"),
        ([0, 1], [0xFFF], Malformed, "the sizes of patterns-00000 must be positive, and add up to its clauses"),
        ([1], [0xFFF, 0x0FF], Malformed, "the sizes of patterns-00000 must be positive, and add up to its clauses"),
        ([1], [0x1000], Malformed, "the clauses of patterns-00000 must be from 0 to 4095"),
        ([1], [0x00F], Invalid, "patterns-00000 has a clause that the game does not allow"),
        ([2], [0x0FF, 0x0FF], Invalid, "the clauses of each state of patterns-00000 must rise"),
        ([2], [0x1FF, 0x0FF], Invalid, "the clauses of each state of patterns-00000 must rise"),
        ([1], [0xDFF], TooLarge, "a state of patterns-00000 needs more than 15 colors with its fresh ones"),
        ([1], [0xCFF], Invalid, "state 0 is not the whole game"),
        ([1025], [0] * 1025, TooLarge, "a state of patterns-00000 has more than 1024 clauses"),
    ],
)
def test_the_patterns_have_their_shape(sizes, clauses, kind, reason):
    folder = Edited()
    folder.content["patterns-00000"] = {
        "sizes": np.array(sizes, np.uint16),
        "clauses": np.array(clauses, np.uint16),
    }
    folder.refused(reason, FIRST, kind)


def shorter(array):
    return array[:-1]


@pytest.mark.parametrize(
    ("piece", "array", "change", "reason"),
    [
        (FIRST, "first", shorter, "its states must be one or more of the listed ones"),
        (FIRST, "first", lambda first: first - 1, "its states must be one or more of the listed ones"),
        (FIRST, "first", lambda first: first + 6, "its states must be one or more of the listed ones"),
        (FIRST, "questions", shorter, "its states must be one or more of the listed ones"),
        (
            FIRST,
            "questions",
            lambda counts: counts + 1,
            "it must have fresh colors, a constant and a count for ...",
        ),
        (FIRST, "fresh", shorter, "it must have fresh colors, a constant and a count for each question"),
        (FIRST, "constants", shorter, "it must have fresh colors, a constant and a count for each question"),
        (FIRST, "children", shorter, "its counts must add up to its children"),
        (FIRST, "children", lambda links: links - 1, "the link of each child must be from 0 to ..."),
        (FIRST, "children", lambda links: links + 1, "the link of each child must be from 0 to ..."),
        (FIRST, "states", lambda states: states + 3, "the state of each link must be from 0 to 5"),
        (FIRST, "colors", shorter, "each link must have a state, its colors, and a place for each peg"),
        (FIRST, "places", shorter, "each link must have a state, its colors, and a place for each peg"),
        ("bounds-00000", "functions", shorter, "the bounds must name one function for each of its 6 states"),
        ("bounds-00000", "functions", lambda rows: rows + 1, "the function of each state must be from 0 to ..."),
        ("functions-00000", "steps", lambda steps: steps[:, 1:], "each function of functions-00000 must have ..."),
    ],
)
def test_the_arrays_fit_together(piece, array, change, reason):
    folder = Edited(WORST)
    folder.content[piece][array] = change(folder.content[piece][array])
    folder.refused(reason, FIRST, Malformed)


def test_what_the_manifest_lists_and_states():
    folder = Edited(WORST)
    folder.content["equation"] = {}
    folder.refused("the manifest lists the unknown piece equation", kind=Malformed)
    folder = Edited(WORST)
    folder.content = {name: arrays for name, arrays in folder.content.items() if not name.startswith("patterns")}
    folder.refused("it lists no state", FIRST)
    folder.manifest["long_sha256"] = "0" * 64
    folder.refused("the certificate has the unknown field 'long_sha256'", kind=Malformed)


@pytest.mark.parametrize(
    ("module", "name", "needed", "reason"),
    [
        (
            equations,
            "MAX_CLAUSES",
            lambda folder: sum(map(len, folder.patterns()[1:4])),
            "its states have more ...",
        ),
        (
            equations,
            "MAX_LINKED_CLAUSES",
            lambda folder: sum(len(folder.patterns()[state]) for state in folder.content[SECOND]["states"]),
            "the states of its links have more than ...",
        ),
        (
            splitting,
            "MAX_EXTENDED",
            lambda folder: sum(3 ** clause.count(15) for pattern in folder.patterns()[1:4] for clause in pattern),
            "its states have more than ... extended clauses",
        ),
        (listing, "MAX_CONSISTENT_CLAUSES", lambda folder: 4, "a state of ... has more than 3 clauses"),
        (
            tables,
            "MAX_VALUE",
            lambda folder: max(int(folder.values(state).max()) for state in range(6)) + 1,
            "a function of functions-00000 has a value of 2^... or more below m = ...",
        ),
        (
            check,
            "MAX_SHARED_BYTES",
            lambda folder: sum(piece.size for name, piece in folder.pieces.items() if name[0] != "e"),
            "its patterns, functions and bounds hold more than ...",
        ),
    ],
)
def test_a_limit(monkeypatch, module, name, needed, reason):
    folder = Edited(WORST)
    monkeypatch.setattr(module, name, needed(folder))
    folder.proof().check(SECOND)
    monkeypatch.setattr(module, name, needed(folder) - 1)
    folder.refused(reason, SECOND, TooLarge)


def test_the_limits_are_those_of_the_manual():
    assert (equations.MAX_CLAUSES, splitting.MAX_EXTENDED, equations.MAX_LINKED_CLAUSES) == (2**20, 2**23, 2**26)
    assert (check.MAX_SHARED_BYTES, lower.MAX_SEARCHES) == (3 * 2**30, 10_000)
    folder = Edited(WORST)
    shared = sum(piece.size for name, piece in folder.pieces.items() if name[0] != "e")
    assert (folder.proof().tasks[0], folder.proof().worker_bytes) == ("the strategy", 2 * shared + 2**30)


@pytest.mark.parametrize("pairs", [1, 12, 20, 34])
def test_condition_10_no_batch_is_left_out(monkeypatch, pairs):
    monkeypatch.setattr(equations, "PAIRS_AT_ONCE", pairs)
    folder = Edited()
    folder.content[FIRST]["constants"][0] += 1
    folder.refused(ROOT + "its equation has the wrong constant", FIRST)


def test_a_link_does_not_turn_its_one_color_into_the_star():
    with pytest.raises(Invalid, match="a link does not keep the colors apart"):
        equations._color_names(15, np.array([15]), np.array([1]))


def test_condition_11_names_the_n_of_a_state_with_explicit_colors():
    folder = Edited(WORST)
    state = next(i for i, clauses in enumerate(folder.patterns()) if clauses in ([(0, 15)], [(15, 0)]))
    folder.set_values(state, folder.values(state) + 1)
    folder.refused(f"state {state}, n = 1: with no secret the function must be 0", folder.piece_of(state))


def test_condition_12_constant_children_of_a_worst_case_do_not_add_up():
    folder = Edited(WORST)
    length = len(folder.values(0))
    for state in range(1, 6):
        folder.set_values(state, [2] * length)
    folder.set_values(0, [0, *[3] * (length - 1)])
    folder.proof().check(FIRST)
    folder.set_values(0, [0, 3, *[4] * (length - 2)])
    folder.refused("state 0, question (0,1): it costs less than the function at n = 2", FIRST)


def test_functions_are_numbered_through_all_their_pieces():
    folder = Edited(WORST)
    for index, steps in enumerate(np.array_split(folder.content["functions-00000"]["steps"], 3)):
        folder.content[f"functions-{index:05}"] = {"steps": steps}
    assert folder.verdict().verdict == "valid"


def test_large_states_and_constants_are_taken_whole():
    folder = Edited(WORST)
    clauses = [16 * first + second for first in range(15) for second in range(15)]
    folder.content["patterns-9"] = {"sizes": np.array([225], np.uint16), "clauses": np.array(clauses, np.uint16)}
    identity = np.array([0xEDCBA9876543210]), np.array([[0, 1]], np.uint8)
    assert equations._links(folder.proof().states, np.array([6]), *identity).clauses.tolist() == clauses

    proof = Edited().proof()
    stated = equations.Equations(proof.folder, FIRST, proof.states, proof.splitter)
    stated.constants = stated.constants + 200
    lower.LowerBound(stated, proof.functions, worst=False).require_no_better_question()
