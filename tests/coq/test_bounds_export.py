"""The export of a certificate of bounds for Coq, as far as it can be tested without Coq."""

import json
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, run

import pegproof
from checker.bound.interface import DOT, BoundProof, Budget, LongBound, Refuter
from checker.pieces import Folder
from checker.rules import answer_number, pegs_earned
from checker.verdict import Invalid, TooLarge
from pegproof.bounds.coq import coq_files
from pegproof.bounds.coq.claims import positions_in_file, positions_in_pieces
from pegproof.bounds.coq.swaps import color_swaps, peg_swaps

FROZEN = DATA / "frozen"
EXAMPLE = FROZEN / "bound-v1.json"


def test_the_command_writes_a_module_for_each_bound(tmp_path):
    assert run("export", EXAMPLE, "--format", "coq", "--out", tmp_path).returncode == 0
    refutations = [f"MM2Lost{game}{part}.v" for game in ("2In2", "6In4") for part in ("", "Batch0", "Claims")]
    assert sorted(path.name for path in tmp_path.iterdir()) == [*refutations, "MM2Upper.v"]
    assert "Lemma proved : lost_from Mastermind 2 6 4." in (tmp_path / "MM2Lost6In4.v").read_text()
    assert "upper_bound_from Mastermind 2 1 [1]%Z (3)." in (tmp_path / "MM2Upper.v").read_text()


def links_of_the_root(document):
    return document["refutations"][1]["positions"][0]["links"]


@pytest.mark.parametrize(
    ("change", "error", "reason"),
    [
        (lambda d: d["refutations"][1].update(rules="standard"), TooLarge, "at most 24 secrets"),
        (lambda d: d["refutations"][1].update(colors=16), TooLarge, "15"),
        (lambda d: d["opening"][1]["table"].extend([[4, "01", "01"]] * 31), TooLarge, "end by 36 colors"),
        (lambda d: d["opening"][0].update(start=2), Invalid, "must start at m = 1"),
        (lambda d: d["upper"].update(table=[1, 3, 3, 4]), Invalid, "must reach as far"),
        (lambda d: links_of_the_root(d).clear(), Invalid, "position 1 is the target of no link"),
        (lambda d: links_of_the_root(d)[0].__setitem__(3, 0), Invalid, "later positions"),
    ],
)
def test_refusals(change, error, reason):
    document = json.loads(EXAMPLE.read_text())
    change(document)
    with pytest.raises(error, match=reason):
        coq_files(pegproof.BoundCertificate(document))


def secrets_of(claim, rules):
    """The plain meaning of a claim. A dot is a color that no secret has."""
    assert claim.colors <= DOT
    return {
        secret
        for secret in rules.every_secret(claim.colors)
        if all(answer_number(*pegs_earned(secret, list(ask))) == answer for ask, answer in claim.history)
    }


def as_set(checked_claim):
    return set(map(tuple, checked_claim.secrets.T.tolist()))


@pytest.mark.parametrize("game", ["mm3", "ab3"])
def test_a_claim_describes_the_set_that_the_checker_derives(game):
    proof = BoundProof(pegproof.load(FROZEN / f"bound-v1-{game}.json.gz").document)
    refutation = proof.refutations[-1]
    described = [secrets_of(claim, proof.rules) for claim, _ in positions_in_file(proof, refutation)]
    assert len(described) > 5
    assert described == [as_set(claim) for claim in Refuter(proof, refutation, Budget(10**12)).claims()]


def test_so_does_a_claim_of_a_long_certificate():
    long = LongBound(Folder(FROZEN / "bound-v3-long"))
    number = len(long.proof.refutations) - 1
    pieces = [piece for refutation, piece in long.pieces.values() if refutation == number]
    derived = [as_set(claim) for piece in pieces for claim in long.refutation(number).claims(piece)]
    assert len(pieces) > 1
    assert [secrets_of(claim, long.proof.rules) for claim, _ in positions_in_pieces(long, number)] == derived


def test_the_swaps_of_pegs_give_every_order():
    for pegs in (order for count in range(1, 5) for order in permutations(range(count))):
        code = list(range(len(pegs)))
        for peg in reversed(peg_swaps(bytes(pegs))):
            code[peg], code[peg + 1] = code[peg + 1], code[peg]
        assert [code[peg] for peg in pegs] == list(range(len(pegs)))


@given(st.lists(st.integers(0, 14), unique=True))
def test_the_swaps_of_colors_give_the_listed_colors(colors):
    swaps, images = color_swaps(bytes(colors)), list(range(len(colors)))
    for first, second in reversed(list(zip(swaps[::2], swaps[1::2], strict=True))):
        images = [{first: second, second: first}.get(color, color) for color in images]
    assert images == colors
