"""The columns of a certificate of format version 2, from what the checker's reader has made of its JSON."""

from fractions import Fraction

import numpy as np

from checker.system.large.interface import Large
from grammar import polynomial
from grammar.arrays.system import Rights, ends_of
from grammar.large.columns import NO_GUARD, Columns


def read_columns(names: tuple[str, ...], large: Large) -> Columns:
    calls, sums, bodies, equations = large.calls, large.sums, large.bodies, large.equations
    rights = Rights(
        ends_of(large.rights.lengths),
        large.rights.entries.astype(np.int32, copy=False),
        sums.polynomials,
        sums.constants,
        ends_of(sums.calls.lengths),
        sums.calls.entries.astype(np.int32, copy=False),
        calls.functions,
        calls.shifts,
        calls.coefficients,
    )
    return Columns(
        names,
        tuple(polynomial.scale(p.polynomials[0], Fraction(1, p.denominator)) for p in large.polynomials),
        rights,
        tuple(equations.stems),
        tuple(map(tuple, equations.asks)),
        bodies.functions,
        bodies.rights,
        np.where(bodies.guarded, bodies.guards, np.int32(NO_GUARD)),
        equations.body_of,
        equations.stem_of,
        equations.numbers,
        equations.ask_of,
    )
