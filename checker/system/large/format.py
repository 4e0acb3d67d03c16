"""Reads a version 2 `system` certificate. It confirms the shape of its values, and proves nothing.

All but the equations and their findings is as in version 1, and is read by that version's reader.
"""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.budget import Budget
from checker.document import fields, integer, items
from checker.formulas import Formula
from checker.system import texts
from checker.system.format import EARLIEST, MAX_N, Certificate
from checker.system.large.columns import LARGEST, Column, Lists, column_length, read_column
from checker.system.reader import Reader, read_certificate
from checker.system.sets import Rows
from checker.verdict import Malformed, TooLarge

ABSENT = -1
MAX_DEGREE = 12
MAX_SUMS = 64  # in one right side
MAX_CALLS = 4096  # in one sum
MAX_LABEL_NUMBER = 999_999_999

_FIELDS = "format", "version", "kind", "system", "horizon", "solutions", "optimal", "helps", "outcomes"
_SYSTEM = "variable", "header", "patterns", "functions", "base_values", "claims"
_TABLES = "polynomials", "calls", "sums", "rights", "bodies", "equations"
_EQUATIONS = "stems", "asks", "body", "stem", "number", "ask"


@dataclass(frozen=True)
class Calls:
    """Each column is [call], which is coefficient * function(n - shift)."""

    functions: Column
    shifts: Column
    coefficients: Column


@dataclass(frozen=True)
class Sums:
    """Each is [sum], which is a polynomial, plus a constant, plus its calls."""

    polynomials: Column
    constants: Column
    calls: Lists


@dataclass(frozen=True)
class Bodies:
    """Each column is [body]: an equation without its label and ask. Its guard counts only if it is `guarded`."""

    functions: Column
    rights: Column
    guarded: NDArray[np.bool_]
    guards: Column
    optimal: Column  # an index into `Large.sets`


@dataclass(frozen=True)
class Equations:
    """Each column is [equation]. A label is a stem and a number, either of which may be ABSENT, as may an ask."""

    stems: list[str]
    asks: list[list[str]]
    body_of: Column
    stem_of: Column
    numbers: Column
    ask_of: Column


@dataclass(frozen=True)
class Large:
    """Functions go by their position. `rights` has a list of sums for each right side, which is their maximum."""

    horizon: int
    polynomials: list[Formula]
    calls: Calls
    sums: Sums
    rights: Lists
    bodies: Bodies
    equations: Equations
    sets: list[Rows]

    def title(self, body: int) -> str:
        """That of the first equation with this body."""
        return self.equation_title(int(np.argmax(self.equations.body_of == body)))

    def equation_title(self, index: int) -> str:
        stem, number = self.equations.stem_of[index], self.equations.numbers[index]
        if stem == ABSENT:
            return f"equation {index + 1}"
        return f"equation [{self.equations.stems[stem]}{'' if number == ABSENT else number}]"


def read_frame(document: dict[str, Any], budget: Budget) -> Certificate:
    """The certificate without its equations, of which it knows only the number."""
    fields(document, "the certificate", *_FIELDS)
    fields(document["system"], "system", *_SYSTEM, *_TABLES)
    frame = read_certificate(frame_document(document), budget)
    body_of = fields(document["system"]["equations"], "equations", *_EQUATIONS)[2]
    return replace(frame, system=replace(frame.system, size=column_length(body_of, "the equations' body")))


def frame_document(document: dict[str, Any]) -> dict[str, Any]:
    """As version 1 would have it, if the system had no equation."""
    system = {name: document["system"][name] for name in _SYSTEM}
    system.update(rights=[], equations=[])
    return {name: document[name] for name in _FIELDS if name != "horizon"} | {"system": system, "optimal": []}


def read_large(document: dict[str, Any], budget: Budget) -> Large:
    """After `read_frame`."""
    system, reader = document["system"], Reader(budget)
    functions = len(system["functions"])
    stated_sets, optimal = fields(document["optimal"], "optimal", "sets", "body")
    sets = reader.each(items(stated_sets, "the sets of optimal"), "set", lambda value: _set(value, reader))
    budget.spend(1000 * len(items(system["polynomials"], "polynomials")))
    budget.hold(500 * len(system["polynomials"]))
    polynomials = reader.each(system["polynomials"], "polynomial", _polynomial)
    calls = _calls(system["calls"], functions, budget)
    sums = _sums(system["sums"], len(polynomials), len(calls.functions), budget)
    rights = _lists(system["rights"], "the rights' sums", None, range(1, MAX_SUMS + 1), len(sums.constants), budget)
    bodies = _bodies(system["bodies"], optimal, functions, len(rights.lengths), len(sets), budget)
    equations = _equations(system["equations"], len(bodies.functions), reader, budget)
    horizon = integer(document["horizon"], "the horizon", -MAX_N, MAX_N)
    return Large(horizon, polynomials, calls, sums, rights, bodies, equations, sets)


def _set(value: Any, reader: Reader) -> Rows:
    rows = reader.rows(value)
    if rows is None:
        raise Malformed("a set must be a list")
    return rows


def _polynomial(value: Any) -> Formula:
    below, coefficients = fields(value, "a polynomial", "denominator", "coefficients")
    row = tuple(integer(c, "a coefficient") for c in items(coefficients, "a polynomial", 0, MAX_DEGREE + 1))
    return Formula(EARLIEST, (), integer(below, "a denominator", 1), (row,))


def _calls(value: Any, functions: int, budget: Budget) -> Calls:
    function, shift, coefficient = fields(value, "calls", "function", "shift", "coefficient")
    callees = read_column(function, "the calls' function", None, 0, functions - 1, budget)
    return Calls(
        callees,
        read_column(shift, "the calls' shift", len(callees), 0, MAX_N, budget),
        read_column(coefficient, "the calls' coefficient", len(callees), -LARGEST, LARGEST, budget),
    )


def _sums(value: Any, polynomials: int, calls: int, budget: Budget) -> Sums:
    polynomial, constant, listed = fields(value, "sums", "polynomial", "constant", "calls")
    forcings = read_column(polynomial, "the sums' polynomial", None, 0, polynomials - 1, budget)
    return Sums(
        forcings,
        read_column(constant, "the sums' constant", len(forcings), -LARGEST, LARGEST, budget),
        _lists(listed, "the sums' calls", len(forcings), range(MAX_CALLS + 1), calls, budget),
    )


def _lists(value: Any, where: str, count: int | None, sizes: range, choices: int, budget: Budget) -> Lists:
    """`count` lists of indices below `choices`. A list that is longer than the `sizes` is past a limit."""
    stated_lengths, entries = fields(value, where, "lengths", "entries")
    lengths = read_column(stated_lengths, f"the lengths of {where}", count, sizes.start, LARGEST, budget)
    if (lengths > sizes[-1]).any():
        raise TooLarge(f"a list of {where} has more than {sizes[-1]:,} entries")
    total = int(lengths.sum(dtype=np.int64))
    return Lists.consecutive(lengths, read_column(entries, where, total, 0, choices - 1, budget))


def _bodies(value: Any, optimal: Any, functions: int, rights: int, sets: int, budget: Budget) -> Bodies:
    function, right, guarded, guard = fields(value, "bodies", "function", "right", "guarded", "guard")
    owners = read_column(function, "the bodies' function", None, 0, functions - 1, budget)
    return Bodies(
        owners,
        read_column(right, "the bodies' right", len(owners), 0, rights - 1, budget),
        read_column(guarded, "the bodies' guarded", len(owners), 0, 1, budget) == 1,
        read_column(guard, "the bodies' guard", len(owners), -MAX_N, MAX_N, budget),
        read_column(optimal, "the bodies' optimal", len(owners), 0, sets - 1, budget),
    )


def _equations(value: Any, bodies: int, reader: Reader, budget: Budget) -> Equations:
    stated_stems, stated_asks, body, stem, number, ask = fields(value, "equations", *_EQUATIONS)
    budget.spend(300 * len(items(stated_stems, "stems")))
    stems = reader.each(stated_stems, "stem", _stem)
    asks = reader.each(items(stated_asks, "asks"), "ask", lambda colors: _ask(colors, budget))
    body_of = read_column(body, "the equations' body", None, 0, bodies - 1, budget)
    # A body that no equation has would take part in the proof, though it is no part of the system.
    if not np.bincount(body_of, minlength=bodies).all():
        raise Malformed("each body must be that of an equation")
    equations = Equations(
        stems,
        asks,
        body_of,
        read_column(stem, "the equations' stem", len(body_of), ABSENT, len(stems) - 1, budget),
        read_column(number, "the equations' number", len(body_of), ABSENT, MAX_LABEL_NUMBER, budget),
        read_column(ask, "the equations' ask", len(body_of), ABSENT, len(asks) - 1, budget),
    )
    _require_one_spelling(equations)
    _require_distinct_labels(equations)
    return equations


def _stem(value: Any) -> str:
    """With a number after it, it is a label. Without one it is checked again."""
    if not isinstance(value, str):
        raise Malformed("a stem must be a string")
    texts.label(value + str(MAX_LABEL_NUMBER))
    return value


def _ask(value: Any, budget: Budget) -> list[str]:
    budget.spend(80 * len(items(value, "an ask", 1)))
    return [texts.color(color) for color in value]


def _require_one_spelling(equations: Equations) -> None:
    """The number is all the digits at a label's end, but for leading zeros. So a label has one stem and number."""
    if len(set(equations.stems)) < len(equations.stems):
        raise Malformed("a stem stands twice")
    numbered = equations.numbers != ABSENT
    for index in np.unique(equations.stem_of[numbered]).tolist():
        if index == ABSENT or re.search(r"[1-9][0-9]*\Z", equations.stems[index]):
            raise Malformed("a label's number needs a stem, which may end in no digits but zeros")
    for index in np.unique(equations.stem_of[~numbered]).tolist():
        if index != ABSENT and re.search(r"[0-9]\Z", texts.label(equations.stems[index])):
            raise Malformed("a label that ends in a digit must have a number")


def _require_distinct_labels(equations: Equations) -> None:
    labelled = equations.stem_of != ABSENT
    # A number is ABSENT or below 2^30, so the codes of two stems do not meet.
    codes = np.sort(equations.stem_of[labelled].astype(np.int64) * 2**31 + equations.numbers[labelled])
    if (codes[1:] == codes[:-1]).any():
        raise Malformed("two equations have one label")
