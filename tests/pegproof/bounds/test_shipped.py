"""The shipped bounds of four pegs: the upper ones are checked in full, and played on every secret."""

import random

import pytest
import walking
from support import PROOFS, run_json

import pegproof
from checker import document
from checker.bound.interface import check_upper_bound
from checker.verdict import Invalid
from pegproof.bounds import playing

GAMES = ["mm", "ab"]
LOWER_DEFICIT = {"mm": 18, "ab": 17}
UPPER_DEFICIT = {"mm": 19, "ab": 18}


def ceiling(n, deficit):
    return -(-(n + deficit) // 4)


@pytest.mark.parametrize("game", GAMES)
@pytest.mark.slow
def test_they_state_the_bounds_of_the_manual(game):
    """The README has AB's theorem, whose lower bound is in a long certificate."""
    lower, upper = (f"ceil((n+{deficits[game]})/4)" for deficits in (LOWER_DEFICIT, UPPER_DEFICIT))
    bounds = f"`{lower} <= W(n) <= {upper}`"
    assert bounds in (PROOFS.parent / "docs/proofs/results.md").read_text()
    assert (bounds if game == "mm" else f"`{upper}`") in (PROOFS.parent / "README.md").read_text()
    certificate = pegproof.load(f"{game}4-worst")
    assert (certificate.lower_deficit, certificate.upper_deficit) == (LOWER_DEFICIT[game], UPPER_DEFICIT[game])
    assert certificate.threshold <= 12
    assert certificate.exact_residues == ([0, 1, 3] if game == "mm" else [0, 1, 2])
    for n in range(12, 100):
        assert ceiling(n, LOWER_DEFICIT[game]) <= certificate.lower(n) <= certificate.upper(n)
        assert certificate.upper(n) <= ceiling(n, UPPER_DEFICIT[game])
    found = run_json("eval", f"{game}4-worst", 1002 if game == "mm" else 1003)
    assert (found["lower"], found["upper"], found["value"]) == (255, 256, None)


@pytest.mark.slow
@pytest.mark.parametrize("game", GAMES)
def test_the_upper_bound_holds_in_full(game):
    """`make four-pegs` checks the refutations too. One question less must fail, so the check is not idle."""
    content = document.load(PROOFS / f"{game}4-worst.json.gz")
    check_upper_bound(content)
    content["upper"]["deficit"] -= 4
    with pytest.raises(Invalid):
        check_upper_bound(content)


@pytest.mark.slow
@pytest.mark.parametrize("n", [14, 18, 26])
@pytest.mark.parametrize("game", GAMES)
def test_every_secret_is_found_with_legal_questions(game, n):
    """With 26 colors the game begins past the table of state 0, in the tail that serves every larger n."""
    certificate = pegproof.load(f"{game}4-worst")
    depths = walking.depths(certificate, n)
    assert len(depths) == certificate.game.secrets(n)
    assert ceiling(n, LOWER_DEFICIT[game]) <= max(depths) <= certificate.upper(n) <= ceiling(n, UPPER_DEFICIT[game])


@pytest.mark.slow
@pytest.mark.parametrize("game", GAMES)
def test_the_tail_of_every_state_is_played(game, monkeypatch):
    """The last tails begin at 31 colors. A state names up to 12 colors, and its tail asks four more."""
    certificate, tails, in_state = pegproof.load(f"{game}4-worst"), set(), playing._in_state

    def noting_tails(table, index):
        if table.position.m >= table.proof.state(index).end:
            tails.add(index)
        return in_state(table, index)

    monkeypatch.setattr(playing, "_in_state", noting_tails)
    depths = walking.depths(certificate, 31, [*range(16), 30])
    assert max(depths) <= ceiling(31, UPPER_DEFICIT[game])
    assert tails == set(range(23))


@pytest.mark.parametrize("game", GAMES)
@pytest.mark.slow
def test_long_games_through_the_opening_end_in_time(game):
    certificate, rng = pegproof.load(f"{game}4-worst"), random.Random(game)
    for n in [*range(19, 43), 1000]:
        pool = rng.choice([range(n), range(n - 9, n)])
        secret = tuple(rng.choices(pool, k=4) if game == "mm" else rng.sample(pool, 4))
        questions = pegproof.play(certificate, n, secret)
        assert questions[-1] == secret
        assert len(questions) <= ceiling(n, UPPER_DEFICIT[game])
        assert all(set(ask) <= set(range(n)) and (game == "mm" or len(set(ask)) == 4) for ask in questions)
