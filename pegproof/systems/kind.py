"""What the commands do with a system's certificate. Each imports only what it needs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from checker.document import LARGE_VERSION
from pegproof.errors import InputError
from pegproof.kinds import Evaluation, Kind
from pegproof.render.text import Summary, plural
from pegproof.systems import summaries
from pegproof.systems.certificate import SystemCertificate

if TYPE_CHECKING:
    from pegproof.render.html.page import Content
    from pegproof.render.written import Written

MOST_NAMED = 5


class SystemKind(Kind[SystemCertificate]):
    holds = "a system of recurrences"

    def open(self, document: dict[str, Any]) -> SystemCertificate:
        if document["version"] == LARGE_VERSION:
            from pegproof.systems.large_certificate import LargeCertificate

            return LargeCertificate(document)
        return SystemCertificate(document)

    def heading(self, certificate: SystemCertificate) -> str:
        names, system = certificate.functions, certificate.frame
        functions = ", ".join(names) if len(names) <= MOST_NAMED else plural(len(names), "function")
        sizes = f"{plural(certificate.size, 'equation')} and {plural(len(system.claims), 'claim')}"
        return f"A system for {functions}, with {sizes}"

    def evaluate(
        self, certificate: SystemCertificate, n: int, function: str | None, rules: str | None
    ) -> Evaluation:
        if rules is not None:
            raise InputError("only a game has rules to choose from, and this certificate is about a system")
        value, name = certificate.value(n, function), function or certificate.functions[0]
        return Evaluation(value, str(value), {"function": name}, {name: str(value)})

    def summary(
        self,
        certificate: SystemCertificate,
        state: str | None,
        equation: str | None,
        everything: bool,
        checked: bool = False,
    ) -> Summary:
        return summaries.summary(certificate, state, equation, everything, checked)

    def page(self, certificate: SystemCertificate, checked: bool = False) -> Content:
        from pegproof.systems import page

        return page.content(certificate.listed(None), checked)

    def export(self, certificate: SystemCertificate, format: str, state: str | None) -> Written:
        from pegproof.systems import latex, smt

        writers = {"latex": latex.document, "smt2": smt.script}
        if format not in writers:
            return super().export(certificate, format, state)
        return writers[format](certificate, None if state is None else summaries.function_named(certificate, state))


KIND = SystemKind()
