"""Puts a game's theorem and formulas into words and plain-text tables."""

from fractions import Fraction
from math import lcm

from generator.game import Game
from generator.notation import n_minus
from grammar import polynomial
from grammar.formula import Formula
from grammar.number_set import NumberSet
from grammar.polynomial import Polynomial, Rational
from pegproof.game_certificate import GameCertificate

WIDTH = 100


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def heading(certificate: GameCertificate) -> str:
    title = certificate.game.title
    case = "worst" if certificate.worst else "expected"
    return f"{title[0].upper()}{title[1:]} with {plural(certificate.game.pegs, 'peg')} and n colors, {case} case"


def secrets_text(game: Game) -> str:
    if game.repeats:
        return f"n^{game.pegs}" if game.pegs > 1 else "n"
    return "n" + "".join(f"({n_minus(peg)})" for peg in range(1, game.pegs))


def size_text(secrets: Polynomial, colors: int) -> str:
    """A pattern's number of secrets in n, from the same in m and its number of explicit colors."""
    return polynomial.text(polynomial.substitute(secrets, 1, -colors))


def rules_title(names: list[str], only_group: bool) -> str:
    """The title of some sets of rules under which a state is played alike."""
    return "Under all rules" if only_group else f"Rules: {'; '.join(names)}"


def residue_text(residue: int, period: int) -> str:
    return f"n is {('even', 'odd')[residue]}" if period == 2 else f"n mod {period} = {residue}"


def floor_form(formula: Formula) -> tuple[int, int, int] | None:
    """(a, period, c) if the formula is floor((n + a)/period) + c from its threshold on, with the a nearest to 0."""
    period = formula.period
    if period == 1 or len(formula.polynomials[0]) != 2:
        return None
    for a in range(-((period - 1) // 2), period // 2 + 1):
        c = polynomial.value(formula.polynomials[0], 0) - a // period
        lines = (
            polynomial.make([Fraction(a - (r + a) % period, period) + c, Fraction(1, period)])
            for r in range(period)
        )
        if isinstance(c, int) and tuple(lines) == formula.polynomials:
            return a, period, c
    return None


def cases(formula: Formula) -> list[tuple[str, str]]:
    """The formula from its threshold on: each expression, and its condition on n if there are several."""
    if (floor := floor_form(formula)) is not None:
        a, period, c = floor
        above = f"(n{a:+})" if a else "n"
        return [(f"floor({above}/{period})" + (f" {'+' if c > 0 else '-'} {abs(c)}" if c else ""), "")]
    conditions = [residue_text(r, formula.period) for r in range(formula.period)] if formula.period > 1 else [""]
    return list(zip(map(polynomial.text, formula.polynomials), conditions, strict=True))


def expected_cases(game: Game, formula: Formula) -> list[tuple[str, str]]:
    """Like `cases`, divided by the number of secrets."""
    result = []
    for residue, p in enumerate(formula.polynomials):
        below = polynomial.denominator(p)
        text = f"({polynomial.text(polynomial.scale(p, below))})/({below if below > 1 else ''}{secrets_text(game)})"
        result.append((text, residue_text(residue, formula.period) if formula.period > 1 else ""))
    return result


def decimal(number: Rational, places: int = 4) -> str:
    """Rounded exactly, for a number that is not negative."""
    whole, rest = divmod(round(number * 10**places), 10**places)
    return f"{whole}.{rest:0{places}}"


def case_lines(name: str, rows: list[tuple[str, str]]) -> list[str]:
    width = max(len(text) for text, _ in rows)
    return [f"  {name} = {text:{width}}  if {when}" if when else f"  {name} = {text}" for text, when in rows]


def wrapped(items: list[str], indent: str = "  ") -> list[str]:
    lines: list[str] = []
    for item in items:
        if lines and len(lines[-1]) + len(item) + 2 <= WIDTH:
            lines[-1] += f" {item},"
        else:
            lines.append(f"{indent}{item},")
    return [*lines[:-1], lines[-1][:-1]] if lines else []


def formula_lines(name: str, formula: Formula) -> list[str]:
    """A function's cases from its threshold on, then its values before."""
    rows = [(text, f"n >= {formula.threshold}" + (when and f" and {when}")) for text, when in cases(formula)]
    values = [f"{name}({n}) = {formula(n)}" for n in range(formula.start, formula.threshold)]
    return case_lines(f"{name}(n)", rows) + wrapped(values)


def formula_text(formula: Formula) -> str:
    """The same on one line, with no name."""
    tail = ", ".join(f"{text} if {when}" if when else text for text, when in cases(formula))
    head = ", ".join(map(str, formula.table))
    numbers = f"{formula.start}..{formula.threshold - 1}" if len(formula.table) > 1 else formula.start
    return (
        f"{head} for n = {numbers}; " if head else ""
    ) + f"{tail}{',' * (' if ' in tail)} for n >= {formula.threshold}"


def theorem_lines(certificate: GameCertificate) -> list[str]:
    game, formula = certificate.game, certificate.theorem["standard"]
    small = range(formula.start, formula.threshold)
    lines = [heading(certificate), ""]
    if certificate.worst:
        lines += [f"Least number of questions in the worst case, for n >= {formula.threshold}:"]
        lines += case_lines("W(n)", cases(formula))
        values = [f"W({n}) = {formula(n)}" for n in small]
    else:
        lines += [f"Path length (the least total of questions over all secrets), for n >= {formula.threshold}:"]
        lines += [*case_lines("L(n)", cases(formula)), "Expected number of questions:"]
        lines += case_lines("E(n)", expected_cases(game, formula))
        values = [
            f"L({n}) = {formula(n)} (E = {decimal(Fraction(formula(n), game.secrets(n) or 1))})" for n in small
        ]
    return lines + (["For smaller n:", *wrapped(values)] if values else [])


def _gap_text(numbers: NumberSet, other: Formula, real: Formula) -> str:
    parts = [f"n = {n} ({other(n)} against {real(n)})" for n in numbers.below]
    if numbers.residues:
        period, first = lcm(numbers.period, other.period, real.period), numbers.threshold
        end = max(first, other.threshold, real.threshold) + period
        endless = [n for n in range(first, end) if n in numbers]
        sizes = {polynomial.make([other(n) - real(n)]) for n in endless}
        sizes |= {polynomial.subtract(other.polynomial_at(n), real.polynomial_at(n)) for n in endless}
        size = f"always by {polynomial.text(sizes.pop()).lstrip('-')}; " if len(sizes) == 1 else ""
        where = NumberSet((), first, numbers.period, numbers.residues).text()
        parts.append(f"every {where} ({size}{other(endless[0])} against {real(endless[0])} at n = {endless[0]})")
    return ", and at ".join(parts)


def finding_sentences(certificate: GameCertificate) -> list[str]:
    """Where the three sets of rules differ, and in how many states the additional color helps."""
    theorem, lines = certificate.theorem, []
    for gap, rules, subject, verb in (
        ("additional_below_standard", "additional", "An additional color", "lowers"),
        ("standard_below_live", "live", "Asking only live colors", "raises"),
    ):
        if numbers := certificate.gaps[gap]:
            where = _gap_text(numbers, theorem[rules], theorem["standard"])
            lines.append(f"{subject} {verb} the optimum at {where}.")
        else:
            lines.append(f"{subject} never {verb} the optimum.")
    if not certificate.helps:
        return [*lines, "In no state does a question with the additional color beat all others."]
    lines.append(
        f"A question with the additional color beats all others in {plural(len(certificate.helps), 'state')}:"
    )
    return lines


def finding_lines(certificate: GameCertificate) -> list[str]:
    """The same, followed by every such state with its n."""
    lines = finding_sentences(certificate)
    for state, numbers in certificate.helps.items():
        lines.append(f"  state {state} for {numbers.text()}: {certificate.pattern(state).indexed_text()}")
    return lines
