"""What `show` says about a certificate of `solve`, as lines of text and as JSON."""

import re
from typing import Any

from grammar.printer import equation_text
from pegproof.errors import InputError
from pegproof.render.text import MAX_LISTED, Summary, formula_data, plural
from pegproof.systems.certificate import Finding, Solution, SystemCertificate


def summary(
    certificate: SystemCertificate, state: str | None, equation: str | None, everything: bool, checked: bool
) -> Summary:
    function = None if state is None else function_named(certificate, state)
    indices = range(certificate.size) if function is None else certificate.equations_of(function)
    if equation is not None:
        chosen = [i for i in certificate.labelled(equation.strip("[]")) if i in indices]
        if re.fullmatch("[1-9][0-9]{0,9}", equation):
            chosen += indices[int(equation) - 1 : int(equation)]
        if not chosen:
            raise InputError(f"there is no equation {equation!r}: give a label, or a number up to {len(indices)}")
        finding = certificate.finding(chosen[0])
        return _finding_lines(certificate, finding), _finding_data(certificate, finding)
    if function is None:
        sizes = f"It has {plural(len(certificate.functions), 'function')} and {plural(len(indices), 'equation')}."
        statements = certificate.statements() if checked else certificate.stated_lines()
        data = {
            "statements": statements,
            "functions": certificate.functions,
            "equations": len(indices),
        }
        return [*statements, *helps_lines(certificate, certificate.functions), sizes], data
    certificate.require_listable(function)
    listed = everything or len(indices) <= MAX_LISTED
    findings = [certificate.finding(i, with_slack=listed) for i in indices]
    shown = [finding for finding in findings if listed or finding.kind == "optimal"]
    pattern = dict(certificate.system.patterns).get(function)
    lines = [f"Pattern, as noted in the system: {pattern}"] if pattern else []
    lines += [*certificate.function_statements(function), *helps_lines(certificate, (function,)), "", "Equations:"]
    lines += [f"  {line}" for finding in shown for line in _finding_lines(certificate, finding)]
    lines += [f"  and {len(findings) - len(shown)} more; --all lists them"] if len(shown) < len(findings) else []
    formula = certificate.formulas.get(function)
    return lines, {
        "function": function,
        "pattern": pattern,
        "statements": certificate.function_statements(function),
        "formula": formula and formula_data(formula),
        "equations": [_finding_data(certificate, finding) for finding in findings],
    }


def function_named(certificate: SystemCertificate, state: str) -> str:
    """A function by its name. The number I means AI, as in a generated system, or else the function at I."""
    names = certificate.functions
    by_position = {str(index): name for index, name in enumerate(names) if certificate.frame.header is None}
    for name in (state, f"A{state}", by_position.get(state)):
        if name in names:
            return name
    raise InputError(
        f"the system has no function {state!r}: it has {', '.join(names[:10])}" + ", ..." * (len(names) > 10)
    )


def helps_lines(certificate: SystemCertificate, functions: tuple[str, ...]) -> list[str]:
    """Where the additional color helps these functions, if any of them has an equation that uses it."""
    using = certificate.with_additional
    return helped_lines(
        [certificate.solution(name) for name in functions if name in using], certificate.system.variable
    )


def helped_lines(solutions: list[Solution], variable: str) -> list[str]:
    """The same for the solutions of functions that have such an equation."""
    lines = []
    for solution in solutions:
        if solution.helped is None:
            lines.append(f"Where the additional color helps {solution.function} is not known for every {variable}.")
        elif solution.helped:
            lines.append(f"The additional color helps {solution.function} for {solution.helped.text(variable)}.")
    return lines or (["The additional color never helps."] if solutions else [])


def _finding_lines(certificate: SystemCertificate, finding: Finding) -> list[str]:
    number = f"{finding.index + 1}. " if finding.equation.label is None else ""
    return [number + equation_text(finding.equation, certificate.system.variable), f"    {finding.text}"]


def _finding_data(certificate: SystemCertificate, finding: Finding) -> dict[str, Any]:
    return {
        "label": finding.equation.label,
        "function": finding.equation.function,
        "equation": equation_text(finding.equation, certificate.system.variable),
        "finding": finding.kind,
        "reason": finding.text,
        "slack": finding.slack and formula_data(finding.slack),
    }
