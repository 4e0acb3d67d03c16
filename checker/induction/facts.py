"""A fact says that a polynomial is positive, not negative, or 0. A proof refutes a list of facts."""

from typing import NamedTuple

from checker.induction.polynomials import Polynomial


class Fact(NamedTuple):
    polynomial: Polynomial
    relation: str  # to 0: one of >, >= and ==

    @property
    def absurd(self) -> bool:
        """Whether its form shows that it is false."""
        opposite = -self.polynomial
        if self.relation == ">":
            return opposite.nonnegative
        return opposite.positive or (self.relation == "==" and self.polynomial.positive)


# One of these lists of facts holds.
Cases = list[list[Fact]]


def above(x: Polynomial) -> Fact:
    return Fact(x, ">")


def at_least(x: Polynomial) -> Fact:
    return Fact(x, ">=")


def zero(x: Polynomial) -> Fact:
    return Fact(x, "==")


def stated(difference: Polynomial, relation: str) -> Fact:
    """That left stands in the relation to right, where the difference is left - right. It is not `!=`."""
    if relation in ("<", "<="):
        return Fact(-difference, relation.replace("<", ">"))
    return Fact(difference, relation)


def failures(difference: Polynomial, relation: str) -> Cases:
    """The ways in which that can be false."""
    less, more = above(-difference), above(difference)
    return {
        "==": [[less], [more]],
        "!=": [[zero(difference)]],
        "<=": [[more]],
        ">=": [[less]],
        "<": [[at_least(difference)]],
        ">": [[at_least(-difference)]],
    }[relation]
