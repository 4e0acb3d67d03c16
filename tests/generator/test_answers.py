"""The fast forms of an answer, and color refinement, against the plain rules."""

import random
from itertools import product

import numpy as np
import pytest

from generator.rules import answers, refinement
from generator.rules.game import Game
from grammar.arrays.interpreted import runner

BLANK = 7


def code(colors):
    return sum(color << 3 * place for place, color in enumerate(reversed(colors)))


@pytest.mark.parametrize("pegs", [1, 2, 3, 5])
def test_every_form_gives_the_plain_answer(pegs):
    game, chance = Game("mm", pegs), random.Random(pegs)
    numbers = {answer: index for index, answer in enumerate(game.answers[:-1])} | {(pegs, 0): len(game.answers)}
    rows = [[chance.choice([0, 1, 2, 3, BLANK]) for _ in range(pegs)] for _ in range(20)]
    table = runner(answers.table, True)(np.array(rows, np.uint8), BLANK)
    for (i, question), (j, clause) in product(enumerate(rows), repeat=2):
        plain = numbers[game.answer(clause, [-1 if color == BLANK else color for color in question])]
        assert table[i, j] == runner(answers.of_codes, True)(pegs, code(clause), code(question), 3, BLANK) == plain


def refined(clauses):
    of_color, of_peg = np.zeros(8, np.int64), np.zeros(3, np.int64)
    for _ in range(2):
        runner(refinement.refine, True)(
            list(map(code, clauses)), 3, of_color, of_peg, np.empty((2, 3, 8), np.int64)
        )
    return of_color, of_peg


@pytest.mark.parametrize("seed", range(5))
def test_refinement_follows_a_relabelling(seed):
    chance = random.Random(seed)
    clauses = chance.sample(list(product(range(5), repeat=3)), 9)
    names, order = chance.sample(range(8), 8), chance.sample(range(3), 3)
    of_color, of_peg = refined(clauses)
    new_color, new_peg = refined([[names[clause[peg]] for peg in order] for clause in clauses])
    assert (new_color[names] == of_color).all() and (new_peg == of_peg[order]).all() and len(set(of_peg)) == 3
