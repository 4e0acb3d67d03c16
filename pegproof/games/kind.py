"""What the commands do with a game's certificate. Each imports only what it needs."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from pegproof.errors import InputError
from pegproof.games import wording
from pegproof.games.certificate import GameCertificate
from pegproof.kinds import Evaluation, Kind, Opening
from pegproof.render.text import Summary, decimal

if TYPE_CHECKING:
    from pegproof.render.html.page import Content
    from pegproof.render.written import Written
    from pegproof.tables.model import StrategyTable

# Beyond this a game has thousands of states, and they are exported one at a time.
MAX_WHOLE_PEGS = 2


class GameKind(Kind[GameCertificate]):
    holds = "a game's optimum for every number of colors"
    has_strategy = True

    def open(self, document: dict[str, Any]) -> GameCertificate:
        return GameCertificate(document)

    def heading(self, certificate: GameCertificate) -> str:
        return wording.heading(certificate)

    def evaluate(self, certificate: GameCertificate, n: int, function: str | None, rules: str | None) -> Evaluation:
        rules = certificate.rules[0] if rules is None else rules
        value = certificate.value(n, function, rules)
        state = 0 if function is None else certificate.state_named(function)
        fields: dict[str, Any] = {"function": f"A{state}", "rules": rules, "objective": certificate.objective}
        columns = {f"A{state}" if state else "worst case" if certificate.worst else "path length": str(value)}
        if state == 0 and not certificate.worst:
            secrets = certificate.game.secrets(n)
            fields |= {"secrets": secrets, "expected": str(Fraction(value, secrets))}
            columns |= {"secrets": str(secrets), "expected": decimal(Fraction(value, secrets))}
        return Evaluation(value, str(value), fields, columns)

    def summary(
        self,
        certificate: GameCertificate,
        state: str | None,
        equation: str | None,
        everything: bool,
        checked: bool = False,
    ) -> Summary:
        from pegproof.games import summaries

        return summaries.summary(certificate, state, equation, everything)

    def page(self, certificate: GameCertificate, checked: bool = False) -> Content:
        from pegproof.games import page

        return page.content(certificate, checked)

    def export(self, certificate: GameCertificate, format: str, state: str | None) -> Written:
        from pegproof.games import latex, smt

        index = None if state is None else certificate.state_named(state)
        whole = range(certificate.states if certificate.game.pegs <= MAX_WHOLE_PEGS else 0)
        states = whole if index is None else range(index, index + 1)
        if format == "latex":
            return latex.document(certificate, states)
        if format != "smt2":
            return super().export(certificate, format, state)
        if not states:
            raise InputError(
                f"the obligations of {certificate.game.pegs} pegs are too many for one file: "
                f"choose a state from 0 to {certificate.states - 1} with --state"
            )
        return smt.script(certificate, states)

    def export_files(self, certificate: GameCertificate, format: str) -> Iterator[tuple[str, str]]:
        if certificate.game.consistent:
            raise InputError("the proof in Coq covers free play only, and this certificate is for consistent play")
        from pegproof.games.coq import coq_files

        return coq_files(certificate.document)

    def strategy(self, certificate: GameCertificate, whole: bool) -> StrategyTable:
        from pegproof.games import table

        return table.table(certificate, whole)

    def opening(self, certificate: GameCertificate, colors: int | None) -> Opening:
        from pegproof.games import playing

        return playing.opening(certificate, colors)


KIND = GameKind()
