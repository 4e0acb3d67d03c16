"""Builds an SMT-LIB script: splits a claim about every n into obligations that need no `mod`."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from math import lcm

from checker.verdict import Invalid, TooLarge
from grammar.formula import Formula
from grammar.number_set import NumberSet
from pegproof.render.smt import terms
from pegproof.render.text import plural
from pegproof.render.written import Stamp, Written

MAX_CHARACTERS = 100_000_000
MAX_PERIOD = 5040
POINTS_AT_ONCE = 200
# Solvers are slow to see that a polynomial keeps its sign between two ends, so a short range is listed.
LONGEST_LISTED = 2048

READING = (
    "An obligation prints its label and asserts that its claim fails, so it holds if the answer is unsat. Any "
    "other answer confirms nothing. The script uses push and pop: give cvc5 the option --incremental.",
    "",
    "A formula F is written in pieces: F.at.K is its table's value at n = K, and F.rK is its polynomial for the "
    "larger n whose residue is K. A claim is stated for small n one by one, and from there on for each residue "
    "class, as n = first + period * t with a whole t >= 0.",
)


class Inexpressible(Exception):
    """A claim cannot be stated at a place. The message says why."""


@dataclass
class Place:
    """The number n, or with a `step` the numbers n, n + step, ... up to `last`, which may be None for no end.

    A claim that is stated here may add `unknowns` (real symbols, each with what is known of it) and a `note`.
    """

    n: int
    step: int = 0
    last: int | None = None
    unknowns: dict[str, list[str]] = field(default_factory=dict)
    note: str = ""

    def text(self) -> str:
        end = "" if self.last is None else f" up to {self.last}"
        return f"n = {self.n}, {self.n + self.step}, ...{end}" if self.step else f"n = {self.n}"


@dataclass(frozen=True)
class Shape:
    """From `threshold` on, a claim's text depends only on n's residue and on which of the `marks` n has reached."""

    threshold: int | None = None
    period: int = 1
    marks: tuple[int, ...] = ()


@dataclass(frozen=True)
class Function:
    """A formula whose pieces the script defines. `symbol` never holds a user's text."""

    symbol: str
    formula: Formula

    def shape(self, shift: int = 0) -> Shape:
        return Shape(self.formula.threshold + shift, self.formula.period)

    def at(self, place: Place, shift: int = 0) -> str:
        n = place.n - shift
        if n < self.formula.start:
            raise Invalid(f"it uses a function at n = {n}, before its start at n = {self.formula.start}")
        if n < self.formula.threshold:
            return f"{self.symbol}.at.{n}"
        return f"({self.symbol}.r{n % self.formula.period} {terms.argument(shift)})"


# Its text at a place, or None where it says nothing.
Claim = Callable[[Place], str | None]


def _places(first: int, stop: int | None, shapes: list[Shape]) -> Iterator[Place]:
    """Each n from `first` and before `stop` is in just one of them."""
    cut = max([first, *(shape.threshold for shape in shapes if shape.threshold is not None)])
    cut = cut if stop is None else min(cut, stop)
    period = lcm(*(shape.period for shape in shapes))
    if period > MAX_PERIOD:
        raise TooLarge(f"one of its claims has more than {MAX_PERIOD:,} residue classes")
    yield from map(Place, range(first, cut))
    marks = {mark for shape in shapes for mark in shape.marks if cut < mark and (stop is None or mark < stop)}
    for low, high in pairwise([cut, *sorted(marks), stop]):
        assert low is not None
        if high is not None and high - low <= LONGEST_LISTED:
            yield from map(Place, range(low, high))
            continue
        for n in range(low, low + period if high is None else min(low + period, high)):
            last = None if high is None else high - 1 - (high - 1 - n) % period
            yield Place(n) if last == n else Place(n, period, last)


class Script:
    def __init__(self) -> None:
        self._definitions: list[str] = []
        self._body: list[str] = []
        self._left_out: list[str] = []
        self._obligations = self._characters = 0

    def define(self, symbol: str, formula: Formula, about: str, with_tail: bool = True) -> Function:
        lines = terms.comment(f"{symbol}: {about}")
        for n, value in enumerate(formula.table, formula.start):
            lines.append(f"(define-fun {symbol}.at.{n} () Real {terms.number(value)})")
        for residue, p in enumerate(formula.polynomials if with_tail else ()):
            among = f" with n mod {formula.period} = {residue}" if formula.period > 1 else ""
            definition = f"(define-fun {symbol}.r{residue} ((n Real)) Real {terms.polynomial_term(p)})"
            lines.append(f"{definition} ; n >= {formula.threshold}{among}")
        self._add(self._definitions, lines)
        return Function(symbol, formula)

    def remark(self, text: str) -> None:
        self._add(self._body, ["", *terms.comment(text)])

    def leave_out(self, what: str) -> None:
        self._left_out.append(what)

    def require(
        self, label: str, claim: Claim, first: int, shapes: Iterable[Shape] = (), stop: int | None = None
    ) -> None:
        """Adds the obligations of a claim for first <= n < stop. `shapes` must describe all that it reads."""
        stated, missing = [], dict[str, list[Place]]()
        for place in _places(first, stop, list(shapes)):
            try:
                text = claim(place)
            except Inexpressible as reason:
                missing.setdefault(str(reason), []).append(place)
                text = None
            self._spend(len(text or "") + 50)
            if text is not None:
                stated.append((place, text))
        for why, places in missing.items():
            self.leave_out(f"{label}, {_span_text(places)}: {why}")
        for alone, group in groupby(stated, lambda pair: bool(pair[0].step or pair[0].unknowns)):
            cases, size = list(group), 1 if alone else POINTS_AT_ONCE
            for index in range(0, len(cases), size):
                self._obligation(label, cases[index : index + size])

    def _obligation(self, label: str, cases: list[tuple[Place, str]]) -> None:
        head = cases[0][0]
        where = head.text()
        if len(cases) > 1:
            where = NumberSet(tuple(place.n for place, _ in cases), cases[-1][0].n + 1, 1, ()).text()
        self._obligations += 1
        lines = [f'(echo "{self._obligations}. {terms.plain(label)}, {where}")', "(push 1)"]
        lines += [f"(declare-const {symbol} Real)" for symbol in head.unknowns]
        if head.step:
            most = "" if head.last is None else f" {terms.number((head.last - head.n) // head.step)}"
            lines.append(f"(assert (and (is_int t) (<= 0.0 t{most})))")
        lines += [f"(assert {_bound(head, fact)})" for facts in head.unknowns.values() for fact in facts]
        claims = [f"  {_bound(p, text)}" + (p.note and f" ; {terms.plain(p.note)}") for p, text in cases]
        lines += ["(assert (not (and", *claims, ")))"] if len(claims) > 1 else ["(assert (not", *claims, "))"]
        self._body += [*lines, "(check-sat)", "(pop 1)"]

    def add_obligation(self, label: str, assertions: list[str]) -> None:
        """One whose lines the caller has written."""
        self._obligations += 1
        echo = f'(echo "{self._obligations}. {terms.plain(label)}")'
        self._add(self._body, [echo, "(push 1)", *assertions, "(check-sat)", "(pop 1)"])

    def _add(self, part: list[str], lines: list[str]) -> None:
        self._spend(sum(map(len, lines)))
        part += lines

    def _spend(self, characters: int) -> None:
        self._characters += characters
        if self._characters > MAX_CHARACTERS:
            raise TooLarge(f"its obligations fill more than {MAX_CHARACTERS:,} characters; try one --state")

    def finish(self, title: str, covered: list[str], not_covered: list[str], notes: list[str]) -> Written:
        head = list(terms.comment(f"{title}: {plural(self._obligations, 'proof obligation')}."))
        opening = [
            *("", "It covers:", *(f"- {item}" for item in covered)),
            *("", "It does not cover:", *(f"- {item}" for item in [*not_covered, *self._left_out])),
            *("", *notes, "", *READING),
        ]
        lines = [line for paragraph in opening for line in terms.comment(paragraph)]
        # With t of the sort Int, cvc5 branches for ever on some cubics whose coefficients are all positive.
        lines += ["", "(set-info :smt-lib-version 2.6)", "(set-logic QF_NIRA)", "(declare-const t Real)"]
        lines += [terms.MAXIMUM, "", *self._definitions, *self._body, "(exit)"]
        return _Finished(head, lines, obligations=self._obligations, left_out=tuple(self._left_out))


@dataclass(frozen=True)
class _Finished(Written):
    head: list[str]
    body: list[str]

    def lines(self, stamp: Stamp) -> list[str]:
        ending = "whose proof was checked first" if stamp.checked else "and did not check that certificate"
        notice = terms.comment(f"pegproof wrote this file from a certificate, {ending}.")
        return [*self.head, *notice, *terms.comment(f"Its SHA-256 is {stamp.sha256}."), *self.body]


def _bound(place: Place, text: str) -> str:
    """The text with n bound to the place."""
    n = terms.number(place.n)
    n = terms.total([n, terms.times(place.step, "t")]) if place.step else n
    return f"(let ((n {n})) {text})"


def _span_text(places: list[Place]) -> str:
    """The least range that holds the places."""
    if any(place.step and place.last is None for place in places):
        return f"n >= {places[0].n}"
    last = max(place.n if place.last is None else place.last for place in places)
    return f"n = {places[0].n}" + (f"..{last}" if last > places[0].n else "")
