"""A near miss for each condition of a certificate of bounds, with its reason. It needs only the checker."""

import json
import zlib
from pathlib import Path

import pytest

from checker.bound import citations, closing, covers, default, limits, masks, parts, refutation, rules, strategy
from checker.bound import format as reader
from checker.bound.check import check_bound, check_refutations
from checker.bound.format import BoundProof, Link
from checker.bound.interface import check_upper_bound
from checker.bound.limits import budget_for
from checker.bound.position import Position
from checker.budget import Stopped
from checker.verdict import Invalid, Malformed, TooLarge

pytestmark = pytest.mark.corpus

# The running example of docs/proofs/bound-certificates.md: Mastermind with two pegs.
MM2 = (Path(__file__).parents[2] / "data" / "frozen" / "bound-v1.json").read_text()
AB2 = """{"format": "pegproof", "version": 1, "kind": "bound", "game": "ab", "pegs": 2,
 "lower": {"table": [2], "deficit": 2}, "upper": {"table": [], "deficit": 2},
 "refutations": [
  {"rules": "standard", "colors": 2, "positions": [{"left": 1, "symmetries": [], "leaves": [], "links": []}]},
  {"rules": "additional", "colors": 3, "positions": [{"left": 2, "symmetries": [], "leaves": [], "links": []}]}],
 "opening": [
  {"start": 2, "table": [[4, "01", "01"], [3, "01", "012"], [2, "01", ""]],
   "then": {"00": [0, "01", ""], "01": [1, "01", "10"], "10": [1, "01", "01"]}, "ends": {}},
  {"start": 3, "table": [[1, "01", "23410"], [0, "01", "234501"]], "then": {"00": [1, "01", "01"]}, "ends": {}}],
 "nodes": [["04", {"00": "12", "01": "12"}], ["03", {}], ["01", {}], ["01", {}], ["01", {}]]}"""
MM1 = """{"format": "pegproof", "version": 1, "kind": "bound", "game": "mm", "pegs": 1,
 "lower": {"table": [1], "deficit": 0}, "upper": {"table": [], "deficit": 0},
 "refutations": [
  {"rules": "additional", "colors": 2, "positions": [{"left": 1, "symmetries": [], "leaves": [], "links": []}]}],
 "opening": [{"start": 1, "table": [[0, "0", ""]], "then": {"00": [0, "0", ""]}, "ends": {}}],
 "nodes": [["0", {}]]}"""
GONE = object()


def edited(text, *edits):
    """An edit is a path such as `nodes/3/0`, and a value. A list grows by one, and GONE deletes."""
    document = json.loads(text)
    for path, value in zip(edits[::2], edits[1::2], strict=True):
        *steps, last = path.split("/")
        place = document
        for step in steps:
            place = place[int(step) if isinstance(place, list) else step]
        if isinstance(place, list):
            place[int(last) : int(last) + 1] = [] if value is GONE else [value]
        elif value is GONE:
            del place[last]
        else:
            place[last] = value
    return document


def lost(left, leaves=(), links=(), symmetries=()):
    return {"left": left, "symmetries": list(symmetries), "leaves": list(leaves), "links": list(links)}


def refute(game, pegs, colors, *positions, rules="additional"):
    """Checks one refutation, and nothing else."""
    refutations = [{"rules": rules, "colors": colors, "positions": list(positions)}]
    document = edited(MM1, "game", game, "pegs", pegs, "refutations", refutations)
    check_refutations(BoundProof(document), budget_for(document), 1, lambda *_: None)


def cases(*rows):
    return [pytest.param(*row, id=f"{index}-{row[-1][:40]}") for index, row in enumerate(rows)]


def assert_refused(error, reason, function, *arguments, **options):
    with pytest.raises(error) as raised:
        function(*arguments, **options)
    assert reason in str(raised.value)
    assert str(raised.value).isprintable()


ROOT = "refutations/1/positions/0"
FAR = "refutations/1/positions/1"


@pytest.mark.parametrize(
    ("text", "edits", "lines"),
    [
        (MM2, (), ["W(n) = ceil((n + 3)/2) for n >= 2", "W(1) = 1"]),
        (AB2, (), ["W(n) = ceil((n + 2)/2) for n >= 2"]),
        (MM1, (), ["W(n) = n for n >= 1"]),
        (MM1, ("lower/deficit", -1), ["n - 1 <= W(n) <= n for n >= 1", "W(1) = 1"]),
        (MM1, ("upper/deficit", 1), ["n <= W(n) <= n + 1 for n >= 1"]),
        (AB2, ("lower/deficit", 0), ["ceil(n/2) <= W(n) <= ceil((n + 2)/2) for n >= 2", "W(2) = 2"]),
        (
            MM2,
            ("lower/table", [1, 3, 2]),
            ["W(n) = ceil((n + 3)/2) for n >= 4", "W(1) = 1", "W(2) = 3", "2 <= W(3) <= 3"],
        ),
        (
            MM2,
            ("lower/table", [1], "lower/deficit", 1, "upper/table", [1, 3, 3], "upper/deficit", 4),
            ["ceil((n + 1)/2) <= W(n) <= ceil((n + 4)/2) for n >= 1", "W(1) = 1", "2 <= W(3) <= 3"],
        ),
        (AB2, ("upper/table", [3]), ["W(n) = ceil((n + 2)/2) for n >= 3", "2 <= W(2) <= 3"]),
        (
            MM2,
            ("lower/table", [1, 3, 3, 4, 4, 4]),
            [
                "W(n) = ceil((n + 3)/2) for n >= 7",
                "W(1) = 1",
                "W(2) = 3",
                "W(3) = 3",
                "W(4) = 4",
                "W(5) = 4",
                "4 <= W(6) <= 5",
            ],
        ),
    ],
)
def test_the_verdict_restates_the_bounds(text, edits, lines):
    assert [line.strip() for line in check_bound(edited(text, *edits)).statements[1:]] == lines


def test_the_verdict_names_the_game_and_reports_progress():
    told = []
    verdict = check_bound(edited(MM2), 2, lambda *report: told.append(report))
    lead = "and n colors, the least number of questions in the worst case obeys"
    assert (verdict.verdict, verdict.statements[0]) == ("valid", f"In Mastermind with 2 pegs {lead}")
    assert check_bound(edited(MM1)).statements[0] == f"In Mastermind with 1 peg {lead}"
    assert check_bound(edited(AB2)).statements[0] == f"In the AB game with 2 pegs {lead}"
    bounds = {"lower": {"table": [1, 3, 3, 4, 4], "deficit": 3}, "upper": {"table": [1], "deficit": 3}}
    assert verdict.details == {"game": "mm", "pegs": 2, "objective": "worst", **bounds}
    assert told == [
        *(("checking the opening", done, 3) for done in range(1, 4)),
        *(("checking the strategy", done, 8) for done in range(1, 9)),
        *(("checking the refutations", done, 3) for done in (1, 3)),
    ]


@pytest.mark.parametrize(
    ("text", "edits", "reason"),
    cases(
        # From the refutations to every n.
        (MM2, ("lower/table/0", 2), "at n = 1 the lower bound is 2, and the refutations give 1"),
        (MM2, ("lower/table/1", 4), "at n = 2 the lower bound is 4, and the refutations give 3"),
        (MM2, ("lower/table/2", 4), "at n = 3 the lower bound is 4, and the refutations give 3"),
        (MM2, ("lower/table/4", 5), "at n = 5 the lower bound is 5, and the refutations give 4"),
        (MM2, ("refutations/0", GONE), "at n = 2 the lower bound is 3, and the refutations give 1"),
        (MM2, ("refutations", []), "at n = 2 the lower bound is 3, and the refutations give 1"),
        (MM2, ("refutations/0/rules", "standard"), "at n = 3 the lower bound is 3, and the refutations give 1"),
        (MM2, ("lower/deficit", 4), "at n = 7 the lower formula is 6, which no refutation"),
        (AB2, ("lower/deficit", 3), "at n = 4 the lower formula is 4"),
        (AB2, ("lower/table", [2, 3], "lower/deficit", 3), "at n = 4 the lower formula is 4"),
        (AB2, ("lower/table", []), "at n = 2 the lower formula is 2"),
        (MM1, ("refutations/0/rules", "standard"), "at n = 2 the lower formula is 2"),
        (MM1, ("lower/table", []), "at n = 1 the lower formula is 1"),
        # A refutation's positions.
        (MM2, ("refutations/0/positions/0/left", 3), "refutation 0, position 0: nothing closes the question 00"),
        (MM2, (f"{ROOT}/symmetries/1", GONE), "refutation 1, position 0: nothing closes the question 02"),
        (MM2, (f"{ROOT}/symmetries/0", GONE), "nothing closes the question 02"),
        (MM2, (f"{ROOT}/symmetries/0/1", "10234"), "position 0, symmetry 0: the relabelling must list just"),
        (MM2, (f"{ROOT}/links", [], FAR, GONE), "nothing closes the question 01"),
        (MM2, (f"{ROOT}/links", [], f"{ROOT}/leaves", [["01", "00", ""]]), "position 1 is the target of no link"),
        (MM2, (f"{FAR}/left", 2), "refutation 1, position 1 must be lost in 3 questions"),
        (MM2, (f"{FAR}/left", 4), "position 1: nothing closes the question 00"),
        (MM2, (f"{ROOT}/links/0/3", 0), "the set that answers 00 to 01 must link to a later position"),
        (MM2, (f"{ROOT}/links/0/5", "234"), "00 to 01: the relabelling must list just the colors"),
        (MM2, (f"{ROOT}/links/0/5", "23450"), "the relabelling must list just the colors"),
        (MM2, (f"{ROOT}/links/1", ["00", "00", "", 1, "01", "12345"]), "00 to 00 is not the set of position 1"),
        (MM2, (f"{ROOT}/links/0/2", "5", f"{ROOT}/links/0/5", "234"), "position 1: nothing closes the question 00"),
        (MM2, (f"{ROOT}/leaves/0", ["01", "02", ""]), "the set that answers 02 to 01 has fewer than 2 secrets"),
        (MM2, (f"{ROOT}/leaves/0", ["01", "11", ""]), "has fewer than 2 secrets"),
        (MM2, (f"{ROOT}/leaves/0", ["01", "00", "345"]), "00 to 01 without 345 has fewer than 2 secrets"),
        (MM2, (f"{ROOT}/leaves/0", ["01", "00", "5"]), "without 5 is not lost in 3 questions by the sizes"),
        (MM2, (f"{ROOT}/leaves", [["01", "00", ""], ["01", "01", "45"]]), "01 to 01 without 45 is not lost in 3"),
        (MM2, (f"{FAR}/symmetries", [["01", "012"]]), "the relabelling must list just the colors"),
        (AB2, (f"{ROOT}/leaves", [["01", "02", ""]]), "has fewer than 2 secrets"),
        (AB2, (f"{ROOT}/symmetries", [["01", "01"]]), "the relabelling must list just the colors"),
        (MM1, ("refutations/0/colors", 1), "position 0 has one secret, which one question finds"),
        # Questions.
        (MM2, ("nodes/0/0", "0."), "node 0: the question 0. needs more dead colors than the 0 at hand"),
        (MM2, ("nodes/2/0", "0."), "node 2: the question 0. needs more dead colors than the 0 at hand"),
        (MM2, ("nodes/2/1/10", "0."), "node 2, answer 10: the question 0. needs more dead colors than the 0"),
        (MM2, ("nodes/0/0", "01"), "node 0: the question 01 needs more fresh colors than the 0 at hand"),
        (MM2, ("nodes/6/1/10/0", "32"), "answer 10: the question 32 needs more fresh colors than the 0 at hand"),
        (MM2, ("opening/0/table/0/2", "", "nodes/0/0", "01"), "needs more fresh colors than the 1 at hand"),
        (MM2, ("nodes/2/0", "02"), "node 2: the question 02 must number its fresh colors from 0 on"),
        (MM2, ("nodes/3/0", "03"), "node 3: the question 03 must number its fresh colors from 2 on"),
        (MM2, ("nodes/6/1/10/1/00", ["1.", {"10": "14"}]), "answer 10: the question 14 comes when no question"),
        # Branches and the default.
        (MM2, ("nodes/0/1/00", "00"), "node 0 has a branch for the answer 00, which no secret gives"),
        (AB2, ("nodes/4/0", "10", "nodes/4/1/00", "01"), "node 4 has a branch for the answer 00"),
        (MM2, ("nodes/2/1", {}), "node 2: the default does not find the secret 21 in the questions left"),
        (MM2, ("nodes/4/1/10", GONE), "node 4: the default does not find the secret 04"),
        (MM2, ("nodes/7/0", "11"), "node 7: the default does not find the secret 02"),
        (MM2, ("upper/table", [1, 2]), "node 1: the default does not find the secret 11"),
        (MM2, ("upper/deficit", 2), "the default does not find"),
        (AB2, ("upper/table", [1]), "node 4: the default does not find the secret 10"),
        (AB2, ("nodes/0/1/00", GONE), "node 0: the default does not find"),
        # Links to nodes.
        (MM2, ("nodes/8", ["00", {}]), "node 8 is the target of no link"),
        (MM2, ("nodes/4/1/10/0", 4), "node 4, answer 10 must link to a later node"),
        (MM2, ("nodes/4/1/10/0", 0), "must link to a later node"),
        (MM2, ("nodes/4/1/00/1", "01"), "node 4, answer 00 does not give the clauses of node 7"),
        (MM2, ("nodes/4/1/00/2", "134"), "node 4, answer 00 does not give the clauses of node 7"),
        (MM2, ("nodes/4/1/00/2", "10"), "node 4, answer 00: the relabelling must list just the colors"),
        (MM2, ("nodes/4/1/00/2", "13"), "the relabelling must list just the colors"),
        (MM2, ("opening/0/table/2/0", 1), "state 0 at m = 3 has 3 star colors, and node 1 has 2"),
        # The opening.
        (MM2, ("opening/0/start", 2, "opening/0/table/0", GONE), "state 0 must start at m = 1"),
        (AB2, ("opening/0/start", 1), "state 0 must start at m = 2"),
        (MM2, ("upper/table", [1, 3, 3, 3]), "the table of state 0 must reach as far as that of the upper bound"),
        (MM2, ("upper/table", [1, 4]), "the tail of state 0 needs the upper formula to hold at n = 2"),
        (MM2, ("upper/table", [1, 3, 4]), "the tail of state 0 needs the upper formula to hold at n = 3"),
        (MM2, ("opening/0/table/2", GONE), "the table of state 0 must reach m = 3"),
        (MM2, ("opening/2/table/1", GONE), "the table of state 2 must reach m = 3"),
        (MM2, ("opening/1/start", 1), "state 1 starts below m = 2"),
        (MM2, ("opening/1/start", 3), "state 0, answer 10 needs state 1 to start by m = 2"),
        (AB2, ("opening/1/table/1", GONE), "state 1, answer 00 needs state 1 to start by m = 2"),
        (MM2, ("opening/0/then/01", GONE), "state 0 must link to a state for just the answers that leave a star"),
        (MM2, ("opening/0/then/02", [2, "01", "01"]), "for just the answers that leave a star"),
        (MM2, ("opening/0/then/00/0", 1), "state 0, answer 00 leaves the whole game, and must link to state 0"),
        (MM2, ("opening/0/then/01/0", 1), "state 0, answer 01 does not give the clauses of state 1"),
        (MM2, ("opening/1/then/00/0", 0), "state 1, answer 00 does not give the clauses of state 0"),
        (MM2, ("opening/0/then/10/2", "012"), "state 0, answer 10: the relabelling must list just the colors"),
        (MM2, ("opening/0/ends/10", "00"), "state 0 has a branch for the answer 10, which no secret gives"),
        (
            MM2,
            ("opening/1/ends/10", ["0.", {"00": ["2.", {"10": ["2.", {"10": "21"}]}]}]),
            "comes when no question",
        ),
        (MM2, ("opening/3", json.loads(MM2)["opening"][2]), "state 3 is the target of no link from an earlier"),
    ),
)
def test_a_failing_step_is_invalid(text, edits, reason):
    assert_refused(Invalid, reason, check_bound, edited(text, *edits))


@pytest.mark.parametrize(
    "edits",
    [
        (f"{ROOT}/links", [], FAR, GONE, f"{ROOT}/leaves", [["01", "00", ""], ["00", "00", ""]]),
        (f"{ROOT}/links/1", ["00", "00", "3", 1, "10", "5421"]),
        (f"{FAR}/symmetries", [["10", "1023"]], f"{FAR}/leaves", [["01", "00", ""]]),
        ("opening/1/ends/10", ["0.", {"00": ["2.", {"10": "21"}]}]),
        ("opening/0/ends/02", [8, "01", "10"], "nodes/8", ["01", {}]),
        ("nodes/1/1/10", [8, "01", "01"], "nodes/8", ["00", {}]),
        ("nodes/6/1/10/0", ".3"),
        ("lower/table", [1]),
    ],
)
def test_the_neighbors_of_the_near_misses_are_valid(edits):
    assert check_bound(edited(MM2, *edits)).verdict == "valid"


# In the first, a link with dead colors and questions to spare comes before one with none. In the second, after.
SPARE_FIRST = ("opening/0/ends/02", [8, "01", "01"], "nodes/1/1/02", [8, "01", "01"])
SPARE_LAST = ("opening/0/ends/02", [0, "01", "01"], "opening/0/table/0/0", 8, "nodes/2/1/00", [8, "01", "2"])


@pytest.mark.parametrize(
    ("links", "secret", "dot", "detour"),
    [
        (SPARE_FIRST, "10", "1.", ["00", {"10": ["00", {"10": "10"}]}]),
        ((*SPARE_LAST, "nodes/0/0", "10"), "00", "0.", None),
    ],
)
def test_a_node_has_the_fewest_dead_colors_of_its_links(links, secret, dot, detour):
    check_upper_bound(edited(MM2, *links, "nodes/8", [secret, {}]))
    document = edited(MM2, *links, "nodes/8", [dot, {}])
    assert_refused(Invalid, f"node 8: the question {dot} needs more dead colors", check_upper_bound, document)
    if detour:
        document = edited(MM2, *links, "nodes/8", detour)
        assert_refused(Invalid, "comes when no question is left", check_upper_bound, document)


def test_a_node_keeps_the_few_questions_of_its_first_link():
    """The secret 10 is linked with 2 questions left at n = 2, and then with 3 at n = 3."""
    links = ("upper/table", [1, 3], "upper/deficit", 5, "nodes/1/1/02", [8, "01", "01"])
    links += ("nodes/2/1/02", [8, "01", "01"])
    check_upper_bound(edited(MM2, *links, "nodes/8", nested(2, "10")))
    document = edited(MM2, *links, "nodes/8", nested(3, "10"))
    assert_refused(Invalid, "comes when no question is left", check_upper_bound, document)


def test_a_position_is_lost_in_the_most_questions_that_a_link_needs():
    """The pair 23 and 32 is cited as lost in 2, which is false, and later as lost in 1."""
    root = lost(3, links=[["01", "00", "", 1, "01", "23"], ["22", "10", "01", 2, "01", "23"]])
    square = lost(2, links=[["00", "10", "", 2, "01", "01"]])
    assert_refused(Invalid, "position 2 must be lost in 2 questions", refute, "mm", 2, 4, root, square, lost(1))


def test_the_rules_decide_which_dots_a_refutation_must_meet():
    """AB with 3 pegs and 3 colors takes 4 questions, and 3 with a dot."""
    root = lost(3, leaves=[["012", "12", ""]], symmetries=[["012", "102"], ["012", "120"]])
    refute("ab", 3, 3, root, rules="standard")
    assert_refused(Invalid, "nothing closes the question 01.", refute, "ab", 3, 3, root)


def test_a_set_has_the_dead_colors_that_the_game_leaves_it():
    """The secrets 011, 101 and 110 are lost in 2 only while no color is dead."""
    root = lost(3, leaves=[["111", "20", "2"]])
    assert_refused(Invalid, "position 0: nothing closes", refute, "mm", 3, 2, root, rules="standard")
    assert_refused(Invalid, "without 2 is not lost in 2", refute, "mm", 3, 3, root, rules="standard")
    assert_refused(Invalid, "without 2 is not lost in 2", refute, "mm", 3, 2, root)


def test_a_symmetry_must_map_the_set_onto_itself():
    link = ["01", "01", "", 1, "01", "0123"]  # (1,2), (1,3), (2,0) and (3,0)
    document = edited(MM2, f"{FAR}/links", [[*link[:3], 2, *link[4:]]], "refutations/1/positions/2", lost(2))
    document["refutations"][1]["positions"][2]["symmetries"] = [["10", "1023"], ["01", "1023"]]
    assert_refused(Invalid, "position 2, symmetry 1 does not map the set onto itself", check_bound, document)


def test_dots_need_as_many_dead_colors_in_the_ab_game():
    """Three pegs and four colors: the answer 03 leaves one dead color."""

    def check(ask):
        document = edited(AB2, "pegs", 3, "refutations", [], "nodes", [["012", {"03": ask}]])
        proof = BoundProof(document)
        played = strategy.Strategy(proof, budget_for(document))
        played.follow(Position.whole_game(proof.rules, 4, 9), Link(0, rules.Relabelling(b"\0\1\2", b"")), "")
        played.finish(lambda *_: None)

    check("01.")
    assert_refused(Invalid, "the question 0.. needs more dead colors than the 1 at hand", check, "0..")


@pytest.mark.parametrize(
    ("edits", "reason"),
    cases(
        (("extra", 1), "the certificate has the unknown field 'extra'"),
        (("nodes", GONE), "the certificate lacks the field 'nodes'"),
        (("game", "\x1b[2J"), "game must be one of mm, ab"),
        (("pegs", 0), "pegs must be at least 1"),
        (("pegs", True), "pegs must be a whole number"),
        (("lower", []), "lower must be an object"),
        (("upper/table", {}), "upper.table must be a list"),
        (("upper/table/0", 0), "an entry of upper.table must be at least 1"),
        (("lower/deficit", 2.5), "lower.deficit must be a whole number"),
        (("lower/deficit", -1001), "lower.deficit must be at least -1000"),
        (("refutations", None), "refutations must be a list"),
        (("refutations/1/rules", "live"), "the rules of refutation 1 must be one of additional, standard"),
        (("refutations/1/note", ""), "refutation 1 has the unknown field"),
        (("refutations/1/colors", 0), "the colors of refutation 1 must be at least 1"),
        (("game", "ab", "refutations/1/colors", 1), "the colors of refutation 1 must be at least 2"),
        (("refutations/1/positions", []), "the positions of refutation 1 must be a list of at least 1"),
        ((f"{ROOT}/left", 0), "the questions left in refutation 1, position 0 must be at least 1"),
        ((f"{FAR}/links", GONE), "refutation 1, position 1 lacks the field 'links'"),
        ((f"{FAR}/symmetries", 0), "the symmetries of refutation 1, position 1 must be a list"),
        ((f"{FAR}/leaves", 0), "the leaves of refutation 1, position 1 must be a list"),
        ((f"{FAR}/links", 0), "the links of refutation 1, position 1 must be a list"),
        ((f"{ROOT}/symmetries/0", "01"), "a symmetry of refutation 1, position 0 must be a list of 2"),
        ((f"{ROOT}/symmetries/0/0", "00"), "a symmetry of refutation 1, position 0 must list each peg once"),
        ((f"{ROOT}/symmetries/0/0", "0"), "must list each peg once"),
        ((f"{ROOT}/symmetries/0/0", [0, 1]), "must list each peg once"),
        ((f"{ROOT}/symmetries/0/1", "0012345"), "a symmetry of refutation 1, position 0 must list colors"),
        ((f"{ROOT}/symmetries/0/1", "01234."), "must list colors as a string of 0-9 and a-z, and none twice"),
        ((f"{ROOT}/symmetries/0/1", "01234*"), "must list colors"),
        ((f"{ROOT}/leaves/0", ["01", "00"]), "a leaf of refutation 1, position 0 must be a list of 3"),
        ((f"{ROOT}/leaves/0", ["0", "00", ""]), "a leaf of refutation 1, position 0 must ask 2 colors or dots"),
        ((f"{ROOT}/leaves/0", ["01", "20", ""]), "a leaf of refutation 1, position 0 must give an answer as two"),
        ((f"{ROOT}/leaves/0", ["01", [], ""]), "must give an answer as two digits, and not the win"),
        ((f"{ROOT}/leaves/0", ["01", "00", None]), "a leaf of refutation 1, position 0 must list colors"),
        ((f"{ROOT}/links/0/6", ""), "a link of refutation 1, position 0 must be a list of 6"),
        ((f"{ROOT}/links/0/1", "0"), "a link of refutation 1, position 0 must give an answer"),
        ((f"{ROOT}/links/0/3", 2), "the target of a link of refutation 1, position 0 must be at most 1"),
        ((f"{ROOT}/links/0/4", "12"), "a link of refutation 1, position 0 must list each peg once"),
        (("opening", []), "opening must be a list of at least 1"),
        (("opening/0/ends", GONE), "state 0 lacks the field 'ends'"),
        (("opening/1/ends", GONE), "state 1 lacks the field 'ends'"),
        (("opening/1/start", 0), "the start of state 1 must be at least 1"),
        (("opening/1/table", {}), "the table of state 1 must be a list"),
        (("opening/1/table/0", "01"), "an entry of state 1 must be a list of 3"),
        (("opening/1/table/0/0", 8), "the target of an entry of state 1 must be at most 7"),
        (("opening/1/table/0/0", -1), "must be at least 0"),
        (("opening/1/then", []), "the branches of state 1 must be an object"),
        (("opening/1/then/00/0", 3), "the target of a link of state 1 must be at most 2"),
        (("opening/1/ends/10", "0"), "state 1 must ask 2 colors or dots"),
        (("nodes", {}), "nodes must be a list"),
        (("nodes/3", "01"), "node 3 must be a list of 2"),
        (("nodes/3/0", ".."), "node 3 must ask 2 colors or dots, and not only dots"),
        (("nodes/3/0", "012"), "must ask 2 colors"),
        (("nodes/3/0", "0*"), "must ask 2 colors"),
        (("nodes/3/0", "\x1bA"), "must ask 2 colors"),
        (("nodes/3/1", []), "the branches of node 3 must be an object"),
        (("nodes/3/1/\x1b[2J", "00"), "node 3 must give an answer as two digits"),
        (("nodes/3/1/20", "00"), "and not the win"),
        (("nodes/3/1/00", 5), "a link of node 3 must be a list of 3"),
        (("nodes/3/1/00", {"a": 1, "b": 2}), "a link of node 3 must be a list of 3"),
        (("nodes/3/1/00", ["0", {}]), "node 3 must ask 2 colors"),
    ),
)
def test_a_wrong_shape_is_malformed(edits, reason):
    assert_refused(Malformed, reason, check_bound, edited(MM2, *edits))


def test_a_question_of_the_ab_game_repeats_no_color():
    assert_refused(Malformed, "node 2 repeats a color", check_bound, edited(AB2, "nodes/2/0", "00"))


def nested(depth, last):
    """Inline nodes that learn nothing about the secret 10."""
    return last if depth == 1 else ["00", {"10": nested(depth - 1, last)}]


@pytest.mark.parametrize(
    ("edits", "reason"),
    cases(
        (("pegs", 5), "pegs must be at most 4"),
        (("upper/deficit", 1001), "upper.deficit must be at most 1000"),
        (("upper/table/0", 1001), "an entry of upper.table must be at most 1000"),
        (("lower/table", [1] * 1001), "lower.table has more than 1000 items"),
        (("refutations", [0] * 1001), "refutations has more than 1000 items"),
        (("refutations/1/colors", 16), "the colors of refutation 1 must be at most 15"),
        ((f"{ROOT}/left", 1001), "must be at most 1000"),
        ((f"{ROOT}/symmetries", [0] * 65), "has more than 64 items"),
        ((f"{ROOT}/leaves", [0] * 262145), "has more than 262144 items"),
        ((f"{ROOT}/links", [0] * 262145), "has more than 262144 items"),
        (("version", 3, "refutations/1/colors", 21), "the colors of refutation 1 must be at most 20"),
        (("opening/1/start", 1001), "the start of state 1 must be at most 1000"),
        (("opening/1/table", [0] * 1001), "the table of state 1 has more than 1000 items"),
        (("opening/0/ends/02", nested(9, "10")), "state 0 nests more than 8 inline nodes"),
        (("nodes/1/1/02", nested(9, ["10", {}])), "node 1 nests more than 8 inline nodes"),
    ),
)
def test_past_a_limit_nothing_is_decided(edits, reason):
    assert_refused(TooLarge, reason, check_bound, edited(MM2, *edits))


def test_the_limits_themselves_are_allowed():
    deepest = ("opening/0/ends/02", nested(8, "10"), "nodes/1/1/02", nested(8, ["10", {}]))
    check_bound(edited(MM2, "upper/deficit", 1000, "lower/deficit", -1000, *deepest))
    one_peg = Position.whole_game(rules.Rules("mm", 1), 36, 1)
    assert one_peg.spelled_out().size == 36
    assert_refused(TooLarge, "names more than 36 colors", Position.whole_game(one_peg.rules, 37, 1).spelled_out)


def test_the_clauses_of_a_position_are_limited(monkeypatch):
    whole = Position.whole_game(rules.Rules("mm", 2), 3, 1)
    monkeypatch.setattr(rules, "MAX_CLAUSES", 16)
    assert whole.spelled_out().size == 9
    monkeypatch.setattr(rules, "MAX_CLAUSES", 15)
    assert_refused(TooLarge, "a position has more than 15 clauses", whole.spelled_out)


@pytest.mark.parametrize(("text", "most"), [(MM2, 42), (AB2, 25)], ids=["secrets", "clauses"])
def test_the_sets_that_wait_are_limited(monkeypatch, text, most):
    monkeypatch.setattr(limits, "MAX_WAITING", most)
    check_bound(edited(text))
    monkeypatch.setattr(limits, "MAX_WAITING", most - 1)
    assert_refused(TooLarge, f"holds more than {4 * (most - 1)} bytes", check_bound, edited(text))


def test_the_branches_of_a_node_are_limited(monkeypatch):
    branches = {"10": ["3.", {"00": [8, "01", "14"], "01": ["13", {}]}], "00": "30"}
    document = edited(MM2, "nodes/6/1", branches, "nodes/8", ["01", {}])
    monkeypatch.setattr(reader, "MAX_BRANCHES", 4)
    check_bound(document)
    monkeypatch.setattr(reader, "MAX_BRANCHES", 3)
    assert_refused(TooLarge, "node 6 has more than 3 branches", check_bound, document)


def test_the_question_of_a_node_can_be_read_alone():
    proof = BoundProof(edited(MM2, "nodes/3/1", None, "nodes/4/0", "0", "nodes/5", []))
    assert proof.question_of(3) == b"\0\2"
    assert_refused(Malformed, "node 4 must ask", proof.question_of, 4)
    assert_refused(Malformed, "node 5 must be a list of 2", proof.question_of, 5)


def test_the_meter_refuses_what_it_cannot_compress():
    deep = []
    for _ in range(100_000):
        deep = [deep]
    assert_refused(TooLarge, "nested too deeply", budget_for({"nodes": deep}).pay, limits.Cost.ROUND, 10**9)


def test_padding_runs_into_the_limit_on_work(monkeypatch):
    monkeypatch.setattr(limits, "FREE_STEPS", 10**5)
    monkeypatch.setattr(limits, "STEPS_PER_BYTE", 2_500)
    check_bound(edited(MM2))
    padded = edited(MM2, f"{ROOT}/leaves", [["01", "00", ""]] * 2000)
    assert_refused(TooLarge, "steps, the limit for a file of its size", check_bound, padded)
    assert check_bound(padded, patient=True).verdict == "valid"


def test_the_allowance_follows_the_compressed_size(monkeypatch):
    document = edited(MM2)
    size = len(zlib.compress(json.dumps(document, separators=(",", ":")).encode()))
    assert budget_for(document).later_steps() == 8 * 10**8 + 15_000 * size
    monkeypatch.setattr(limits, "LARGE_FROM", 100)
    assert budget_for(document).later_steps() == 8 * 10**8 + 15_000 * 100 + 100_000 * (size - 100)


def test_a_meter_that_is_stopped_ends_the_other_threads():
    budget = budget_for({})
    check_refutations(BoundProof(edited(MM1)), budget, 1, lambda *_: None)
    with pytest.raises(Stopped):
        budget.pay(limits.Cost.ROUND, 1)


@pytest.mark.parametrize(
    ("edits", "reason"),
    [
        ((f"{ROOT}/leaves", [["01", "00", ""], ["01", "00", "5"], ["01", "00", ""]]), "without 5 is not lost"),
        ((f"{ROOT}/symmetries", []), "nothing closes the question 02"),
        (("nodes/2/1", {}), "node 2: the default does not find"),
        (("refutations/0/positions/0/left", 3, "refutations/2", json.loads(MM2)["refutations"][1]), "refutation 0"),
    ],
)
def test_small_batches_lose_nothing(monkeypatch, edits, reason):
    monkeypatch.setattr(default, "SECRETS_AT_ONCE", 5)
    monkeypatch.setattr(parts, "BAG_WORDS", 4)
    monkeypatch.setattr(parts, "PAIR_WORDS", 2)
    monkeypatch.setattr(parts, "ORDER_WORDS", 1)
    monkeypatch.setattr(masks, "WORDS_AT_ONCE", 2)
    monkeypatch.setattr(covers, "BAG_WORDS", 4)
    monkeypatch.setattr(covers, "PAIR_WORDS", 2)
    monkeypatch.setattr(citations, "ANSWERS_AT_ONCE", 80)
    monkeypatch.setattr(closing, "CITED_AT_ONCE", 20)
    monkeypatch.setattr(refutation, "CLAIMS_AT_ONCE", 1)
    check_bound(edited(MM2))
    assert_refused(Invalid, reason, check_bound, edited(MM2, *edits))
