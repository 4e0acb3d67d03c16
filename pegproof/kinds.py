"""What all certificates share, and what a kind of certificate provides to the commands that take any."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar

from pegproof import files
from pegproof.errors import InputError

if TYPE_CHECKING:
    from generator.rules.game import Game
    from grammar.polynomial import Rational
    from pegproof.render.html.page import Content
    from pegproof.render.text import Summary
    from pegproof.render.written import Written
    from pegproof.tables.model import StrategyTable

# The module of each kind, which holds its `KIND`. It is imported when a certificate needs it.
KINDS = {
    "game": "pegproof.games.kind",
    "system": "pegproof.systems.kind",
    "strategy": "pegproof.strategies.kind",
    "bound": "pegproof.bounds.kind",
}


@dataclass(frozen=True)
class Origin:
    """What a certificate was opened as, and the SHA-256 of that file. A folder has the hash of its manifest."""

    name: str
    sha256: str
    gzipped: bool = False
    shipped: bool = False


class Certificate:
    """What a certificate states. Opening one confirms its shape, and not its proof."""

    def __init__(self, document: dict[str, Any]) -> None:
        self.document = document
        self.origin: Origin | None = None

    @property
    def kind(self) -> str:
        return str(self.document["kind"])

    @property
    def heading(self) -> str:
        """What it is about, in one line."""
        return kind_of(self).heading(self)

    @property
    def sha256(self) -> str:
        """The hash of its file, as `sha256sum` prints it."""
        return self.source().sha256

    def save(self, out: files.PathLike) -> None:
        """Writes it to a file, which is gzipped if its name ends in `.gz`."""
        if "pieces" in self.document:
            raise InputError(f"cannot write {out}: a long certificate is a folder, so copy that")
        files.write_bytes(out, [files.encode(self.document)])

    def source(self) -> Origin:
        """Its origin, or if it has none, the file that `save("certificate.json")` writes."""
        return self.origin or Origin("certificate.json", hashlib.sha256(files.encode(self.document)).hexdigest())

    def __repr__(self) -> str:
        name = "" if self.origin is None else f" {self.origin.name!r}"
        return f"<{type(self).__name__}{name}: {self.heading}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """All else is derived from the document, and need not be copied or pickled."""
        return type(self), (self.document,), {"origin": self.origin}


@dataclass(frozen=True)
class Evaluation:
    """A certificate at one n. `value` is None where it has only bounds, and `text` is what `eval` prints.

    `fields` are the further fields of the JSON, and `columns` those of a table's row.
    """

    value: Rational | None
    text: str
    fields: dict[str, Any]
    columns: dict[str, str]


class Position(Protocol):
    """A moment of one game with real colors, at which the secret is not yet found."""

    @property
    def question(self) -> tuple[int, ...]: ...

    def allows(self, answer: tuple[int, int]) -> bool:
        """Whether some secret gives this answer to the question, and all earlier answers too."""

    def after(self, answer: tuple[int, int]) -> Position:
        """The next position, for an allowed answer other than the win."""


@dataclass(frozen=True)
class Opening:
    """The start of a game with the colors 0 to colors - 1."""

    game: Game
    colors: int
    position: Position


C = TypeVar("C", bound=Certificate)


class Kind(Generic[C]):
    """One kind of certificate. A subclass overrides what its kind can do, and the rest is refused."""

    # Completes "it holds ...".
    holds: str
    has_strategy = False

    def open(self, document: dict[str, Any]) -> C:
        raise NotImplementedError

    def heading(self, certificate: C) -> str:
        raise NotImplementedError

    def evaluate(self, certificate: C, n: int, function: str | None, rules: str | None) -> Evaluation:
        raise self.lacks(certificate, "formula to evaluate")

    def summary(
        self, certificate: C, state: str | None, equation: str | None, everything: bool, checked: bool = False
    ) -> Summary:
        """`checked` says that the checker has just accepted it. Only then may a claim be called proved."""
        raise self.lacks(certificate, "summary")

    def page(self, certificate: C, checked: bool = False) -> Content:
        raise self.lacks(certificate, "report")

    def export(self, certificate: C, format: str, state: str | None) -> Written:
        raise self.lacks(certificate, f"export as {format}")

    def export_files(self, certificate: C, format: str) -> Iterator[tuple[str, str]]:
        """The name and the text of each file, for a format that fills a folder."""
        raise self.lacks(certificate, f"export as {format}")

    def strategy(self, certificate: C, whole: bool) -> StrategyTable:
        """Unless `whole`, the table needs only the moves that are made for infinitely many n."""
        raise self.lacks(certificate, "strategy")

    def opening(self, certificate: C, colors: int | None) -> Opening:
        """`colors` is None where the caller leaves it to the certificate."""
        raise self.lacks(certificate, "game to play")

    def lacks(self, certificate: C, what: str) -> InputError:
        name = "the certificate" if certificate.origin is None else f"{certificate.origin.name}: it"
        return InputError(f"{name} holds {self.holds}, which has no {what}")


def kind_named(name: str) -> Kind[Any]:
    kind: Kind[Any] = import_module(KINDS[name]).KIND
    return kind


def kind_of(certificate: Certificate) -> Kind[Any]:
    return kind_named(certificate.kind)
