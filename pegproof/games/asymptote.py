"""Words how a game's expected number of questions grows, as in `n/4 + 3.35 + O(1/n)`."""

from fractions import Fraction

from generator.rules.game import Game
from grammar import polynomial
from grammar.formula import Formula
from grammar.polynomial import Polynomial
from pegproof.render.statement import Math, Sentence
from pegproof.render.text import decimal, residue_text

PLACES = 2


def quotient(above: Polynomial, below: Polynomial) -> Polynomial:
    """The polynomial that differs from above/below by O(1/n)."""
    result: Polynomial = ()
    while len(above) >= len(below):
        term = polynomial.make([*[0] * (len(above) - len(below)), Fraction(above[-1]) / below[-1]])
        result = polynomial.add(result, term)
        above = polynomial.subtract(above, polynomial.multiply(term, below))
    return result


def sentences(game: Game, path_length: Formula) -> list[Sentence]:
    """One sentence, or one for each residue if they differ."""
    lines = [quotient(p, game.clause_size(game.pegs)) for p in path_length.polynomials]
    if len(set(lines)) == 1:
        return [_sentence("For large n, ", lines[0])]
    period = path_length.period
    return [_sentence(f"For large n, if {residue_text(r, period)}, ", line) for r, line in enumerate(lines)]


def _sentence(lead: str, line: Polynomial) -> Sentence:
    """A constant that the decimals round is given exactly too."""
    constant = Fraction(polynomial.value(line, 0))
    growth = polynomial.text(polynomial.subtract(line, (constant,)))
    size = decimal(abs(constant), PLACES).rstrip("0").rstrip(".")
    form = Math(f"E(n) = {growth} {'-' if constant < 0 else '+'} {size} + O(1/n)")
    if Fraction(size) == abs(constant):
        return Sentence(lead, form, ".")
    return Sentence(lead, form, ", where ", Math(size), " is ", Math(str(abs(constant))), " rounded.")
