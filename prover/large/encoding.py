"""A system in columns as the JSON of a certificate of format version 2."""

import base64
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.document import LARGE_VERSION
from grammar import polynomial
from grammar.arrays.system import Indices
from grammar.large.columns import NO_GUARD, ColumnSystem
from grammar.polynomial import Polynomial
from prover.large.solver import Found
from prover.symbolic import encoding

Json = dict[str, Any]


def body(system: ColumnSystem, found: Found) -> Json:
    columns, rights = system.equations, system.equations.rights
    frame = encoding.system_json(system.frame, columns.names)
    guarded = columns.guards != NO_GUARD
    tables = {
        "polynomials": list(map(_polynomial, columns.polynomials)),
        "calls": _columns(function=rights.callees, shift=rights.shifts, coefficient=rights.coefficients),
        "sums": _columns(polynomial=rights.forcings, constant=rights.constants)
        | {"calls": _lists(rights.call_ends, rights.calls)},
        "rights": _lists(rights.sum_ends, rights.sums),
        "bodies": _columns(
            function=columns.function_of, right=columns.right_of, guarded=guarded, guard=columns.guards * guarded
        ),
        "equations": {"stems": list(columns.stems), "asks": list(map(list, columns.asks))}
        | _columns(body=columns.body_of, stem=columns.stem_of, number=columns.numbers, ask=columns.ask_of),
    }
    return {
        "version": LARGE_VERSION,
        "kind": "system",
        "system": frame | tables,
        "horizon": found.horizon,
        "solutions": found.solutions,
        "optimal": {"sets": found.sets, "body": column(found.set_of)},
        "helps": found.helps,
        "outcomes": found.outcomes,
    }


def column(entries: NDArray[Any]) -> Json:
    """A plane holds one byte of every entry. The higher bytes change slowly, so their planes pack well."""
    least = int(entries.min()) if len(entries) else 0
    above = (entries.astype(np.int64) - least).astype("<u4")
    planes = above.view(np.uint8).reshape(-1, 4).T[: (int(above.max(initial=0)).bit_length() + 7) // 8]
    texts = [base64.b64encode(zlib.compress(plane.tobytes(), 4)).decode() for plane in planes]
    return {"length": len(entries), "least": least, "planes": texts}


def _columns(**named: NDArray[Any]) -> Json:
    return {name: column(entries) for name, entries in named.items()}


def _lists(ends: Indices, entries: Indices) -> Json:
    return _columns(lengths=np.diff(ends), entries=entries)


def _polynomial(p: Polynomial) -> Json:
    below = polynomial.denominator(p)
    return {"denominator": below, "coefficients": list(polynomial.scale(p, below))}
