"""The array code of the checker of bounds against plain twins, and its refutations against a direct search."""

import random
from collections import Counter
from functools import cache
from itertools import chain, product

import naive
import numpy as np
import pytest

from checker.bound.capacity import capacity
from checker.bound.check import check_refutations
from checker.bound.default import Defaults, Game
from checker.bound.format import BoundProof
from checker.bound.limits import budget_for
from checker.bound.rules import DOT, STAR, Rules, answers, extended, packed, spelling, unpacked
from checker.verdict import Invalid

pytestmark = pytest.mark.corpus

GAMES = [(game, pegs) for pegs in (1, 2, 3, 4) for game in ("mm", "ab")]
answer = cache(naive.answer)


def array(codes):
    return np.array(codes, np.uint8).T.copy()


def tuples(codes):
    return list(map(tuple, codes.T.tolist()))


def parts(secrets, question):
    found = {}
    for secret in secrets:
        if secret != question:
            found.setdefault(answer(secret, question), []).append(secret)
    return {reply: tuple(part) for reply, part in found.items()}


def questions(game, pegs, live, most_dots):
    return [
        ask
        for ask in product([*live, DOT], repeat=pegs)
        if ask.count(DOT) <= min(most_dots, pegs - 1)
        and (game == "mm" or all(ask.count(color) == 1 for color in set(ask) - {DOT}))
    ]


@pytest.mark.parametrize("pegs", [1, 2, 3, 4])
def test_answers_and_packing(pegs):
    rng = random.Random(pegs)
    clauses = [tuple(rng.choices([0, 1, 2, 35, STAR], k=pegs)) for _ in range(25)]
    asks = [tuple(rng.choices([0, 1, 2, 35, DOT], k=pegs)) for _ in range(25)]
    found = answers(array(clauses)[:, :, None], array(asks)[:, None, :])
    assert [[divmod(reply, 10) for reply in row] for row in found.tolist()] == [
        [answer(clause, ask) for ask in asks] for clause in clauses
    ]
    assert tuples(unpacked(np.sort(packed(array(clauses))), pegs)) == sorted(clauses)


def test_capacity_counts_the_answers():
    assert [capacity(Rules("mm", 4), left) for left in range(5)] == [0, 1, 14, 139, 1808]
    assert [capacity(Rules("ab", pegs), 2) for pegs in (1, 2, 3)] == [2, 5, 9]
    assert [capacity(Rules("ab", pegs), 3) for pegs in (1, 2)] == [3, 18]


@pytest.mark.parametrize("pegs", [1, 2, 3])
def test_two_questions_get_no_more_pairs_of_answers_than_the_capacity_of_three(pegs):
    """Mastermind with 2p + 1 colors holds every pair of questions, and colors that neither asks."""
    secrets = naive.codes("mm", pegs, range(2 * pegs + 1))
    asks = naive.codes("mm", pegs, [*range(2 * pegs), DOT])
    replies = naive.replies(asks, secrets)
    for first, row in zip(asks, replies, strict=True):
        if list(first) == sorted(first) and set(first) <= {*range(pegs), DOT}:
            ordered = (np.sort(replies[:, row == reply], axis=1) for reply in np.unique(row))
            told_apart = sum(1 + (np.diff(part, axis=1) != 0).sum(axis=1).max() for part in ordered)
            assert told_apart <= capacity(Rules("mm", pegs), 3)


@pytest.mark.parametrize(("game", "pegs"), GAMES)
def test_an_extension_holds_the_same_secrets(game, pegs):
    def secrets(clauses, star_colors):
        filled = [product(*(star_colors if c == STAR else [c] for c in clause)) for clause in clauses]
        return [[code for code in codes if game == "mm" or len(set(code)) == pegs] for codes in filled]

    clauses = [(0, STAR, 1, STAR)[:pegs], (STAR, 1, STAR, STAR)[:pegs]]
    for fresh, m in (1, 2), (2, 1), (3, 0):
        found = secrets(
            tuples(extended(Rules(game, pegs), array(clauses), range(2, 2 + fresh), m)), range(2 + fresh, 5)
        )
        assert all(found)
        assert sorted(chain(*found)) == sorted(chain(*secrets(clauses, range(2, 5))))


@pytest.mark.parametrize(("game", "pegs"), GAMES)
def test_the_default_needs_as_many_questions_as_its_twin(game, pegs):
    def needed(secrets, question):
        return max((1 + needed(part, min(part)) for part in parts(secrets, question).values()), default=0)

    def play(games):
        defaults = Defaults(Rules(game, pegs), budget_for({}))
        for secrets, ask, left in games:
            defaults.add(Game(array(secrets), bytes(ask), left, f"after {ask}"))
        defaults.finish()

    rng, everything = random.Random(pegs), naive.codes(game, pegs, [0, 1, 2, 17, 35])
    sets = [rng.sample(everything, min(size, len(everything))) for size in (2, 5, 20, 40)]
    games = [(secrets, ask, needed(secrets, ask)) for secrets in sets for ask in [rng.choice(everything)]]
    play(games)
    for index, (secrets, ask, left) in enumerate(games):
        with pytest.raises(Invalid, match="the default does not find") as raised:
            play([*games[:index], (secrets, ask, left - 1), *games[index + 1 :]])
        assert str(raised.value).startswith(f"after {ask}")


class Adversary:
    """Writes the best refutation that it can of any claim, true or false, from a direct search."""

    def __init__(self, game, pegs, colors, rules):
        self.game, self.pegs, self.colors, self.rules = game, pegs, colors, rules
        self.value = cache(self._value)
        self.root = tuple(naive.codes(game, pegs, range(colors)))

    def questions(self, secrets):
        live = sorted({color for secret in secrets for color in secret})
        dead = self.pegs if self.rules == "additional" else self.colors - len(live)
        return questions(self.game, self.pegs, live, self.pegs if dead and self.game == "mm" else dead)

    def splits(self, secrets):
        splits = ((ask, parts(secrets, ask)) for ask in self.questions(secrets))
        return [(ask, split) for ask, split in splits if secrets not in split.values()]

    def _value(self, secrets):
        if len(secrets) <= 2:
            return len(secrets)
        return 1 + min(max(map(self.value, split.values())) for _, split in self.splits(secrets))

    def positions(self, left):
        """Each question cites its hardest part, unless a part that was cited before lies within one of its own."""
        waiting, written = [(self.root, left)], []
        for secrets, left in waiting:
            written.append({"left": left, "symmetries": [], "leaves": [], "links": []})
            cited = []
            for ask, split in self.splits(secrets) * (len(secrets) <= capacity(Rules(self.game, self.pegs), left)):
                reply, part = max(split.items(), key=lambda item: (self.value(item[1]), len(item[1])))
                if len(part) < 2 or any(len(Counter(answer(s, ask) for s in earlier)) == 1 for earlier in cited):
                    continue
                cited.append(part)
                citation = [spelling(ask), "{}{}".format(*reply), ""]
                if left <= 3:
                    written[-1]["leaves"].append(citation)
                    continue
                live = sorted({color for secret in part for color in secret})
                written[-1]["links"].append([*citation, len(waiting), "0123"[: self.pegs], spelling(live)])
                waiting.append((tuple(tuple(map(live.index, secret)) for secret in part), left - 1))
        return written


@pytest.mark.parametrize("rules", ["standard", "additional"])
@pytest.mark.parametrize(
    ("game", "pegs", "colors"), [("mm", 1, 4), ("mm", 2, 3), ("mm", 3, 2), ("ab", 2, 4), ("ab", 3, 3)]
)
def test_a_refutation_is_accepted_just_if_its_claim_is_true(game, pegs, colors, rules):
    adversary = Adversary(game, pegs, colors, rules)

    def check(left):
        bound = {"table": [], "deficit": 0}
        document = {"format": "pegproof", "version": 1, "kind": "bound", "game": game, "pegs": pegs}
        document |= {"lower": bound, "upper": bound, "opening": [None], "nodes": []}
        document["refutations"] = [{"rules": rules, "colors": colors, "positions": adversary.positions(left)}]
        check_refutations(BoundProof(document), budget_for(document), 1, lambda *_: None)

    value = adversary.value(adversary.root)
    assert value == naive.optimum(game, f"({','.join('*' * pegs)})", colors, rules, "worst")
    check(value - 1)
    with pytest.raises(Invalid):
        check(value)
