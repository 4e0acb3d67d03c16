"""What the commands do with a certificate of bounds. Each imports only what it needs."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from pegproof.bounds import summaries, wording
from pegproof.bounds.certificate import BoundCertificate
from pegproof.errors import InputError
from pegproof.kinds import Evaluation, Kind, Opening
from pegproof.render.text import Summary

if TYPE_CHECKING:
    from pegproof.render.html.page import Content
    from pegproof.render.written import Written
    from pegproof.tables.model import StrategyTable


class BoundKind(Kind[BoundCertificate]):
    holds = "bounds on a game's worst case for every number of colors"
    has_strategy = True

    def open(self, document: dict[str, Any]) -> BoundCertificate:
        return BoundCertificate(document)

    def heading(self, certificate: BoundCertificate) -> str:
        return wording.heading(certificate)

    def evaluate(
        self, certificate: BoundCertificate, n: int, function: str | None, rules: str | None
    ) -> Evaluation:
        if function not in (None, "A0", "0"):
            raise InputError("a certificate of bounds has values for the whole game only")
        if rules not in (None, "standard"):
            raise InputError("a certificate of bounds has values under the standard rules only")
        lower, upper, value = certificate.lower(n), certificate.upper(n), certificate.value(n)
        text = f"between {lower} and {upper}" if value is None else str(value)
        fields = {"lower": lower, "upper": upper, "function": "A0", "rules": "standard", "objective": "worst"}
        columns = {"lower": str(lower), "upper": str(upper), "worst case": "" if value is None else str(value)}
        return Evaluation(value, text, fields, columns)

    def summary(
        self,
        certificate: BoundCertificate,
        state: str | None,
        equation: str | None,
        everything: bool,
        checked: bool = False,
    ) -> Summary:
        return summaries.summary(certificate, state, equation, everything)

    def page(self, certificate: BoundCertificate, checked: bool = False) -> Content:
        from pegproof.bounds import page

        return page.content(certificate, checked)

    def export(self, certificate: BoundCertificate, format: str, state: str | None) -> Written:
        from pegproof.bounds import latex

        if format != "latex":
            return super().export(certificate, format, state)
        if state is not None:
            raise InputError("a certificate of bounds is exported whole, and not by its states")
        return latex.document(certificate)

    def strategy(self, certificate: BoundCertificate, whole: bool) -> StrategyTable:
        from pegproof.bounds import table

        return table.table(certificate, whole)

    def export_files(self, certificate: BoundCertificate, format: str) -> Iterator[tuple[str, str]]:
        from pegproof.bounds.coq import coq_files

        return coq_files(certificate)

    def opening(self, certificate: BoundCertificate, colors: int | None) -> Opening:
        from pegproof.bounds import playing

        return playing.opening(certificate, colors)


KIND = BoundKind()
