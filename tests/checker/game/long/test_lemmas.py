"""The arrays of the long checker against plain code, on seeded patterns of up to four pegs."""

import random
from collections import defaultdict
from itertools import product

import naive
import numpy as np
import pytest

from checker.game.long.listing import Patterns
from checker.game.long.runs import owners
from checker.game.long.splitting import CODE_MASK, Splitter
from checker.game.rules import Rules

pytestmark = pytest.mark.corpus


def random_pattern(chance, rules, explicit):
    most_stars = min(chance.choice([0, 1, 2, rules.pegs]), rules.blank - explicit)
    colors = [*chance.sample(range(explicit - 1), 3), explicit - 1, rules.blank]
    legal = [c for c in product(colors, repeat=rules.pegs) if rules.is_legal(c, rules.blank)]
    allowed = [clause for clause in legal if clause.count(rules.blank) <= most_stars]
    return sorted(chance.sample(allowed, min(len(allowed), chance.randint(1, 14))))


def filled(rules, clauses, colors):
    found = (c for clause in clauses for c in product(*(colors if x == rules.blank else [x] for x in clause)))
    return [clause for clause in found if rules.is_legal(clause, rules.blank)]


def plain_equations(rules, worst, clauses, explicit):
    """For each secret, up to the names of the star's colors: its fresh colors, constant and other children."""
    stars = max(clause.count(rules.blank) for clause in clauses)
    for question in sorted(filled(rules, clauses, range(explicit, explicit + stars))):
        fresh = list(dict.fromkeys(color for color in question if color >= explicit))
        if fresh == list(range(explicit, explicit + len(fresh))):
            parts, costs, listed = defaultdict(list), [0], []
            for clause in filled(rules, clauses, [*fresh, rules.blank]):
                parts[naive.answer(clause, question)].append(clause)
            del parts[rules.pegs, 0]
            for _, part in sorted(parts.items()):
                most = max(len({naive.answer(secret, asked) for secret in part}) for asked in part)
                if max(map(max, part)) == rules.blank or most < len(part) - 1:
                    listed.append(sorted(part))
                else:
                    text = "|".join(f"({','.join(map(str, secret))})" for secret in renumbered(part))
                    colors = len({color for secret in part for color in secret})
                    costs.append(
                        naive.optimum(rules.game, text, colors, "consistent", "worst" if worst else "expected")
                    )
            yield question, len(fresh), max(costs) if worst else sum(costs), listed


def renumbered(secrets):
    colors = sorted({color for secret in secrets for color in secret})
    return [[colors.index(color) for color in secret] for secret in secrets]


@pytest.mark.parametrize(
    ("game", "pegs", "worst"),
    [
        ("mm", 2, False),
        ("mm", 3, True),
        ("ab", 3, False),
        pytest.param("mm", 4, False, marks=pytest.mark.slow),
        pytest.param("ab", 4, True, marks=pytest.mark.slow),
    ],
)
def test_the_questions_and_their_children(game, pegs, worst):
    rules, chance = Rules(game, pegs, consistent=True), random.Random(5)
    explicit = [4, 5, 4, 9, 13, 15, 4, 6]
    patterns = [random_pattern(chance, rules, colors) for colors in explicit]
    # Each question of this one leaves three secrets, none of which tells the other two apart.
    explicit.append(pegs + 3)
    patterns.append([(*range(pegs - 1), color) for color in range(pegs - 1, pegs + 3)])
    sizes = np.array(list(map(len, patterns)))
    codes = np.array([clause for pattern in patterns for clause in pattern]) @ rules.place_values
    splitter = Splitter(rules, worst)
    asked = splitter.asked(Patterns(sizes, np.array(explicit), codes, owners(sizes)))
    children = splitter.children(asked, slice(None))
    clauses, listed = iter(children.clauses & CODE_MASK), defaultdict(list)
    for question, size in zip(children.question, children.sizes, strict=True):
        listed[question].append(sorted(rules.tuples[next(clauses)] for _ in range(size)))
    found = [
        (state, rules.tuples[code], fresh, children.constants[index], listed[index])
        for index, (state, code, fresh) in enumerate(zip(asked.state, asked.code, asked.fresh, strict=True))
    ]
    assert found == [
        (state, *equation)
        for state, pattern in enumerate(patterns)
        for equation in plain_equations(rules, worst, pattern, explicit[state])
    ]
