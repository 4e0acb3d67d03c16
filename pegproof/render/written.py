"""What each writer of an export returns."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Stamp:
    """What an export says of its certificate. `name` has only ASCII letters, digits and hyphens."""

    name: str
    sha256: str
    checked: bool


@dataclass(frozen=True, kw_only=True)
class Written:
    """An export that waits for its stamp. `left_out` names what did not fit the format."""

    obligations: int | None = None
    left_out: tuple[str, ...] = ()

    def lines(self, stamp: Stamp) -> list[str]:
        raise NotImplementedError
