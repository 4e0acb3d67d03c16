"""All that other code may use of the checker of bounds. No verdict depends on this file."""

from typing import Any

from checker.bound.check import check_upper, threshold
from checker.bound.closing import Claim
from checker.bound.format import Bound, BoundProof, Citation, Link, LostPosition, Node, Refutation
from checker.bound.limits import MAX_REFUTED_COLORS, Cost, budget_for
from checker.bound.long import LongBound, piece_name
from checker.bound.opening import Opening, Tail
from checker.bound.position import Position
from checker.bound.refutation import Refuter
from checker.bound.rules import DOT, STAR, Array, Relabelling, answers_to, live_colors
from checker.budget import Budget

__all__ = [
    "DOT",
    "MAX_REFUTED_COLORS",
    "STAR",
    "Array",
    "Bound",
    "BoundProof",
    "Budget",
    "Citation",
    "Claim",
    "Cost",
    "Link",
    "LongBound",
    "LostPosition",
    "Node",
    "Position",
    "Refutation",
    "Refuter",
    "Relabelling",
    "Tail",
    "answers_to",
    "check_upper_bound",
    "live_colors",
    "opening_states",
    "piece_name",
    "threshold",
]


def opening_states(document: dict[str, Any]) -> list[Tail]:
    """Each state of the opening with its pattern, which the certificate does not list."""
    return list(Opening(BoundProof(document), budget_for(document)).tails())


def check_upper_bound(document: dict[str, Any]) -> None:
    """Verifies the upper bound in full, and nothing of the lower one. Raises a `Refusal` unless it holds."""
    check_upper(BoundProof(document), budget_for(document))
