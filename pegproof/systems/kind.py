"""What the commands do with a system's certificate. Each imports only what it needs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from checker.document import FILE_VERSION, LARGE_VERSION
from pegproof.errors import InputError
from pegproof.kinds import Evaluation, Kind
from pegproof.render.text import Summary, plural
from pegproof.systems import answers, file_summaries, summaries
from pegproof.systems.certificate import SystemCertificate
from pegproof.systems.file_certificate import FileCertificate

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
        return FileCertificate(document) if document["version"] == FILE_VERSION else SystemCertificate(document)

    def heading(self, certificate: SystemCertificate) -> str:
        names, system = certificate.functions, certificate.frame
        functions = ", ".join(names) if len(names) <= MOST_NAMED else plural(len(names), "function")
        sizes = f"{plural(certificate.size, 'equation')} and {plural(len(system.claims), 'claim')}"
        if isinstance(certificate, FileCertificate):
            file = certificate.whole.file
            sizes = f"{plural(len(file.rules), 'rule')} and {plural(len(file.claims), 'claim')}"
        return f"A system for {functions}, with {sizes}"

    def evaluate(
        self, certificate: SystemCertificate, n: int, function: str | None, rules: str | None
    ) -> Evaluation:
        if rules is not None:
            raise InputError("only a game has rules to choose from, and this certificate is about a system")
        name = certificate.functions[0] if function is None else function
        if isinstance(certificate, FileCertificate) and name in certificate.functions:
            return answers.evaluation(name, certificate.general_value(n, name))
        value = certificate.value(n, name)
        return Evaluation(value, str(value), {"function": name}, {name: str(value)})

    def summary(
        self,
        certificate: SystemCertificate,
        state: str | None,
        equation: str | None,
        everything: bool,
        checked: bool = False,
    ) -> Summary:
        if isinstance(certificate, FileCertificate):
            return file_summaries.summary(certificate, state, equation, checked)
        return summaries.summary(certificate, state, equation, everything, checked)

    def page(self, certificate: SystemCertificate, checked: bool = False) -> Content:
        from pegproof.systems import file_page, page

        if isinstance(certificate, FileCertificate):
            return file_page.content(certificate, checked)
        return page.content(certificate.listed(None), checked)

    def export(self, certificate: SystemCertificate, format: str, state: str | None) -> Written:
        from pegproof.systems import file_latex, file_smt, latex, smt

        if format not in ("latex", "smt2"):
            return super().export(certificate, format, state)
        only = None if state is None else summaries.function_named(certificate, state)
        if isinstance(certificate, FileCertificate):
            return (file_latex.document if format == "latex" else file_smt.script)(certificate, only)
        return (latex.document if format == "latex" else smt.script)(certificate, only)


KIND = SystemKind()
