"""What the checker answers: a verdict that restates what was proved, or the reason for a refusal."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

# Told the name of a phase, the work done and the work in all.
Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Verdict:
    """Every step of the certificate holds. It is `refuted` or `undecided` if it says so of one of its claims."""

    verdict: Literal["valid", "refuted", "undecided"]
    statements: tuple[str, ...]
    details: dict[str, Any] = field(default_factory=dict)  # further fields of the JSON output


class Refusal(Exception):
    """The certificate is not accepted."""


class Invalid(Refusal):
    """A step of the proof fails."""


class Malformed(Refusal):
    """The file is not a certificate."""


class TooLarge(Refusal):
    """The certificate exceeds a stated limit."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Invalid(reason)
