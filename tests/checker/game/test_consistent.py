"""Near misses of a game's certificate under consistent play, whole or short."""

import gzip
import json

import numpy as np
import pytest
from game_documents import add, change_formula, change_strategy, document, refused, verdict
from long_games import FROZEN

from checker.game import catalogue, profiles, splitting, tables
from checker.game import format as game_format
from checker.game.bounds import Inequalities
from checker.game.children import cost_at_once
from checker.game.format import GameProof, State
from checker.game.interface import GameReader
from checker.game.rules import Rules
from checker.game.sides import Sides
from checker.verdict import Invalid, Malformed, TooLarge

pytestmark = pytest.mark.corpus


def short():
    return json.loads(gzip.decompress((FROZEN / "game-v3-short.json.gz").read_bytes()))


@pytest.mark.parametrize(
    ("name", "questions"), [("mm2-consistent", 13), ("mm3-consistent", 1243), ("ab3-consistent-worst", 424)]
)
def test_a_true_certificate_is_valid(name, questions):
    certificate = document(name)
    found = verdict(certificate)
    stated = {field: certificate[field] for field in ("game", "pegs", "objective", "rules", "theorem")}
    assert found.details == stated | {"states": len(certificate["states"]), "questions": questions}
    assert found.statements[0].endswith(" of consistent play is")
    assert all(line.startswith(("  L(n) = ", "  W(n) = ")) for line in found.statements[1:])


def test_a_short_certificate_proves_the_upper_bound_only():
    certificate = short()
    found = verdict(certificate)
    assert found.statements[0].endswith(" of consistent play is at most")
    assert found.statements[-2:] == (
        "This is a short certificate: its strategy costs just that, which proves the upper bound only.",
        "The lower bound is not checked here. "
        f"It is in the long certificate with the SHA-256 {certificate['long_sha256']}.",
    )
    assert found.details["long_sha256"] == certificate["long_sha256"]


def test_a_short_certificate_does_not_pass_as_a_whole_one():
    certificate = short()
    del certificate["long_sha256"]
    refused(certificate, "state ...: its child ... is not a listed state")


def test_a_short_certificate_costs_what_it_says():
    certificate = short()
    change_formula(certificate, 1, {2: -1})
    refused(certificate, "state 0 (consistent play), n = 5, question (0,1,2): it costs less than the formula")
    certificate = short()
    change_formula(certificate, 1, {2: 1})
    refused(certificate, "state 0 (consistent play), n = 5, question (0,1,2): the strategy asks it, and it ...")


@pytest.mark.parametrize("question", ["(1,2)", "(0,a)", "(0,0)"])
def test_lemma_11_a_question_that_cannot_be_the_secret_is_illegal(question):
    certificate = document("mm2-consistent")
    state = next(i for i, entry in enumerate(certificate["states"]) if entry["pattern"] in ("(0,*)", "(*,0)"))
    change_strategy(certificate, state, 0, {3: question})
    refused(certificate, f"state {state} (consistent play), n = 4, question {question}: that is not a ...")


def test_lemma_11_every_consistent_question_is_tried():
    """Opening with (0,0) is a true strategy, and no optimal one."""
    certificate = document("mm2-consistent")
    change_formula(certificate, 0, {3: 1})
    refused(certificate, "state 0 (consistent play), n = 3, question ...: it costs less than the formula", state=0)


def test_the_formulas_of_free_play_are_no_consistent_ones():
    certificate, free = document("mm2-consistent"), document("mm2")
    certificate["states"][0]["formulas"] = [add(certificate, "formulas", free["formulas"][0])]
    certificate |= {"horizon": 12, "theorem": {"consistent": free["theorem"]["standard"]}}
    refused(certificate, "state 0 (consistent play), n = 6, question ...: the strategy asks it, and it costs ...")


def test_lemma_4_a_pair_that_stays_together_takes_three_consistent_questions():
    cycle = np.array([[0x02, 0x10, 0x21]])
    assert cost_at_once(Rules("mm", 2, consistent=True), True, cycle).tolist() == [3]
    assert cost_at_once(Rules("mm", 2), True, cycle).tolist() == [0]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"rules": "live"}, "rules must be one of consistent"),
        ({"version": 1}, "the certificate has the unknown field 'rules'"),
        ({"helps": []}, "the certificate has the unknown field 'helps'"),
        ({"long_sha256": "0" * 63}, "long_sha256 must be a SHA-256 in 64 hexadecimal digits"),
        ({"long_sha256": 0}, "long_sha256 must be a SHA-256 in 64 hexadecimal digits"),
    ],
)
def test_the_fields(change, reason):
    refused(document("mm2-consistent") | change, reason, Malformed)


def test_free_play_has_no_short_or_long_certificate():
    refused(
        document() | {"long_sha256": "0" * 64}, "the certificate has the unknown field 'long_sha256'", Malformed
    )
    with pytest.raises(Malformed, match="only consistent play has a long certificate of a game"):
        GameProof(document("mm2-consistent") | {"version": 1}, is_manifest=True)


def test_the_limits(monkeypatch):
    refused(document("mm2-consistent") | {"pegs": 5}, "the checker takes at most 4 pegs", TooLarge)
    monkeypatch.setattr(game_format, "MAX_CONSISTENT_CLAUSES", 3)
    refused(document("mm2-consistent"), "state ... has more than 3 clauses", TooLarge)
    proof = GameProof(document("mm2-consistent"))
    monkeypatch.setattr(tables, "MAX_VALUE", 64)
    with pytest.raises(TooLarge, match=r"a state has a number of secrets of 2\^6 or more below m = 9"):
        tables.question_costs(proof, [proof.state(0)], 9)


def test_four_pegs_have_sixteen_colors():
    certificate = document("ab1-consistent") | {"pegs": 4, "horizon": 12}
    thirteen = "(0,*,*,*)|(1,2,3,4)|(5,6,7,8)|(9,10,11,12)"
    certificate["states"] = [
        certificate["states"][0] | {"pattern": p} for p in (thirteen, f"{thirteen}|(13,0,1,2)")
    ]
    proof = GameProof(certificate)
    assert proof.rules.tuples[proof.state(0).clauses[0]] == (0, 16, 16, 16)
    with pytest.raises(TooLarge, match="state 1 has more than 13 colors"):
        proof.state(1)


def test_four_pegs_have_eight_times_the_room(monkeypatch):
    root = {"pattern": "(*,*,*,*)", "formulas": [0], "strategies": [0]}
    certificate = document("ab1-consistent") | {"pegs": 4, "horizon": 12, "states": [root] * 8}
    monkeypatch.setattr(game_format, "MAX_STATES", 1)
    proof = GameProof(certificate)
    assert Rules("ab", 3).room == 1
    refused(certificate | {"states": [root] * 9}, "states has more than 8 items", TooLarge)
    monkeypatch.setattr(catalogue, "MAX_ALL_CLAUSES", 1)
    catalogue.Catalogue(proof.rules, [list(range(8))])
    with pytest.raises(TooLarge, match="more than 8 clauses in all"):
        catalogue.Catalogue(proof.rules, [list(range(9))])
    for name, columns, reason in ("MAX_FORMULA_CELLS", 80, "formulas"), ("MAX_CELLS", 8, "tables"):
        monkeypatch.setattr(tables, name, 10)
        tables.require_room(proof, columns)
        with pytest.raises(TooLarge, match=f"its {reason} would .* more than 80 values"):
            tables.require_room(proof, columns + 1)
    tables.require_small(2**43 - 1, proof.rules, "it", 1)
    with pytest.raises(TooLarge, match=r"it of 2\^43 or more"):
        tables.require_small(2**43, proof.rules, "it", 1)


def test_the_constants_are_those_of_the_manual():
    assert tuple(document()["theorem"]) == game_format.RULES
    assert (game_format.MAX_STATES, game_format.MAX_CLAUSES, game_format.MAX_CONSISTENT_CLAUSES) == (
        10**5,
        256,
        1024,
    )
    assert (game_format.MAX_HORIZON, game_format.MAX_PERIOD, tables.MAX_DEGREE) == (1000, 12, 8)
    assert (catalogue.MAX_ALL_CLAUSES, tables.MAX_FORMULA_CELLS, tables.MAX_CELLS) == (10**6, 2 * 10**6, 10**7)
    assert (tables.MAX_VALUE, profiles.MAX_SEARCHES) == (2**40, 1000)


def test_a_short_certificate_is_read_as_far_as_one_game_needs():
    manifest = json.loads((FROZEN / "game-v3-long" / "manifest.json").read_text())
    reader = GameReader(manifest, blank=31)
    patterns = list(map(reader.clauses, range(reader.states)))
    assert reader.starred == tuple(31 in sum(clauses, ()) for clauses in patterns)
    for state in range(0, reader.states, 7):
        moved = [tuple(31 if c == 31 else c + 2 for c in reversed(clause)) for clause in patterns[state]]
        ((found, renaming),) = reader.relabellings(np.array([moved]))
        renamed = [[31 if c == 31 else renaming.colors[c] for c in clause] for clause in patterns[state]]
        placed = {tuple(color for _, color in sorted(zip(renaming.pegs, row, strict=True))) for row in renamed}
        assert (found, placed) == (state, set(moved))
    ending, listed = reader.relabellings(np.array([[(0, 1, 2)], [(0, 1, 31)]]))
    assert (ending, len(patterns[listed[0]])) == (None, 1)
    assert reader.identify([(0, 1, 2), (0, 2, 1)]) == (None, 3)
    assert reader.relabellings(np.array([[(0, 1, 2)]] * 2)) == [None, None]
    with pytest.raises(Invalid, match="is not a listed state"):
        reader.relabellings(np.array([[(0, 31, 31), (1, 2, 3)]]))
    assert "catalogue" not in vars(reader)
    assert reader.question_count() == verdict(short()).details["questions"]
    assert GameReader(document("ab3-consistent"), blank=31).question_count() == 424
    for entry in 0, {"pattern": 0, "formulas": [0], "strategies": [0]}:
        with pytest.raises(Malformed, match="state 0 must be"):
            assert GameReader(manifest | {"states": [entry]}, blank=31).starred


def test_a_short_strategy_must_ask_a_question_of_its_state():
    certificate = short()
    certificate["strategies"][0] = {"table": [], "cycle": ["(0,1,a)"]}
    refused(certificate, "state 0: its strategy asks none of its questions")


def test_counts_past_8_bits_are_kept_whole(monkeypatch):
    rules = Rules("mm", 2, consistent=True)
    squares = [[16 * a + b for a in range(side) for b in range(side)] for side in (13, 12)]
    cross = [code for code in squares[0] if (code < 16) != (code % 16 == 0)]
    listed = catalogue.Catalogue(rules, [*squares, cross, [0x00, 0x01, 0x11]])
    splitter = splitting.Splitter(listed, False, chosen=lambda state: [0])
    assert set(splitter.split([0]).children.ravel()) == {-1, 1, 2}
    monkeypatch.setattr(splitting, "cost_if_told_apart", lambda worst, sizes: 100 * sizes)
    assert splitter.split([3]).constants.tolist() == [[200]]
    states = [State(squares[0][:size], [0], [0]) for size in range(1, 170)]
    assert tables.question_costs(GameProof(document("mm2-consistent")), states, 1)[1].tolist() == list(range(169))


def test_a_batch_may_have_many_sides():
    bounds = Inequalities(GameProof(document("mm2-consistent")))
    sides = Sides(bounds.splitter, bounds.tables, bounds.proof.layers, [0] * 100)
    assert sorted(sides.side_of[sides.side_of >= 0]) == list(range(200))
