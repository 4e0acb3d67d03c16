"""A near miss for each condition of `docs/proofs/proof.md`, with its reason, in games of one and two pegs."""

import pytest
from game_documents import (
    NOWHERE,
    add,
    change_formula,
    change_strategy,
    check_state,
    document,
    formula,
    refused,
    verdict,
    with_a_cycle_of_three,
)

from checker.game import bounds
from checker.game.check import check_game
from checker.game.format import GameProof
from checker.game.theorem import statements
from grammar import polynomial
from grammar.formula import Formula

pytestmark = pytest.mark.corpus

LESS = "it costs less than the formula"
MORE = "the strategy asks it, and it costs more than the formula"
LACKS = "the strategy lacks a color for it"


@pytest.mark.parametrize(
    ("name", "questions"),
    [("mm1", 1), ("ab1-worst", 1), ("mm2", 63), ("mm2-worst", 63), ("ab2", 23), ("ab2-worst", 23)],
)
def test_a_true_certificate_is_valid(name, questions):
    certificate = document(name)
    found = verdict(certificate)
    stated = {field: certificate[field] for field in ("game", "pegs", "objective", "theorem", "gaps", "helps")}
    assert found.verdict == "valid"
    assert found.details == stated | {"states": len(certificate["states"]), "questions": questions}


def test_the_verdict_restates_the_theorem_and_progress_counts_the_states():
    calls = []
    assert check_game(document(), 2, lambda *call: calls.append(call)).statements == (
        "In Mastermind with 2 pegs and n colors, "
        "the least path length (the total of questions over all secrets) is",
        "  L(n) = (8n^3 + 51n^2 - 74n + 48)/24 for n >= 3 with n mod 2 = 0",
        "  L(n) = (8n^3 + 51n^2 - 80n + 69)/24 for n >= 3 with n mod 2 = 1",
        "  L(n) = 1, 8 for n = 1..2",
        "An additional color lowers it for no n.",
        "Asking only live colors raises it for no n.",
        "A question with the additional color beats all others in no state, at no n.",
    )
    assert [*calls[:2], calls[-1]] == [
        ("checking the tables", 0, 0),
        ("checking states", 1, 6),
        ("checking states", 6, 6),
    ]


def test_the_words_for_gaps_and_help():
    certificate = document("ab1-worst")
    certificate["states"] *= 3
    certificate["theorem"]["live"] = certificate["theorem"]["additional"] = formula([7], start=1)
    late = {"below": [4, 2, 4], "threshold": 6, "period": 5, "residues": [4, 0]}
    certificate["gaps"] = {"additional_below_standard": late, "standard_below_live": NOWHERE | {"residues": [0]}}
    certificate["helps"] = [{"state": 0, "n": late}, {"state": 2, "n": NOWHERE | {"below": [0]}}]
    assert statements(GameProof(certificate)) == (
        "In the AB game with 1 peg and n colors, the least number of questions in the worst case is",
        "  W(n) = n for n >= 1",
        "An additional color lowers it for n = 2, 4, and every n >= 9 with n mod 5 = 0 or 4.",
        "Asking only live colors raises it for every n >= 1.",
        "A question with the additional color beats all others in 2 of the 3 listed states "
        "(1 of them at infinitely many n).",
    )


class TestLayers:
    def test_a_child_that_loses_a_color_has_it_at_hand(self):
        """State 2 is reached from state 1 only by questions after which a color is dead."""
        certificate = document("ab2")
        change_formula(certificate, 2, {4: 1}, layers=[0])
        check_state(certificate, 1)
        change_formula(certificate, 2, {4: 1}, layers=[1])
        refused(certificate, f"state 1 (0 dead at hand), n = 7, question (1,2): {MORE}", state=1)

    @pytest.mark.parametrize(("layer", "rules"), [(0, "0 dead at hand"), (1, "1 dead at hand"), (2, "live rules")])
    def test_a_child_that_keeps_all_colors_keeps_the_layer(self, layer, rules):
        certificate = document("ab2")
        change_formula(certificate, 1, {4: 1}, layers=[layer])
        refused(certificate, f"state 0 ({rules}), n = 6, question (0,1): {MORE}", state=0)

    def test_a_star_free_set_has_no_fresh_color_under_the_live_rules(self):
        certificate = with_a_cycle_of_three()
        check_state(certificate, 6)
        for name in "formulas", "strategies":
            certificate["states"][6][name][2] = certificate["states"][6][name][0]
        refused(certificate, f"state 6 (live rules), n = 4, question (0,3): {LACKS}", state=6)

    def test_a_dead_color_is_not_at_hand_in_the_first_layer(self):
        certificate = with_a_cycle_of_three()
        for name in "formulas", "strategies":
            certificate["states"][6][name][0] = certificate["states"][6][name][1]
        refused(certificate, f"state 6 (0 dead at hand), n = 3, question (0,a): {LACKS}", state=6)

    def test_a_dead_color_at_hand_must_be_tried(self):
        certificate = with_a_cycle_of_three()
        certificate["helps"] = []
        for name in "formulas", "strategies":
            certificate["states"][6][name][1] = certificate["states"][6][name][0]
        refused(certificate, f"state 6 (1 dead at hand), n = 3, question (...a...): {LESS}", state=6)


class TestChildren:
    @pytest.fixture(autouse=True)
    def few_attempts(self, monkeypatch):
        monkeypatch.setattr("checker.game.catalogue.ATTEMPTS", 3)

    def test_a_dropped_pattern(self):
        certificate = document()
        del certificate["states"][5]
        refused(certificate, "state 0, question (...a...): its child (0,0)|... is not a listed state")

    def test_a_dropped_clause(self):
        certificate = document()
        certificate["states"][3]["pattern"] = "(0,0)|(0,*)|(*,1)"
        refused(certificate, "state 0, question (0,1): its child (0,0)|(0,*)|(1,1)|(*,1) is not a listed state")

    def test_a_pair_left_together_ends_at_once_in_the_expected_case_only(self):
        """In the worst case this child takes 3 questions, or 2 with a dead color."""
        for name, reason in ("mm2-worst", "(0,2)|(1,0)|(2,1) is not a listed state"), ("mm2", MORE):
            certificate = document(name)
            zero = add(certificate, "formulas", formula([0]))
            state = {"pattern": "(0,2)|(1,0)|(2,1)|(3,3)", "formulas": [zero] * 3, "strategies": [0] * 3}
            refused(certificate, f"state 6...{reason}", state=add(certificate, "states", state))


class TestCondition1:
    def test_a_formula_that_is_not_whole(self):
        certificate = document()
        certificate["formulas"][1]["polynomials"][0][0] += 1
        refused(certificate, "formula 1 has a value that is not whole")

    def test_a_formula_that_is_whole_at_its_first_values_only(self):
        certificate = document("mm1-worst")
        certificate["horizon"] = 1
        add(certificate, "formulas", formula([0, -6, 11, -6, 1], denominator=48))  # 0 at m = 0..3
        refused(certificate, "formula 1 has a value that is not whole")

    @pytest.mark.parametrize(("stated", "m"), [(formula([0], table=[0, -1]), 1), (formula([10**9, -1]), 10**9 + 2)])
    def test_a_formula_that_is_negative(self, stated, m):
        certificate = document()
        add(certificate, "formulas", stated)
        refused(certificate, f"formula 5 is negative at m = {m}")

    @pytest.mark.parametrize(("name", "m"), [("ab2", 1), ("ab2-worst", 0)])
    def test_a_formula_that_is_not_zero_without_a_secret(self, name, m):
        certificate = document(name)
        change_formula(certificate, 0, {m: 1}, layers=[1])
        refused(certificate, f"state 0 (1 dead at hand), n = {m}: with no secret the formula must be 0", state=0)


class TestCondition2:
    def test_a_dropped_question(self):
        """A prover that never tried (1,2) in state 4 would state m(m + 1)/2, and attain it with (1,0)."""
        certificate = document()
        certificate["states"][4] |= {
            "formulas": [add(certificate, "formulas", formula([0, 1, 1], denominator=2))] * 3,
            "strategies": [add(certificate, "strategies", {"table": [], "cycle": ["(1,0)"]})] * 3,
        }
        refused(certificate, f"state 4 (...), n = 5, question (...): {LESS}", state=4)
        refused(certificate, "...than the formula")

    @pytest.mark.parametrize("name", ["mm2", "mm2-worst"])
    @pytest.mark.parametrize(("m", "layer", "rules"), [(2, 0, "0 dead at hand"), (120, 2, "live rules")])
    def test_a_formula_that_is_too_high_at_one_n(self, name, m, layer, rules, monkeypatch):
        monkeypatch.setattr(bounds, "SLACK_CELLS", 500)
        certificate = document(name)
        change_formula(certificate, 1, {m: 1}, layers=[layer])
        refused(certificate, f"state 1 ({rules}), n = {m + 1}, question (...): {LESS}", state=1)

    def test_a_question_counts_from_the_first_m_that_has_its_fresh_colors(self):
        certificate = document("ab2")
        change_formula(certificate, 0, {2: 1}, layers=[2])
        refused(certificate, f"state 0 (live rules), n = 2, question (0,1): {LESS}", state=0)

    def test_a_formula_that_is_too_high_by_2_to_the_32(self):
        certificate = document()
        change_formula(certificate, 1, {2: 2**32})
        refused(certificate, f"state 1 (...), n = 3, question (...): {LESS}", state=1)

    def test_a_formula_that_first_fails_beyond_the_first_period(self):
        certificate = document("mm1")
        certificate["horizon"] = 9
        change_formula(certificate, 0, {7: 0}, plus=(72, -17, 1))
        refused(certificate, f"state 0 (...), n = 10, question (0): {LESS}", state=0)


class TestCondition3:
    @pytest.mark.parametrize("name", ["mm2", "mm2-worst"])
    def test_a_formula_that_is_too_low_from_some_n_on(self, name):
        certificate = document(name)
        change_formula(certificate, 0, {50: 0}, plus=(-1,), layers=[0])
        refused(certificate, f"state 0 (0 dead at hand), n = 51, question (...): {MORE}", state=0)

    @pytest.mark.parametrize(
        ("layer", "m", "question", "reason"),
        [
            (0, 3, "(0,0)", MORE),  # it loops
            (0, 4, "(1,0)", MORE),
            (0, 1, "(1,2)", LACKS),
            (0, 2, "(1,a)", LACKS),
            (2, 2, "(1,a)", LACKS),
            (0, 4, "(1,7)", "that is not a question of this state"),
            (0, 4, "(2,1)", "that is not a question of this state"),
            (1, 4, "(a,a)", "that is not a question of this state"),
        ],
    )
    def test_a_bad_question(self, layer, m, question, reason):
        certificate = document()
        change_strategy(certificate, 4, layer, {m: question})
        refused(certificate, f"state 4 (...), n = {m + 1}, question {question}: {reason}", state=4)

    def test_a_bad_question_at_the_last_place_of_a_long_cycle(self):
        certificate = document()
        cycle = ["(0,1)"] * 5 + ["(0,0)"]
        table = certificate["strategies"][0]["table"] + ["(0,1)"] * 4
        certificate["states"][0]["strategies"][0] = add(certificate, "strategies", {"table": table, "cycle": cycle})
        refused(certificate, f"state 0 (0 dead at hand), n = 11, question (0,0): {MORE}")

    def test_a_question_is_ignored_where_there_is_no_secret(self):
        certificate = document("ab2")
        change_strategy(certificate, 0, 1, {0: "(a,a)", 1: "(5,a)"})
        assert verdict(certificate).verdict == "valid"


class TestHorizon:
    def test_it_lies_p_beyond_the_table_of_each_formula(self):
        certificate = document()
        change_formula(certificate, 4, {9: 0}, layers=[0])
        assert certificate["horizon"] == 12 and verdict(certificate).verdict == "valid"
        certificate["horizon"] = 11
        refused(certificate, "the horizon must be at least 12, to lie beyond the table of formula 5")

    def test_it_lies_beyond_the_table_of_each_strategy(self):
        certificate = document()
        change_strategy(certificate, 4, 0, {20: "(0,0)"})
        certificate["horizon"] = 20
        refused(certificate, "the horizon must be at least 21, to lie beyond the table of strategy 6")
        certificate["horizon"] = 21
        refused(certificate, f"state 4 (0 dead at hand), n = 21, question (0,0): {MORE}")

    def test_it_lies_beyond_the_table_of_the_theorem(self):
        certificate = document()
        truth = Formula.from_json(certificate["theorem"]["live"])
        wrong = tuple(polynomial.add(p, (1,)) for p in truth.polynomials)
        certificate["theorem"]["live"] = Formula(1, tuple(map(truth, range(1, 50))), wrong).to_json()
        refused(certificate, "the horizon must be at least 50, to lie beyond the table of the theorem (live)")
        certificate["horizon"] = 50
        refused(certificate, f"at n = 50 the theorem (live) says {truth(50) + 1}, and the tables {truth(50)}")

    def test_a_maximum_that_no_term_leads(self):
        certificate = document("mm2-worst")
        change_formula(certificate, 4, plus=(1000,))
        change_formula(certificate, 5, plus=(0, 1))
        refused(certificate, "the horizon lies before one term of a maximum takes the lead")

    def test_the_degree_covers_the_number_of_secrets(self):
        certificate = document("mm1")
        certificate["formulas"] = [formula([0])]
        certificate["theorem"] = dict.fromkeys(certificate["theorem"], formula([0], start=1))
        assert bounds.Inequalities(GameProof(certificate)).tables.grid.degree == 1
        certificate["objective"] = "worst"
        assert bounds.Inequalities(GameProof(certificate)).tables.grid.degree == 0


class TestHelp:
    def test_help_that_the_strategy_does_not_use(self):
        certificate = document()
        certificate["helps"] = [{"state": 2, "n": NOWHERE | {"below": [3], "threshold": 4}}]
        refused(certificate, "state 2 (1 dead at hand), n = 3, question (1,2): helps and the strategy disagree")

    def test_help_left_out(self):
        certificate = with_a_cycle_of_three()
        certificate["helps"] = []
        reason = "state 6 (1 dead at hand), n = 3, question (0,a): helps and the strategy disagree"
        refused(certificate, reason, state=6)

    def test_help_where_there_is_no_secret(self):
        certificate = document()
        certificate["helps"] = [{"state": 2, "n": NOWHERE | {"below": [2], "threshold": 3}}]
        refused(certificate, "state 2 (1 dead at hand), n = 2: with no secret the additional color cannot help")

    def test_help_where_a_fresh_color_does_as_well(self):
        certificate = with_a_cycle_of_three()
        certificate["helps"][0]["n"] |= {"below": [3, 4], "threshold": 5}
        change_strategy(certificate, 6, 1, {1: "(0,a)"})
        reason = "it is optimal, so the additional color does not help there"
        refused(certificate, f"state 6 (1 dead at hand), n = 4, question (...3...): {reason}", state=6)

    def test_help_where_a_plain_question_does_as_well(self):
        certificate = document("mm2-worst")
        certificate["helps"] = [{"state": 2, "n": NOWHERE | {"below": [3], "threshold": 4}}]
        change_strategy(certificate, 2, 1, {1: "(0,a)"})
        refused(certificate, "state 2 (1 dead at hand), n = 3, ...the additional color does not help there")

    @pytest.mark.parametrize(
        "numbers",
        [
            {"below": [2, 3]},  # below the state's explicit colors
            {"below": [], "threshold": 2, "residues": [0]},
            {"threshold": 8},  # beyond the horizon
            {"period": 3},
        ],
    )
    def test_help_that_the_tables_cannot_show(self, numbers):
        certificate = with_a_cycle_of_three()
        certificate["helps"][0]["n"] |= {"threshold": 7, "period": 2}
        check_state(certificate, 6)
        certificate["helps"][0]["n"] |= numbers
        refused(certificate, "the tables do not support ...", state=6)


class TestTheorem:
    def test_state_0_must_be_the_whole_game(self):
        certificate = document()
        certificate["states"][0]["pattern"] = "(*,*)|(0,*)"
        refused(certificate, "state 0 is not the whole game")

    @pytest.mark.parametrize(("rules", "value"), [("standard", 0), ("additional", 2), ("live", 2**32 + 1)])
    def test_a_first_value_that_the_tables_do_not_support(self, rules, value):
        certificate = document()
        certificate["theorem"][rules]["table"][0] = value
        refused(certificate, f"at n = 1 the theorem ({rules}) says {value}, and the tables 1")

    @pytest.mark.parametrize(("layer", "rules"), [(0, "standard"), (1, "additional"), (2, "live")])
    def test_each_theorem_has_its_own_layer(self, layer, rules):
        certificate = document()
        change_formula(certificate, 0, {2: 1}, layers=[layer])
        refused(certificate, f"at n = 2 the theorem ({rules}) says 8, and the tables 9")

    def test_a_theorem_of_higher_degree_that_agrees_with_the_first_values(self):
        certificate = document()
        truth, vanishing = Formula.from_json(certificate["theorem"]["standard"]), (1,)
        for n in range(3, 11):
            vanishing = polynomial.multiply(vanishing, (-n, 1))
        wrong = tuple(polynomial.add(p, vanishing) for p in truth.polynomials)
        certificate["theorem"]["standard"] = Formula(1, truth.table, wrong).to_json()
        refused(certificate, "at n = 11 the theorem (standard) says ...")

    def test_a_theorem_of_a_longer_period_that_agrees_with_the_first_values(self):
        certificate = document("mm1-worst")
        certificate["theorem"]["live"]["polynomials"] = [[0, 1]] * 11 + [[1, 1]]
        refused(certificate, "at n = 11 the theorem (live) says 12, and the tables 11")

    def test_a_theorem_must_cover_every_n(self):
        certificate = document()
        certificate["theorem"]["standard"] |= {"start": 2, "table": [8]}
        refused(certificate, "the theorem must start at n = 1")

    @pytest.mark.parametrize(
        ("numbers", "reason"),
        [
            ({"below": [4], "threshold": 5}, "at n = 4 the stated gap between standard and live is wrong"),
            ({"threshold": 6, "period": 2, "residues": [1]}, "at n = 7 the stated gap between ... is wrong"),
            ({"below": [500], "threshold": 501}, "the tables do not support n = 500"),
            ({"threshold": 6, "period": 11, "residues": [10]}, "the tables do not support every n >= 10 ..."),
        ],
    )
    def test_a_gap_that_is_none(self, numbers, reason):
        certificate = document()
        certificate["gaps"]["standard_below_live"] = NOWHERE | numbers
        refused(certificate, reason)

    @pytest.mark.parametrize(
        ("layer", "rules", "change", "reason"),
        [
            (2, "live", 1, "at n = 2 the stated gap between standard and live is wrong"),
            (2, "live", -1, "at n = 2 the standard rules cost more than the live rules"),
            (1, "additional", -1, "at n = 2 the stated gap between additional and standard is wrong"),
            (1, "additional", 1, "at n = 2 the additional rules cost more than the standard rules"),
        ],
    )
    def test_a_gap_left_out_or_the_wrong_way_round(self, layer, rules, change, reason):
        certificate = document()
        change_formula(certificate, 0, {2: change}, layers=[layer])
        certificate["theorem"][rules]["table"][1] += change
        refused(certificate, reason)


class TestListedStates:
    def test_a_true_state_that_no_game_reaches(self):
        """With it, the verdict would say that the additional color helps in two-peg Mastermind."""
        certificate = with_a_cycle_of_three()
        assert check_state(certificate, 6).children == [6]
        refused(certificate, "state 6 is listed, but no question leads to it")

    @pytest.mark.parametrize(("state", "pattern"), [(0, "(*,*)"), (3, "(1,1)|(*,1)|(0,*)|(0,0)"), (4, "(0,*)")])
    def test_a_state_that_stands_twice(self, state, pattern):
        certificate = document()
        add(certificate, "states", certificate["states"][state] | {"pattern": pattern})
        refused(certificate, f"state 6 is state {state} again")

    @pytest.mark.parametrize("state", range(1, 6))
    def test_every_state_is_checked(self, state):
        certificate = document()
        change_strategy(certificate, state, 2, {3: "(a,a)"})
        refused(certificate, f"state {state} (live rules), ...that is not a question of this state")
