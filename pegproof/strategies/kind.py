"""What the commands do with the strategy for a game of one size."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from pegproof.errors import InputError
from pegproof.kinds import Evaluation, Kind, Opening
from pegproof.render.text import Summary, decimal
from pegproof.strategies import summaries, wording
from pegproof.strategies.certificate import StrategyCertificate

if TYPE_CHECKING:
    from pegproof.render.html.page import Content
    from pegproof.render.written import Written
    from pegproof.tables.model import StrategyTable


class StrategyKind(Kind[StrategyCertificate]):
    holds = "a strategy for one size of game"
    has_strategy = True

    def open(self, document: dict[str, Any]) -> StrategyCertificate:
        return StrategyCertificate(document)

    def heading(self, certificate: StrategyCertificate) -> str:
        return wording.heading(certificate.game, certificate.colors, certificate.worst)

    def evaluate(
        self, certificate: StrategyCertificate, n: int, function: str | None, rules: str | None
    ) -> Evaluation:
        if function is not None:
            raise self.lacks(certificate, "functions to choose from")
        own_rules = "consistent" if certificate.game.consistent else "standard"
        if rules not in (None, own_rules):
            raise InputError(f"a strategy is for the {own_rules} rules only, and not for {rules!r}")
        certificate.require_colors(n)
        upper, secrets = certificate.upper, certificate.secrets
        fields: dict[str, Any] = {
            "lower": None,
            "upper": upper,
            "rules": own_rules,
            "objective": certificate.objective,
        }
        columns = {f"{'worst case' if certificate.worst else 'path length'} at most": str(upper)}
        if not certificate.worst:
            fields |= {"secrets": secrets, "expected_upper": str(Fraction(upper, secrets))}
            columns |= {"secrets": str(secrets), "expected at most": decimal(Fraction(upper, secrets))}
        return Evaluation(None, f"at most {upper}", fields, columns)

    def summary(
        self,
        certificate: StrategyCertificate,
        state: str | None,
        equation: str | None,
        everything: bool,
        checked: bool = False,
    ) -> Summary:
        if equation is not None:
            raise self.lacks(certificate, "equations")
        if state is None:
            return summaries.overview(certificate)
        return summaries.node(certificate, certificate.node_named(state), everything)

    def page(self, certificate: StrategyCertificate, checked: bool = False) -> Content:
        from pegproof.strategies import page

        return page.content(certificate, checked)

    def export(self, certificate: StrategyCertificate, format: str, state: str | None) -> Written:
        from pegproof.strategies import latex

        if format != "latex":
            return super().export(certificate, format, state)
        if state is not None:
            raise InputError("a strategy for one size is exported whole, and not by its nodes")
        return latex.document(certificate)

    def strategy(self, certificate: StrategyCertificate, whole: bool) -> StrategyTable:
        from pegproof.strategies import table

        return table.table(certificate)

    def opening(self, certificate: StrategyCertificate, colors: int | None) -> Opening:
        if colors is not None:
            certificate.require_colors(colors)
        return Opening(certificate.game, certificate.colors, certificate.first_turn)


KIND = StrategyKind()
