"""Writes programs and systems in the core of the language, which the parser reads back to an equal value."""

from grammar import polynomial, program, terms
from grammar.limits import MAX_DIGITS
from grammar.polynomial import Polynomial, Rational
from grammar.system import Call, Claim, Equation, Expression, Header, NeverHelps, Sum, System

_TOO_LARGE = 10**MAX_DIGITS


def program_text(model: program.Program) -> str:
    lines = _notes(model.header, model.patterns) + [_rule_text(rule, model.variable) for rule in model.rules]
    for claim in model.claims:
        if isinstance(claim, NeverHelps):
            lines.append(claim_text(claim))
        else:
            lines.append(
                f"claim {claim.text(model.variable)}{claim.guard.text(model.variable) * claim.has_variable}"
            )
    return "".join(f"{line}\n" for line in lines)


def _rule_text(rule: program.Rule, variable: str) -> str:
    general = rule.label or rule.ask or terms.holds(rule.right, terms.N) or not rule.guard.is_point
    argument = terms.N if general else terms.number(rule.guard.low or 0)
    left = terms.text(terms.call(rule.function, argument), variable)
    if rule.factor != terms.ONE:
        left = f"({terms.text(rule.factor, variable)})*{left}"
    guard = rule.guard.text(variable) if general else ""
    return _with_notes(f"{left} {rule.relation} {terms.text(rule.rest, variable)}{guard}", rule.label, rule.ask)


def _notes(header: Header | None, patterns: tuple[tuple[str, str], ...]) -> list[str]:
    lines = [f"game {header.game} pegs {header.pegs} objective {header.objective}"] if header else []
    return lines + [f"pattern {function} = {note}" for function, note in patterns]


def _with_notes(text: str, label: str | None, ask: tuple[str, ...] | None) -> str:
    return ("" if label is None else f"[{label}] ") + text + ("" if ask is None else f"  ask ({','.join(ask)})")


def system_text(system: System) -> str:
    lines = _notes(system.header, system.patterns)
    lines += [f"{base.function}({base.n}) = {base.value}" for base in system.base_values]
    lines += [equation_text(equation, system.variable) for equation in system.equations]
    lines += [claim_text(claim, system.variable) for claim in system.claims]
    return "".join(f"{line}\n" for line in lines)


def equation_text(equation: Equation, variable: str = "n") -> str:
    guard = "" if equation.guard is None else f"  for {variable} >= {equation.guard}"
    text = f"{equation.function}({variable}) = {expression_text(equation.right, variable)}{guard}"
    return _with_notes(text, equation.label, equation.ask)


def claim_text(claim: Claim, variable: str = "n") -> str:
    """The whole statement, with the word `claim`."""
    if isinstance(claim, NeverHelps):
        return "claim additional never helps"
    guard = "" if claim.guard is None else f" for {variable} >= {claim.guard}"
    left, right = expression_text(claim.left, variable), expression_text(claim.right, variable)
    return f"claim {left} {claim.relation} {right}{guard}"


def expression_text(expression: Expression, variable: str = "n") -> str:
    sums = [_sum_text(branch, variable) for branch in expression]
    return sums[0] if len(sums) == 1 else f"max({', '.join(sums)})"


def _sum_text(branch: Sum, variable: str) -> str:
    pieces = [_call_text(call, variable) for call in branch.calls]
    # The plain polynomial goes last, as in 2^n - 1.
    for base, factor in sorted(branch.forcing, key=lambda term: term[0] == 1):
        pieces += [_forcing_text(base, piece, variable) for piece in _pieces(factor)]
    first, *others = pieces or ["0"]
    return first + "".join(f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in others)


def _call_text(call: Call, variable: str) -> str:
    size = max(call.coefficient, -call.coefficient)
    factor = "" if size == 1 else "0*" if size == 0 else _bracketed(size)
    argument = f"{variable}{-call.shift:+}" if call.shift else variable
    return f"{'-' if call.coefficient < 0 else ''}{factor}{call.function}({argument})"


def _pieces(p: Polynomial) -> list[Polynomial]:
    """The polynomial whole, or term by term where a common denominator would pass the limit on digits."""
    below = polynomial.denominator(p)
    if all(-_TOO_LARGE < c * below < _TOO_LARGE for c in (1, *p)):
        return [p]
    return [(0,) * degree + (c,) for degree, c in enumerate(p) if c]


def _forcing_text(base: Rational, factor: Polynomial, variable: str) -> str:
    text = polynomial.text(factor, variable)
    if base == 1:
        return text
    power = f"{_bracketed(base)}^{variable}"
    if text in ("1", "-1"):
        return text[:-1] + power
    return f"({text})*{power}" if " " in text or "/" in text else f"{text}*{power}"


def _bracketed(number: Rational) -> str:
    return str(number) if number >= 0 and number.denominator == 1 else f"({number})"
