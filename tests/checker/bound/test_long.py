"""A near miss for each condition that a refutation in pieces adds. The example is that of the manual."""

import copy
import json
from pathlib import Path

import folders
import pytest

import checker
from checker.bound import long
from checker.bound.check import check_bound
from checker.verdict import Invalid, Malformed, TooLarge

pytestmark = pytest.mark.corpus

FROZEN = Path(__file__).parents[2] / "data" / "frozen"
SHORT = json.loads((FROZEN / "bound-v1.json").read_text())
ROOT, FAR = SHORT["refutations"][1]["positions"]
# Position 2 is the game with 2 colors. Position 1 need not cite it, and does.
TINY = {"left": 2, "symmetries": [], "leaves": [], "links": []}
EXAMPLE = {
    "manifest": SHORT
    | {
        "version": 3,
        "refutations": [
            {"rules": "additional", "colors": 2, "left": 2, "positions": 1, "piece_length": 5},
            {"rules": "additional", "colors": 6, "left": 4, "positions": 3, "piece_length": 2},
        ],
    },
    "origins-0-00000": [None],
    "positions-0-00000": [TINY],
    "origins-1-00000": [None, [3, ["01", "00", "", 0, "01", "2345"]]],
    "positions-1-00000": [ROOT, FAR | {"links": [["01", "00", "", 2, "01", "23"]]}],
    "origins-1-00001": [[2, ["23", "00", "", 1, "01", "01"]]],
    "positions-1-00001": [TINY],
}
GONE = object()


def check(path, *edits):
    """An edit is a path such as `origins-1-00000/1/0`, and a value. A list grows by one, and GONE deletes."""
    pieces = json.loads(json.dumps(EXAMPLE))
    for steps, value in zip(edits[::2], edits[1::2], strict=True):
        *first, last = (int(step) if step.isdigit() else step for step in steps.split("/"))
        place = pieces
        for step in first:
            place = place[step]
        if value is GONE:
            del place[last]
        elif isinstance(place, list):
            place[last : last + 1] = [copy.deepcopy(value)]
        else:
            place[last] = copy.deepcopy(value)
    return checker.check(folders.write(path, pieces.pop("manifest"), pieces))


def test_the_verdict_is_that_of_the_same_proof_in_one_file(tmp_path):
    verdict, short = check(tmp_path), check_bound(SHORT)
    assert verdict.statements == short.statements
    assert verdict.details == short.details | {"pieces": 6, "tasks": 4, "resumed": 0}


def test_the_frozen_samples_still_check():
    assert checker.check(FROZEN / "bound-v3-long").statements[1] == "  W(n) = ceil((n + 8)/3) for n >= 6"
    assert checker.check(FROZEN / "bound-v3.json").statements[1] == "  W(n) = n for n >= 1"


SIX, LINK = "manifest/refutations/1", "positions-1-00000/1/links/0"


@pytest.mark.parametrize(
    ("edits", "kind", "reason"),
    [
        (("manifest/lower/deficit", 4), Invalid, "in the bounds: at n = 7 the lower formula is 6"),
        (("manifest/upper/deficit", 2), Invalid, "in the bounds: node"),
        ((f"{SIX}/left", 5), Invalid, "in positions-1-00000: refutation 1, position 0 must be lost in 5 questions"),
        (("manifest/refutations/0/left", 3), Invalid, "refutation 0, position 0 must be lost in 3 questions"),
        (
            ("positions-0-00000/0/left", 3),
            Invalid,
            "in positions-0-00000: refutation 0, position 0: nothing closes",
        ),
        (("positions-1-00000/0/symmetries", []), Invalid, "position 0: nothing closes the question 02"),
        (("positions-1-00000/1/left", 2), Invalid, "position 1 must be lost in 3 questions"),
        (
            ("positions-1-00001/0/left", 1),
            Invalid,
            "in positions-1-00001: refutation 1, position 2 must be lost in 2",
        ),
        (
            ("positions-1-00001/0/left", 3),
            Invalid,
            "in positions-1-00001: refutation 1, position 2: nothing closes",
        ),
        (("origins-1-00000/1/0", 2), Invalid, "00 to 01 needs position 1 to be lost in 3 questions"),
        (("origins-1-00001/0/0", 1), Invalid, "needs position 2 to be lost in 2 questions"),
        (("origins-1-00001/0/1", ["33", "00", "", 1, "01", "012"]), Invalid, "is not the set of position 2"),
        ((f"{LINK}/3", 0), Invalid, "position 1: the set that answers 00 to 01 is not the set of position 0"),
        (("origins-1-00001/0/1/5", "0"), Invalid, "the origin of refutation 1, position 2: the set that answers"),
        (("origins-1-00001/0/1/2", "1"), Invalid, "has fewer than 2 secrets"),
        (
            ("origins-1-00001/0/1/3", 2),
            Malformed,
            "the target of the origin of refutation 1, position 2 must be at most 1",
        ),
        (
            ("origins-1-00001/0/0", 0),
            Malformed,
            "the questions left in the origin of refutation 1, position 2 must",
        ),
        (("origins-1-00001/0", None), Malformed, "the origin of refutation 1, position 2 must be a list of 2"),
        (("origins-1-00000/0", [4, ["01", "00", "", 0, "01", "2345"]]), Malformed, "must begin with null"),
        (("origins-0-00000/0", 0), Malformed, "the origins of refutation 0 must begin with null"),
        ((f"{LINK}/3", 3), Malformed, "the target of a link of refutation 1, position 1 must be at most 2"),
        (("positions-1-00001/0", GONE), Malformed, "the piece positions-1-00001.gz must be a list of 1"),
        (("positions-1-00001/1", TINY), Malformed, "the piece positions-1-00001.gz must be a list of 1"),
        (("positions-1-00001", "x"), Malformed, "the piece positions-1-00001.gz must be a list of 1"),
        (("origins-1-00000/1", GONE), Malformed, "the piece origins-1-00000.gz must be a list of 2"),
        (("positions-1-00001", GONE), Malformed, "the manifest lists no piece positions-1-00001"),
        (("origins-0-00000", GONE), Malformed, "the manifest lists no piece origins-0-00000"),
        (("notes", []), Malformed, "the manifest lists a piece that belongs to no refutation"),
        ((f"{SIX}/positions", 5), Malformed, "the manifest lists no piece positions-1-00002"),
        ((f"{SIX}/positions", 0), Malformed, "the positions of refutation 1 must be at least 1"),
        ((f"{SIX}/positions", 10**9 + 1), TooLarge, "the positions of refutation 1 must be at most 1000000000"),
        ((f"{SIX}/piece_length", 0), Malformed, "the piece_length of refutation 1 must be at least 1"),
        ((f"{SIX}/piece_length", 1001), TooLarge, "the piece_length of refutation 1 must be at most 1000"),
        ((f"{SIX}/left", 0), Malformed, "the questions left in refutation 1 must be at least 1"),
        ((SIX, SHORT["refutations"][1]), Malformed, "refutation 1 lacks the field 'left'"),
    ],
    ids=lambda value: value[-40:] if isinstance(value, str) else "",
)
def test_a_near_miss_is_refused(tmp_path, edits, kind, reason):
    with pytest.raises(kind) as raised:
        check(tmp_path, *edits)
    assert reason in str(raised.value)


def test_a_position_that_links_to_itself_closes_no_question(tmp_path):
    """The set is cited whole, as the answer to a color that it lacks. That covers only the useless questions."""
    edits = ("positions-1-00001/0", TINY | {"links": [["55", "00", "", 2, "01", "01"]]})
    assert check(tmp_path, *edits).verdict == "valid"
    with pytest.raises(Invalid, match="position 2: nothing closes"):
        check(tmp_path, *edits, "positions-1-00001/0/left", 3)


def test_no_set_is_lost_when_few_are_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(long, "KEPT_BYTES", 0)
    monkeypatch.setattr(long, "KEPT_PIECES", 1)
    assert check(tmp_path).verdict == "valid"
    proof = long.LongBound(checker.Folder(tmp_path)).refutation(1)
    assert [claim.size for claim in proof.claims(0)] == [36, 16]
    assert (list(proof.sets), proof.held) == ([2], 16)


def test_a_line_of_origins_is_limited(tmp_path, monkeypatch):
    check(tmp_path)
    monkeypatch.setattr(long, "MAX_ANCESTORS", 2)
    assert len(list(long.LongBound(checker.Folder(tmp_path)).refutation(1).claims(1))) == 1
    monkeypatch.setattr(long, "MAX_ANCESTORS", 1)
    with pytest.raises(TooLarge, match="a line of more than 1 descendants"):
        list(long.LongBound(checker.Folder(tmp_path)).refutation(1).claims(1))


def test_one_file_cannot_leave_its_positions_to_pieces():
    with pytest.raises(Malformed, match="it is only the manifest"):
        check_bound(EXAMPLE["manifest"] | {"pieces": []})
    with pytest.raises(Malformed, match="refutation 0 has the unknown field 'left'"):
        check_bound(EXAMPLE["manifest"])
