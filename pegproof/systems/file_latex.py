"""Writes the certificate of a file as a LaTeX document: its definitions, closed forms, claims and lemmas."""

import re
from collections.abc import Iterator
from dataclasses import replace

from checker.induction.interface import terms, wording
from pegproof.render import tex
from pegproof.render.written import Written
from pegproof.systems import file_summaries
from pegproof.systems.file_certificate import FileCertificate
from pegproof.systems.latex import VERDICTS, spelled_name

METHOD = r"""Each lemma is evaluated exactly below a threshold. From there on it follows by induction: in each case,
its negation and the known facts have a sum of products that is plainly false.\par"""
_TOKEN = re.compile(r"[^\W\d_][^\W_]*(?:_[^\W_]+)*(?:_\{[\w,]+\})?'*|\d+|[<>=!]=|\.\.|\S")
_SIGNS = {
    "<=": r"\le",
    ">=": r"\ge",
    "==": "=",
    "!=": r"\ne",
    "*": r"\cdot",
    "..": r",\dots,",
    ",": r",\allowbreak",
}
_BRACKETS = {"floor": (r"\lfloor", r"\rfloor"), "ceil": (r"\lceil", r"\rceil"), "abs": (r"\lvert", r"\rvert")}
_OPERATORS = {"max": r"\max", "min": r"\min", "log2": r"\log_2", "O": "O", "Omega": r"\Omega"}


class _Speller:
    """Sets a line of the checker's. A name of the file reaches LaTeX only through `spelled_name`."""

    def __init__(self, certificate: FileCertificate) -> None:
        file = certificate.whole.file
        sides = [rule.right for rule in file.rules] + [
            side for claim in file.claims if claim for side in claim[:3:2]
        ]
        self.names = {file.variable, *file.functions, *(term.name for term in terms.walk(*sides))}

    def line(self, text: str) -> str:
        return f"${' '.join(self._parts(_TOKEN.findall(text)[::-1]))}$"

    def _parts(self, tokens: list[str]) -> Iterator[str]:
        """Takes tokens from the end of the list, up to a closing bracket."""
        while tokens and tokens[-1] != ")":
            yield self._one(tokens)

    def _inside(self, tokens: list[str]) -> str:
        tokens.pop()
        found = " ".join(self._parts(tokens))
        tokens.pop()
        return found

    def _one(self, tokens: list[str]) -> str:
        if tokens[-1] == "(":
            return f"({self._inside(tokens)})"
        token, called = tokens.pop(), tokens[-1:] == ["("]
        if token == "^":
            return f"^{{{self._inside(tokens) if called else self._one(tokens)}}}"
        if token.isdecimal():
            return tex.math(token)[1:-1]
        if not token[0].isalpha():
            return _SIGNS.get(token, token)
        if token in _BRACKETS and called and token not in self.names:
            return f" {self._inside(tokens)} ".join(_BRACKETS[token])
        if token in self.names or len(token) == 1:
            return spelled_name(token) + (f"({self._inside(tokens)})" if called else "")
        if called:
            word = _OPERATORS.get(token) or re.sub(
                r"_(\d+)", r"_{\1}", re.sub("^[a-zA-Z]+", r"\\mathrm{\g<0>}", token)
            )
            return f"{word}({self._inside(tokens)})"
        return rf"\allowbreak\ \mbox{{{token}}}\ " if token.isascii() and token.isalpha() else tex.literal(token)


def document(certificate: FileCertificate, only: str | None) -> Written:
    file, speller = certificate.whole.file, _Speller(certificate)
    body = [wording.SCOPE, tex.section("Definitions")]
    for rule in file.rules:
        label = "" if rule.label is None else rf"[{tex.literal(rule.label)}]\quad "
        body.append(tex.entry(label + speller.line(wording.rule_text(replace(rule, label=None), file.variable))))
    body += [
        tex.entry(speller.line(line.removeprefix("Given: ")))
        for line in [*wording.definition_lines(file)][len(file.rules) :]
    ]
    functions = file.functions if only is None else (only,)
    if forms := [
        tex.entry(speller.line(line)) for name in functions for line in certificate.function_statements(name)
    ]:
        body += [tex.section("Solutions"), *tex.theorem(["The definitions give these forms.", *forms])]
    body += [tex.section("Claims")] if certificate.claims else []
    for number, claim in enumerate(certificate.claims, 1):
        example = "" if claim.refutation is None else f" {speller.line(claim.refutation)}."
        body.append(tex.entry(rf"{number}.\quad {speller.line(claim.statement)}."))
        body.append(tex.detail(f"The certificate says that this {VERDICTS[claim.verdict]}.{example}"))
    lemmas = [tex.entry(speller.line(line)) for line in file_summaries.lemma_lines(certificate, only)]
    argument = [tex.section("The argument"), f"{file_summaries.method(certificate)} {METHOD}", *lemmas]
    others = ["the closed forms and the lemmas of the other functions"] * (len(functions) < len(file.functions))
    return tex.document("Recurrences and their claims", body, others, argument)
