"""Values and solutions as text in the terms of the file: its functions, its n, its constants."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Any

from checker.induction.interface import Atom, Polynomial, Value, wording
from grammar import polynomial
from grammar.operations import bits
from grammar.polynomial import Rational
from pegproof.errors import LimitError
from pegproof.kinds import Evaluation
from pegproof.render.text import MAX_VALUE_BITS
from pegproof.systems.certificate import SystemCertificate
from prover.induction import stating

# A number for each named constant. The constant term has the empty name.
Linear = Mapping[str, Rational]
MOST_SHOWN = 12
LONGEST_SHOWN = 80  # characters of one of a function's first values


def number_text(number: Rational) -> str:
    """`str` refuses more than 4,300 digits, and Decimal does not."""
    above = f"{Decimal(number.numerator):f}"
    return above if number.denominator == 1 else f"{above}/{Decimal(number.denominator):f}"


def linear_text(value: Linear) -> str:
    terms = []
    for name, c in value.items():
        if c:
            size = number_text(c).lstrip("-")
            if name:
                size = "" if size == "1" else f"({size})" if "/" in size else size
            terms.append("-" * (c < 0) + size + name)
    return _joined(terms)


def value_text(value: Value) -> str:
    """A number, or a polynomial in the named constants."""
    found = Polynomial.of(value)
    names = {m: "*".join(atom.name for atom, _ in m) for m in sorted(found.terms, key=lambda m: (not m, m))}
    if all(not m or (len(m) == 1 and m[0][0].kind == "constant" and m[0][1] == 1) for m in names):
        return linear_text({name: found.terms[m] for m, name in names.items()})
    if found.bits > MAX_VALUE_BITS:
        raise LimitError(f"a value has a coefficient of more than {MAX_VALUE_BITS:,} bits")
    return wording.text(stating.term_of(found), "")


def _joined(terms: Iterable[str]) -> str:
    first, *others = [term for term in terms if term != "0"] or ["0"]
    return first + "".join(f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in others)


def evaluation(name: str, value: Value) -> Evaluation:
    text, fields = value_text(value), dict[str, Any](function=name)
    number = Polynomial.of(value).number
    # JSON gets a string for what is no number, or too long a one for Python to write.
    if number is None or bits(number) > MAX_VALUE_BITS:
        fields["value"] = text
    return Evaluation(number, text, fields, {name: text})


def combination(parts: Linear) -> Polynomial:
    """The sum of constant * part."""
    return sum(
        (Polynomial.of(Atom("constant", name) if name else 1) * c for name, c in parts.items()), Polynomial()
    )


def _times(factor: Linear, *units: str) -> str:
    text, unit = linear_text(factor), "*".join(filter(None, units))
    if not unit or text == "0":
        return text
    if text in ("1", "-1"):
        return text[:-1] + unit
    return f"({text})*{unit}" if " " in text or (text[-1].isdigit() and "/" in text) else f"{text}*{unit}"


def _monomial(variable: str, degree: int) -> str:
    return "" if degree == 0 else variable if degree == 1 else f"{variable}^{degree}"


def table_line(name: str, variable: str, start: int, texts: list[str], relation: str = "=") -> str:
    shown = texts if len(texts) <= MOST_SHOWN else [*texts[:6], "...", texts[-1]]
    where = f"{start}..{start + len(texts) - 1}" if len(texts) > 1 else start
    return f"{name}({variable}) {relation} {', '.join(shown)} for {variable} = {where}"


def function_lines(name: str, parts: dict[str, str], offset: int, certificate: SystemCertificate) -> list[str]:
    """The sum of constant * part(n - offset) over the parts. Nothing, unless each has a closed form."""
    solutions = [certificate.solution(part) for part in parts.values()]
    if not all(solution.exact for solution in solutions):
        return []
    n, rows = certificate.system.variable, certificate.plain["solutions"]
    forms = {constant: rows[certificate.functions.index(part)]["lower"] for constant, part in parts.items()}
    start, threshold = max(s.start for s in solutions), max(s.threshold for s in solutions)
    period, powers, lines = (
        lcm(*(len(form["polynomials"]) for form in forms.values())),
        _powers(forms, n, offset),
        [],
    )
    for residue in range(period):
        by_degree: defaultdict[int, dict[str, Rational]] = defaultdict(dict)
        for constant, form in forms.items():
            row = form["polynomials"][(residue - offset) % len(form["polynomials"])]
            for degree, c in enumerate(polynomial.substitute(tuple(row), 1, -offset)):
                by_degree[degree][constant] = Fraction(c, form["denominator"])
        plain = [_times(by_degree[degree], _monomial(n, degree)) for degree in sorted(by_degree, reverse=True)]
        among = f" with {n} mod {period} = {residue}" if period > 1 else ""
        lines.append(f"{name}({n}) = {_joined([*powers, *plain])} for {n} >= {threshold + offset}{among}")
    table = [
        linear_text({c: certificate.value(m, part) for c, part in parts.items()}) for m in range(start, threshold)
    ]
    return lines + [table_line(name, n, start + offset, table)] * bool(table)


def _powers(forms: dict[str, Any], n: str, offset: int) -> list[str]:
    found: defaultdict[polynomial.Polynomial, defaultdict[tuple[int, int], dict[str, Rational]]]
    found = defaultdict(lambda: defaultdict(dict))
    for constant, form in forms.items():
        for power in form["powers"]:
            for j, row in enumerate(power["coefficients"]):
                for k, c in enumerate(row):
                    found[tuple(map(Fraction, power["roots"]))][j, k][constant] = Fraction(c)
    m, r, texts = f"({n}{-offset:+})" if offset else n, "rs"[n == "r"], []
    for roots in sorted(found, key=lambda roots: (len(roots), -roots[0])):
        factors = sorted(found[roots].items(), reverse=True)
        if len(roots) == 2:
            base = str(-roots[0]) if str(-roots[0]).isdigit() else f"({-roots[0]})"
            texts += [_times(c, _monomial(m, j), f"{base}^{m}") for (j, _), c in factors]
        else:
            inside = _joined(_times(c, _monomial(m, j), _monomial(r, k)) for (j, k), c in factors)
            whole = polynomial.scale(roots, polynomial.denominator(roots))
            texts.append(f"sum(({inside})*{r}^{m} over the roots {r} of {polynomial.text(whole, r)})")
    return texts
