"""Writes a certificate of `solve` as a LaTeX document: solutions, tables, claims, and each equation's finding."""

import re
from dataclasses import replace

from grammar.printer import expression_text
from grammar.system import Comparison, Expression
from pegproof.render import tex
from pegproof.render.text import plural
from pegproof.render.written import Written
from pegproof.systems import wording
from pegproof.systems.certificate import SystemCertificate

MAX_EQUATIONS = 200
# The values shown of one table: in a whole system, and for one function alone.
MAX_VALUES, MAX_VALUES_ALONE = 60, 5000
VALUES_IN_PARAGRAPH = 60

METHOD = r"""
A function's value at $n$ is its base value, if it has one there, and else the least right side among the equations
that apply. The \emph{slack} of an equation is its right side minus the function's formula. By induction on $n$, a
formula that agrees with the base values is a lower bound if no slack is negative, and an upper bound if at each
$n$ some slack is not positive. An equation is \emph{optimal} where it gives the function's value.\par"""
VERDICTS = {"proved": "holds", "refuted": "fails", "undecided": "is undecided"}


def spelled_name(name: str) -> str:
    simple = re.fullmatch(r"([A-Za-z])(?:_?([0-9]{1,9})|_\{([A-Za-z0-9,]{1,12})\})?", name)
    # A4 and A_4 may be two functions, so only a name that is written with a subscript gets one.
    if simple is None:
        return tex.literal(name)
    return f"{simple[1]}_{{{simple[2] or simple[3]}}}" if "_" in name else rf"\mathit{{{name}}}"


class _System:
    """Our printers only ever see the variable n and the names A0, A1, ..., so no user's text reaches `tex.math`."""

    def __init__(self, certificate: SystemCertificate) -> None:
        self.certificate = certificate.in_variable("n")
        self.system, self.left_out = self.certificate.system, list[str]()
        self.aliases = {name: f"A{index}" for index, name in enumerate(certificate.functions)}

    def name(self, index: int) -> str:
        return spelled_name(self.certificate.functions[index])

    def math(self, text: str) -> str:
        return tex.math(text, self.name)

    def text(self, expression: Expression) -> str:
        return expression_text(
            tuple(
                replace(branch, calls=tuple(replace(c, function=self.aliases[c.function]) for c in branch.calls))
                for branch in expression
            )
        )

    def title(self, index: int) -> str:
        label = self.system.equations[index].label
        return f"({index + 1})" if label is None else f"[{tex.literal(label)}]"

    def solution(self, function: str) -> list[str]:
        solution, alias = self.certificate.solution(function), self.aliases[function]
        lines = [
            self.math(f"{formula.left} {formula.relation} {form}") + tex.prose(f" if {when}")
            for formula in wording.formulas(solution, alias)
            for form, when in formula.cases
        ]
        shortfall = wording.shortfall(solution, alias)
        return list(map(tex.entry, lines if shortfall is None else [*lines, tex.sentence(shortfall, self.name)]))

    def tables(self, functions: list[str], most: int) -> list[str]:
        lines, hidden = [], 0
        for function in functions:
            solution = self.certificate.solution(function)
            pairs = list(enumerate(solution.table[:most], solution.start))
            for first in range(0, len(pairs), VALUES_IN_PARAGRAPH):
                lines.append(
                    tex.values(self.aliases[function], pairs[first : first + VALUES_IN_PARAGRAPH], self.name)
                )
            if len(solution.table) > most:
                hidden += len(solution.table) - most
                lines[-1] += tex.prose(f", and so on up to n = {solution.threshold - 1}")
        if hidden:
            self.left_out.append(f"{plural(hidden, 'value')} at the ends of long tables")
        return list(map(tex.entry, lines))

    def claims(self) -> list[str]:
        lines = []
        for number, outcome in enumerate(self.certificate.claims, 1):
            claim, statement = outcome.claim, "The additional color never helps"
            sides = ["the function", "the best equation without the additional color"]
            if isinstance(claim, Comparison):
                first = self.certificate.document["outcomes"][number - 1]["from"]
                statement = self.math(f"{self.text(claim.left)} {claim.relation} {self.text(claim.right)}")
                statement += "" if first is None else tex.prose(f" for n >= {first}")
                sides = ["the left side", "the right side"]
            finding = f"The certificate says that this {VERDICTS[outcome.verdict]}."
            if (example := outcome.counterexample) is not None:
                finding += tex.prose(
                    f" {'The least' if example['least'] else 'A'} counterexample is n = {example['n']}"
                )
                finding += (
                    "" if example["function"] is None else f" in {self.math(self.aliases[example['function']])}"
                )
                known = zip(sides, (example["left"], example["right"]), strict=True)
                values = [f"{side} is {tex.math(str(value))}" for side, value in known if value is not None]
                finding += f", where {' and '.join(values)}." if values else "."
            lines += [tex.entry(rf"{number}.\quad {statement}."), tex.detail(finding)]
        return lines

    def helps(self, functions: list[str]) -> list[str]:
        lines = []
        for function in functions:
            if function in self.certificate.with_additional:
                helped, name = self.certificate.solution(function).helped, self.math(self.aliases[function])
                if helped is None:
                    lines.append(f"Where it helps {name} is not known for every $n$.")
                else:
                    lines.append(f"It helps {name} for {tex.prose(helped.text())}.")
        return list(map(tex.entry, lines))

    def proof(self, function: str) -> list[str]:
        alias, pattern = self.aliases[function], dict(self.system.patterns).get(function)
        lines = [rf"\par\medskip\textbf{{The function}} {self.math(alias)}\nopagebreak"]
        if pattern:
            lines.append(tex.entry(f"Pattern, as noted in the system: {tex.literal(pattern[:2000])}"))
        lines += self.solution(function)
        bases = sorted((base.n, base.value) for base in self.system.base_values if base.function == function)
        lines += [tex.entry(f"Base values: {tex.values(alias, bases, self.name)}")] if bases else []
        for index in self.certificate.equations_of(function):
            finding = self.certificate.finding(index)
            equation = finding.equation
            guard = "" if equation.guard is None else tex.prose(f" for n >= {equation.guard}")
            stated = self.math(f"{alias}(n) = {self.text(equation.right)}")
            if finding.same_as is not None:
                text = f"The same as {self.title(finding.same_as)}"
            elif finding.slack is not None:
                text = f"Never optimal. Slack: {tex.formula_phrase(finding.slack)}"
            else:
                text = tex.prose(finding.text[0].upper() + finding.text[1:])
            asked = "" if equation.ask is None else f"Ask ({tex.literal(','.join(equation.ask))}). "
            lines += [tex.entry(rf"{self.title(index)}\quad {stated}{guard}"), tex.detail(f"{asked}{text}.")]
        return lines


def document(certificate: SystemCertificate, only: str | None) -> Written:
    system, variable = _System(certificate), certificate.system.variable
    functions, count = list(certificate.functions) if only is None else [only], len(certificate.system.equations)
    sizes = f"{plural(len(certificate.functions), 'function')} and {plural(count, 'equation')}"
    body = [f"It is about the certificate's own system of {sizes}, and not about any game."]
    body += [] if variable == "n" else [f"The system's variable {tex.literal(variable)} is written $n$ here."]
    solutions = [line for function in functions for line in system.solution(function)]
    body += tex.theorem(["The system's functions obey the following.", *solutions])
    sections = {
        "Small values": system.tables(functions, MAX_VALUES if only is None else MAX_VALUES_ALONE),
        "Claims": system.claims(),
        "The additional color": system.helps(functions),
    }
    for title, lines in sections.items():
        body += [tex.section(title), *lines] if lines else []
    if only is None and count > MAX_EQUATIONS:
        system.left_out.append(f"the {count:,} equations, which can be exported one function at a time")
    else:
        body += [
            tex.section("The argument"),
            METHOD,
            *(line for function in functions for line in system.proof(function)),
        ]
    if others := len(certificate.functions) - len(functions):
        system.left_out.append(f"the other {plural(others, 'function')}")
    return tex.document("A system of recurrences", body, system.left_out)
