"""The expressions of a file as syntax trees, and what their form shows."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from checker.formulas import Rational
from checker.verdict import Invalid, require

# The `name` of a range is its index, and its parts are its two ends and its body.
RANGES = {"sum over": "add", "product over": "multiply", "min over": "min", "max over": "max"}
LOGARITHMS = ("log", "floor log", "ceil log")  # the second part is the base, a whole number from 2 on
ROUNDED = ("floor", "ceil", "floor log", "ceil log", "floor sqrt", "ceil sqrt")


class Term(NamedTuple):
    """The variable is the index with the empty name."""

    kind: str
    parts: tuple["Term", ...] = ()
    name: str = ""
    value: Rational = 0


def number(value: Rational) -> Term:
    return Term("number", value=value)


N = Term("index")


def call(function: str, shift: int = 0) -> Term:
    """function(n - shift)."""
    return Term("call", (Term("add", (N, number(-shift))) if shift else N,), function)


def product(*parts: Term) -> Term:
    return Term("multiply", parts)


def walk(*terms: Term) -> Iterator[Term]:
    work = list(reversed(terms))
    while work:
        yield (term := work.pop())
        work += reversed(term.parts)


def called(*terms: Term) -> set[str]:
    return {term.name for term in walk(*terms) if term.kind == "call"}


def needs(term: Term, inner: Term) -> bool:
    """Whether it has no value unless `inner` has one. A `min` can do without a branch, and a range may be empty."""
    if term.kind == "min" or term.kind in RANGES:
        return False
    return term == inner or any(needs(part, inner) for part in term.parts)


def _has_natural_exponent(term: Term) -> bool:
    return term.kind == "power" and term.parts[1].kind == "number" and term.parts[1].value >= 0


def is_whole(term: Term, functions: Collection[str]) -> bool:
    """Whether each value is a whole number, if those of the functions are."""
    if term.kind == "number":
        return term.value.denominator == 1
    if term.kind == "call":
        return term.name in functions
    if term.kind in RANGES:
        return is_whole(term.parts[2], functions)
    if term.kind in ("add", "multiply", "min", "max", "abs", "mod", "nonnegative") or _has_natural_exponent(term):
        return all(is_whole(part, functions) for part in term.parts)
    return term.kind in ("index", "factorial", "binomial", *ROUNDED)


def is_proviso(term: Term) -> bool:
    """Whether it divides by a polynomial in the named constants. That is taken not to be 0, and printed so."""
    if term.kind != "inverse":
        return False
    inner = list(walk(term.parts[0]))
    plain = all(t.kind in ("number", "constant", "add", "multiply") or _has_natural_exponent(t) for t in inner)
    return plain and any(t.kind == "constant" for t in inner)


def provisos(*terms: Term) -> list[Term]:
    """The divisors that are taken not to be 0."""
    return list(dict.fromkeys(term.parts[0] for term in walk(*terms) if is_proviso(term)))


def rising(term: Term, functions: Collection[str]) -> Term:
    """Lemma I5. The same term, which cannot fall when a value of one of the functions rises.

    A factor that must not be negative for that is marked `nonnegative`. Raises Invalid for any other form.
    """
    carrying = [i for i, part in enumerate(term.parts) if not called(part).isdisjoint(functions)]
    if not carrying:
        return term
    if term.kind == "multiply":
        require(len(carrying) == 1, "a product has two factors that an inequality defines")
        [at] = carrying
        factor = product(number(1), *term.parts[:at], *term.parts[at + 1 :])
        return product(Term("nonnegative", (factor,)), rising(term.parts[at], functions))
    in_body = term.kind in ("sum over", "min over", "max over") and carrying == [2]
    if not in_body and term.kind not in ("add", "min", "max", "floor", "ceil"):
        raise Invalid(f"a function that an inequality defines stands inside a term of the kind {term.kind!r}")
    return term._replace(parts=tuple(rising(part, functions) for part in term.parts))
