"""What the algebra and the rules say of variables is true of numbers, by direct evaluation."""

import itertools
import re
from fractions import Fraction

import pytest
from induction_tables import inference, scope_of, table, term

from checker.induction.enclosures import sign
from checker.induction.format import SIGNS
from checker.induction.polynomials import Atom, Polynomial, T
from checker.induction.terms import Term, number

VARIABLES = T, Atom("variable", "k", whole=True), Atom("constant", "x"), Atom("constant", "y")
POINTS = list(itertools.product((0, 3), (-2, 0, 1, 4), (-1, 0, Fraction(1, 2), 1, 5), (0, 3)))
# These are about the functions, about facts that are given, or bring in a variable of their own.
NOT_IDENTITIES = ("use", "evaluate", "solution", "combine", "round", "substitute", "attained", "telescope")
# These have calls, or no value anywhere, or stay an atom that is too long to work out.
NO_NUMBER = r"[fh]\(|x - x|t - t - 1\)|log2\(t - t\)|1/2\)$|n \+ 54|2\^63|2t \+ 11..n"


def rows(name):
    return [given for given, wanted in table(name) if not wanted.startswith(("Invalid", "TooLarge"))]


def at(scope, value, point):
    for variable, chosen in zip(VARIABLES, point, strict=True):
        value = scope.algebra.replace(value, variable, Polynomial.of(chosen))
    return value


@pytest.mark.slow
@pytest.mark.parametrize("text", [text for text in rows("algebra") if not re.search(NO_NUMBER, text)])
def test_a_normal_form_has_the_value_of_its_term(text):
    def filled(part, point):
        if part.kind in ("t", "variable", "constant"):
            return number(dict(zip("tkxy", point, strict=True))[part.name or "t"])
        return Term(part.kind, tuple(filled(inner, point) for inner in part.parts), part.name, part.value)

    scope, compared = scope_of(), 0
    form = scope.at(term(text), scope.n)
    for point in POINTS if "^x" not in text and "/2)" not in text else [(0, 4, 1, 3)]:
        if (direct := scope.values.term(filled(term(text), point), 2 * point[0] + 10, strict=True)) is not None:
            assert at(scope, form, point) == Polynomial.of(direct), point
            compared += 1
    assert compared


@pytest.mark.slow
@pytest.mark.parametrize("line", [line for line in rows("inferences") if not line.startswith(NOT_IDENTITIES)])
def test_one_case_of_a_rule_holds_at_every_point(line):
    scope, cases = scope_of(), inference(line)
    for point in POINTS[:: 3 if "log" in line or "tangent" in line else 1]:
        signs = [
            [(sign(at(scope, f.polynomial, point), scope.values.budget), f.relation) for f in c] for c in cases
        ]
        assert any(all(s is None or s in SIGNS[relation] for s, relation in case) for case in signs), point
        scope.values.budget.steps = 0
