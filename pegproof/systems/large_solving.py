"""The work of `solve` on a long file: from columns through the array prover to a certificate of version 2."""

from __future__ import annotations

import time
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from checker.verdict import Progress
from grammar import limits, parser
from grammar.errors import Hole, NotPlain, PastLimit
from grammar.large import reader
from grammar.large.blocks import Text
from grammar.large.columns import NotColumns
from pegproof import files
from pegproof.arguments import thread_count
from pegproof.systems.large_certificate import Findings, LargeCertificate

if TYPE_CHECKING:
    from prover.large.plan import ColumnPlan
    from prover.large.solver import Found

# A system of at most so many equations gets a certificate of version 1, which a person can read.
MOST_SPELLED_OUT = 2_000


@dataclass(frozen=True)
class Stated:
    """A certificate that is not yet checked, with the prover's notes and the remarks on how the file was read."""

    certificate: LargeCertificate
    findings: Findings
    notes: tuple[str, ...]
    remarks: tuple[str, ...]


def solved(text: Text, deadline: float, progress: Progress) -> Stated | None:
    """None leaves the file to the ordinary route. That takes it only if it is short enough, and may do better."""
    size, lines = text.measure
    ordinary = size <= limits.MAX_BYTES
    if ordinary and lines <= limits.LARGE_LINES:
        return None
    from prover.large import (  # these load sympy and z3, which an error in a short file need not wait for
        encoding,
        remarks,
    )
    from prover.large.plan import ColumnPlan
    from prover.large.solver import solve_columns

    try:
        read = reader.read(text, progress)
        if ordinary and len(read.system.equations) <= MOST_SPELLED_OUT:
            return None
        plan = ColumnPlan(read.system, read.place)
    except (NotPlain, Hole) as error:
        # A file that is not a plain system, or lacks start values, can be translated if it has few statements.
        if ordinary and not text.has_more_statements(limits.MAX_STATEMENTS):
            return None
        raise parser.too_long(error) if isinstance(error, NotPlain) else error from None
    except NotColumns as error:
        _require_ordinary(error, ordinary)
        return None
    try:
        found = solve_columns(plan, deadline - time.monotonic(), thread_count(None), progress)
    except PastLimit as error:
        _require_ordinary(error, ordinary)
        return None
    progress("writing the certificate", 0, 0)
    document = files.document_of(encoding.body(read.system, found))
    columns = read.system.equations
    asking = np.unique(columns.function_of[columns.body_of[columns.additional]]).tolist()
    findings = Findings(files.encode(document), _counts(plan, found), frozenset(columns.names[f] for f in asking))
    certificate = LargeCertificate(document)
    return Stated(
        certificate, findings, found.notes, tuple(remarks.of(read, plan, lambda f, n: certificate.value(n, f)))
    )


def _require_ordinary(error: PastLimit, ordinary: bool) -> None:
    if not ordinary:
        cause = f"only the array prover takes a file of more than {limits.MAX_BYTES >> 20} MiB"
        raise PastLimit(f"{error.cause}, and {cause}", error.place) from None


def _counts(plan: ColumnPlan, found: Found) -> tuple[tuple[str, int], ...]:
    """How many equations have each kind of finding, as `SystemCertificate.finding` names them."""
    columns = plan.system.equations
    idle = int(np.count_nonzero(~plan.usable[columns.body_of]))
    bodies = np.flatnonzero(plan.usable)
    twins = np.stack([columns.function_of[bodies], columns.right_of[bodies], plan.firsts[bodies]])
    order = np.lexsort(twins)
    leaders = bodies[order[np.diff(twins[:, order], prepend=-1).any(axis=0)]]
    optimal = int(np.count_nonzero(np.array(list(map(any, found.sets)))[found.set_of[leaders]]))
    counts = {
        "distinguishes nothing": idle,
        "never optimal": len(leaders) - optimal,
        "optimal": optimal,
        "same": len(columns) - idle - len(leaders),
    }
    return tuple((kind, count) for kind, count in counts.items() if count)
