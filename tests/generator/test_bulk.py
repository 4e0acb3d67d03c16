"""Splitting many patterns at once gives what splitting them one by one does."""

import random

import pytest

from generator.rules.bulk import split_all
from generator.rules.game import Game
from generator.rules.patterns import ADDITIONAL, Pattern, split


@pytest.mark.parametrize("pegs", [1, 2, 3, 4])
@pytest.mark.parametrize("name", ["mm", "ab"])
def test_it_agrees_with_its_plain_twin(name, pegs):
    game, rng, asked, expected = Game(name, pegs), random.Random(pegs), [], []
    pattern = Pattern.whole_game(pegs)
    for _ in range(25):
        colors = [*range(pattern.colors + 2), ADDITIONAL] * (pegs if game.repeats else 1) + [ADDITIONAL] * 2
        drawn = rng.sample(colors, pegs)
        fresh = list(dict.fromkeys(c for c in drawn if pattern.colors <= c < ADDITIONAL))
        question = tuple(pattern.colors + fresh.index(c) if c in fresh else c for c in drawn)
        asked.append((pattern, question))
        expected.append([item for item in split(game, pattern, question).items() if item[1].cells])
        child = rng.choice(expected[-1])[1]
        pattern = child.normalized() if child.has_star else Pattern.whole_game(pegs)
    assert [list(parts.items()) for parts in split_all(game, asked)] == expected
