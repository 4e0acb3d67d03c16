"""All that the prover and the commands may use of the checker of large systems. No verdict depends on this file."""

from typing import Any

from checker.budget import Budget
from checker.system.format import Certificate
from checker.system.large import format
from checker.system.large.format import Large, frame_document

__all__ = ["Large", "frame_document", "read_frame", "read_large"]


def read_frame(document: dict[str, Any]) -> Certificate:
    return format.read_frame(document, Budget.largest())


def read_large(document: dict[str, Any]) -> Large:
    return format.read_large(document, Budget.largest())
