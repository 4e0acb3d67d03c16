"""Seeded edits of small certificates of bounds: a clear refusal, or a verdict that direct computation bears out."""

import copy
import random
from contextlib import suppress

import mutating
import pytest
import walking
from support import DATA

import pegproof
from checker import document
from checker.bound.check import check_bound
from checker.verdict import Refusal
from pegproof.errors import public_errors
from pegproof.kinds import kind_of

# The published worst cases: see data/values.json. Mastermind with three pegs and n < 5 is from `optimum`.
TRUTH = {
    ("mm", 2): lambda n: 1 if n == 1 else n // 2 + 2,
    ("mm", 3): lambda n: (1, 3, 4, 4)[n - 1] if n < 5 else (n - 1) // 3 + 4,
    ("ab", 3): lambda n: n // 3 + 3 if n < 8 else (n + 1) // 3 + 3,
}


def nudged(original, rng):
    """A small change that keeps the shape, so that it reaches the proof and is often still true."""
    edited = copy.deepcopy(original)
    section = edited[rng.choice(["lower", "upper", "refutations", "opening", "opening", "nodes", "nodes"])]
    holder, key = rng.choice(list(mutating.places(section)))
    old = holder[key]
    if isinstance(old, int):
        holder[key] += rng.choice([-1, 1])
    elif old in ("additional", "standard"):
        holder[key] = "additional" if old == "standard" else "standard"
    elif isinstance(old, str):
        symbols = list(old or "0")
        if rng.random() < 0.3:
            rng.shuffle(symbols)
        else:
            symbols[rng.randrange(len(symbols))] = rng.choice("012345..")
        holder[key] = "".join(symbols)
    elif isinstance(holder, list) and rng.random() < 0.5:
        holder[key] = copy.deepcopy(rng.choice(holder))
    else:
        del holder[key]
    return edited


def is_valid(edited):
    try:
        check_bound(edited)
    except Refusal as refusal:
        assert str(refusal).isprintable()
        return False
    return True


def use(edited, sizes):
    """What the commands do. Returns the certificate, and the longest game for each size."""
    with public_errors():
        certificate = pegproof.BoundCertificate(edited)
        kind = kind_of(certificate)
        kind.summary(certificate, None, None, False)
        kind.summary(certificate, "1", None, True)
        kind.page(certificate)
    return certificate, {n: max(walking.depths(certificate, n)) for n in sizes}


@pytest.mark.parametrize(
    ("suffix", "rounds", "sizes"),
    [(".json", 250, range(1, 8)), ("-mm3.json.gz", 15, (2, 5, 7)), ("-ab3.json.gz", 15, (3, 4, 7))],
)
@pytest.mark.slow
def test_an_edit_is_refused_or_true(suffix, rounds, sizes):
    original, rng, valid = document.load(DATA / "frozen" / f"bound-v1{suffix}"), random.Random(suffix), 0
    truth = TRUTH[original["game"], original["pegs"]]
    for _ in range(rounds):
        edited = nudged(original, rng) if rng.random() < 0.8 else mutating.mutant(original, rng)
        if is_valid(edited):
            valid += 1
            certificate, longest = use(edited, sizes)
            assert all(longest[n] <= certificate.upper(n) for n in sizes)
            assert all(
                certificate.lower(n) <= truth(n) <= certificate.upper(n) for n in range(certificate.start, 40)
            )
        else:
            with suppress(pegproof.PegproofError):
                use(edited, sizes[-2:])
    assert 0 < valid < rounds
