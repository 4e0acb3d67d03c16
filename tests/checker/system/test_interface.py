"""What the prover and the commands ask of the checker."""

from fractions import Fraction

import pytest
from system_documents import bound, claim, document, equation, function, never_helps, poly, total

from checker import budget
from checker.system import interface
from checker.system.interface import Power, Roots, Trial
from checker.verdict import TooLarge

pytestmark = pytest.mark.corpus

F = total(("f", 0))
# f(n) = min(n/2, 2) from n = -1 on.
CERTIFICATE = document(
    claim(F, "<", total(("f", 1), plus=["1/4"])),
    never_helps(),
    f=function(
        equation(poly(0, "1/2"), -1),
        equation(poly(2), 1, "a"),
        equation(total(("f", 0), plus=[7, -1])),
        start=-1,
        table=["-1/2", 0, "1/2", 1, "3/2"],
        exact=bound([2]),
    ),
)
(TRUE,) = CERTIFICATE["solutions"]


def trial():
    made = Trial(CERTIFICATE["system"], {"f": -1})
    made.put("f", TRUE)
    return made


def test_a_solution_that_is_put_replaces_the_one_before():
    made = trial()
    assert made.first_fault(["f"]) is None
    made.put("f", TRUE | {"table": ["-1/2", 0, "1/2"]})
    assert made.first_fault(["f"]) == 2
    made.put("f", TRUE)
    assert made.first_fault(["f"]) is None


def test_findings_and_claims():
    made, everywhere = trial(), ((-1,),)
    assert made.origin == -1
    assert [made.applies_from(index) for index in range(3)] == [-1, 1, None]
    assert made.lowering(2) == 8
    assert made.optimal(1) == (everywhere, ((4,),), ((-1, 4),))
    assert made.helps("f") == (everywhere, ((5,),), ((-1, 5),))
    assert [made.begins(0), made.begins(1)] == [0, None]
    assert made.truth(0) == (((0,),), ((5,),), ((0, 5),))
    assert made.sides(0, 2, None) == (1, Fraction(3, 4))
    assert made.sides(1, 6, "f") == (2, 3)
    assert made.minus(everywhere, ((0, 2),), ((5,),)) == ((-1, 0, 2, 5),)


def test_values_are_whole_numbers_where_they_can_be():
    made = trial()
    for _ in range(2):
        values = made.values(made.solutions["f"].lower, 1, 6)
        assert values == [Fraction(1, 2), 1, Fraction(3, 2), 2, 2] and type(values[1]) is int
        values.clear()
    assert made.values(made.solutions["f"].lower, 2, 3) == [1]


def test_the_budget_restarts_and_grows_with_the_tables(monkeypatch):
    monkeypatch.setattr(budget, "MAX_STEPS", 20_000)
    monkeypatch.setattr(interface, "BYTES_OF_A_VALUE", 10**6)
    made = Trial(CERTIFICATE["system"], {"f": -1})
    for solution in TRUE | {"table": [0] * 9}, TRUE:
        made.put("f", solution)
    with pytest.raises(TooLarge, match="20,000 steps"):
        made.values(made.solutions["f"].lower, 0, 5000)
    for first in range(3):
        made.restart_budget()
        assert made.values(made.solutions["f"].lower, first, 3000)[-1] == 2
    with pytest.raises(TooLarge, match="100,004 steps"):
        made.values(made.solutions["f"].lower, 0, 50_000)


def test_sequences_and_certificates_are_read_without_a_check():
    sequence = interface.closed_form(1, 2, [[0, 1], [1]], [Power(Roots((-3, 1)), ((1,),))])
    assert [interface.value_at(sequence, n) for n in (1, 2)] == [Fraction(7, 2), 10]
    assert interface.read_solution(TRUE).start == -1
    assert interface.read_certificate(CERTIFICATE).verdict() == "proved"


def test_the_empty_certificate_states_nothing():
    nothing = interface.System("k", functions={}, equations=[], titles=[], claims=[], size=0)
    assert interface.empty_certificate("k") == interface.Certificate(nothing, {}, [], {}, [])
