"""A plain search over concrete secrets. It shares no code with the product, and knows no symmetry."""

from functools import cache
from itertools import product
from operator import eq

import numpy as np


def codes(game, pegs, colors):
    return [code for code in product(colors, repeat=pegs) if game == "mm" or len(set(code)) == pegs]


def secrets_of(game, pattern, star_colors):
    """The secrets of a pattern such as `(0,*)|(1,1)`."""
    clauses = [clause.strip("()").split(",") for clause in pattern.split("|")]
    filled = (
        code for clause in clauses for code in product(*(star_colors if c == "*" else [int(c)] for c in clause))
    )
    return [code for code in filled if game == "mm" or len(set(code)) == len(code)]


def answer(secret, question):
    unmatched = list(secret)
    for color in question:
        if color in unmatched:
            unmatched.remove(color)
    black = sum(map(eq, secret, question))
    return black, len(secret) - len(unmatched) - black


def replies(questions, secrets):
    """[question, secret]: ten times the black pegs, plus the black and white ones."""
    asked, held = np.array(questions)[:, None], np.array(secrets)[None]
    common = sum(np.minimum((asked == c).sum(2), (held == c).sum(2)) for c in np.unique(held))
    return 10 * (asked == held).sum(2) + common


def optimum(game, pattern, n, rules, objective, dead=0):
    """The least cost of a pattern with n colors, explicit and starred, and `dead` more at hand.

    The rules "live" allow the colors of the current pattern, which are those that a secret could hold if there
    were more star colors. To know them, the search also follows secrets with colors that do not exist.
    The rules "consistent" allow only the secrets that are left.
    """
    pegs = pattern.split("|")[0].count(",") + 1
    explicit = len({word for word in pattern.replace("(", ",").replace(")", ",").split(",") if word.isdigit()})
    real = secrets_of(game, pattern, range(explicit, n))
    if not real:
        return 0
    followed = secrets_of(game, pattern, range(explicit, n + pegs)) if rules == "live" else real
    secrets = real + sorted(set(followed) - set(real))
    questions = codes(game, pegs, range(n + {"standard": dead, "additional": pegs}.get(rules, 0)))
    if rules == "consistent":
        questions = secrets
    table, win = replies(questions, secrets), 11 * pegs
    uses = np.array([sum(1 << c for c in set(question)) for question in questions])
    holds = np.array([sum(1 << c for c in set(secret)) for secret in secrets])
    worst = objective == "worst"

    def at_least(size):
        return min(size, 2) if worst else 2 * size - 1

    @cache
    def cost(left):
        size = sum(index < len(real) for index in left)
        if size == 1:
            return 1
        rows = table[:, left]
        if rules == "live":
            rows = rows[uses & ~np.bitwise_or.reduce(holds[list(left)]) == 0]
        if rules == "consistent":
            rows = rows[list(left)]
        options = []
        for row in set(map(tuple, rows.tolist())):
            sizes = [row[:size].count(reply) for reply in set(row[:size]) - {win}]
            if sizes != [size]:
                bounds = list(map(at_least, sizes))
                options.append((1 + max(bounds) if worst else size + sum(bounds), max(sizes), row))
        best = 10**9
        for bound, _, row in sorted(options):
            if bound >= best:
                break
            costs = [
                cost(tuple(i for i, r in zip(left, row, strict=True) if r == reply))
                for reply in set(row[:size]) - {win}
            ]
            best = min(best, 1 + max(costs) if worst else size + sum(costs))
        return best

    return cost(tuple(range(len(secrets))))
