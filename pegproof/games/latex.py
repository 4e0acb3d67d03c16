"""Writes a game's certificate as a LaTeX document: theorem, tables, and the proof equation by equation."""

from fractions import Fraction

from generator.rules.patterns import Pattern, tuple_text
from pegproof.games import explanation, summaries, values, wording
from pegproof.games.certificate import GameCertificate
from pegproof.render import tex
from pegproof.render.text import cases, decimal, plural

# The table goes on to here at least, and always past the theorem's threshold.
LAST_TABULATED = 12

METHOD = r"""
A state is a pattern: the secrets that are still possible, where the star $*_{n-k}$ stands for each of the $n-k$
colors that the pattern does not name. State 0 is the whole game. A question splits a state by its answers, and
gives an equation whose right side is %s. Parts without a star appear as a number. The optimum of a state is the
least right side, and is 0 where the state holds no secret.\par
The \emph{slack} of an equation is its right side minus the state's formula, and the equation is \emph{optimal}
where its slack is 0. If no slack is negative, then no strategy beats the formulas, by induction on the strategy's
tree. If the formulas are not negative and the listed questions have slack 0, then asking them attains the
formulas."""
FREE_EQUATIONS = r"""The equations are those of the additional rules, with $a$ for the additional color and one
question for each class of symmetric ones. These rules allow the most questions, so their lower bound holds for all
rules.\par"""
CONSISTENT_EQUATIONS = r"There is one equation for each class of symmetric questions that could be the secret.\par"


def _pattern(pattern: Pattern) -> str:
    star = f"*_{{n-{pattern.colors}}}" if pattern.colors else "*_n"
    return "$" + pattern.text(star, r" \mid ") + "$"


def _rules(certificate: GameCertificate) -> list[str]:
    lines = [tex.section("Three sets of rules"), tex.sentence(wording.ABOUT_RULES)]
    lines += [tex.entry(rf"\emph{{{rules}}}: {tex.sentence(meaning)}") for rules, meaning in wording.RULES.items()]
    return [*lines, *tex.statement(wording.other_rules(certificate))]


def _values(certificate: GameCertificate) -> list[str]:
    real = wording.real_formula(certificate)
    first = max(formula.start for formula in certificate.theorem.values())
    numbers = range(
        first, max(LAST_TABULATED, *(formula.threshold for formula in certificate.theorem.values())) + 1
    )
    columns, rows = values.columns(certificate, numbers), []
    for n in numbers:
        cells = [f"${n}$", *(f"${column.formula(n)}$" for column in columns)]
        if not certificate.worst:
            secrets = certificate.game.secrets(n)
            cells.append(decimal(Fraction(real(n), secrets)) if secrets else "")
        rows.append(cells)
    names = [", ".join(column.rules) for column in columns]
    heads = ["$n$", *(names if len(names) > 1 else [f"${wording.letter(certificate.worst)}(n)$"])]
    caption = tex.sentence(values.about(certificate, columns))
    return tex.table("values", caption, heads + ["$E(n)$"] * (not certificate.worst), rows)


def _findings(certificate: GameCertificate) -> list[str]:
    lines = [tex.section("The additional color")]
    lines += [rf"{tex.prose(line)}\par" for line in wording.finding_sentences(certificate)]
    for state, numbers in certificate.helps.items():
        lines.append(
            tex.entry(f"state {state} for {tex.prose(numbers.text())}: {_pattern(certificate.pattern(state))}")
        )
    return lines


def _formulas(certificate: GameCertificate, state: int) -> list[str]:
    groups: dict[tuple[str, ...], list[str]] = {}
    for name, rules, dead in summaries.layers(certificate):
        formula = certificate.formula(state, rules, dead)
        block = [
            tex.math(f"A{state}(n) = {text}")
            + tex.prose(f" if n >= {formula.threshold}" + (when and f" and {when}"))
            for text, when in cases(formula)
        ]
        block += [tex.values(f"A{state}", enumerate(formula.table, formula.start))] if formula.table else []
        best = certificate.best_questions(state, rules, dead).items()
        block.append("Ask " + "; ".join(f"${tuple_text(q)}$ for {tex.prose(ns.text())}" for q, ns in best) + ".")
        groups.setdefault(tuple(block), []).append(name)
    lines = []
    for group, names in groups.items():
        title = wording.rules_title(names, len(groups) == 1)
        lines += [rf"\par\emph{{{title}}}\nopagebreak", *map(tex.entry, group)]
    return lines


def _state(certificate: GameCertificate, state: int) -> list[str]:
    pattern = certificate.pattern(state)
    secrets = wording.size_text(pattern.secrets(certificate.game), pattern.colors)
    lines = [rf"\subsubsection*{{State {state}}}", rf"Pattern: {_pattern(pattern)}. Secrets: {tex.math(secrets)}."]
    equations = explanation.equations(certificate, state)
    lines += [*_formulas(certificate, state), *[r"\par\emph{Equations}\nopagebreak"] * bool(equations)]
    for equation in equations:
        asked = f"Ask ${tuple_text(equation.question)}$, for $n \\ge {equation.guard}$"
        slack = equation.slack
        excess = f" Slack: {tex.formula_phrase(slack)}." if any(slack.table) or any(slack.polynomials) else ""
        helps = f" The additional color helps for {tex.prose(equation.helps.text())}." if equation.helps else ""
        finding = tex.prose(equation.finding)
        lines.append(tex.entry(rf"({equation.label})\quad {tex.math(equation.text)}"))
        lines.append(tex.detail(f"{asked}: {finding}.{excess}{helps}"))
    return lines


def document(certificate: GameCertificate, states: range) -> tex.Document:
    body = [*tex.theorem(tex.statement(wording.theorem(certificate)))]
    if certificate.game.consistent:
        body += _values(certificate)
    else:
        body += [*_rules(certificate), *_values(certificate), *_findings(certificate)]
    argument, left_out = [], []
    if states:
        right = "1 plus the largest cost" if certificate.worst else "the number of secrets plus the costs"
        rules = CONSISTENT_EQUATIONS if certificate.game.consistent else FREE_EQUATIONS
        argument += [tex.section("The argument"), METHOD % f"{right} of the parts that remain", rules]
    for state in states:
        argument += _state(certificate, state)
    if rest := certificate.states - len(states):
        which = f"the other {plural(rest, 'state')}" if states else f"its {plural(rest, 'state')}"
        left_out.append(f"the formulas and equations of {which}, which can be exported one at a time")
    layers = summaries.layers(certificate)
    if any(len({certificate.formula(state, *layer[1:]) for layer in layers}) > 1 for state in states):
        left_out.append("the slacks under the standard and live rules, whose obligations the SMT-LIB export has")
    return tex.document(tex.prose(wording.heading(certificate)), body, left_out, argument)
