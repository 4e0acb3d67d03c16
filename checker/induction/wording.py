"""Puts what the certificate of a file states into words. A person trusts these lines, so they are trusted code."""

from collections.abc import Iterator
from math import lcm, prod

from checker.induction import claims, terms
from checker.induction.format import Certificate, Comparison, File, Guard, Link, Outcome, Rule
from checker.induction.terms import LOGARITHMS, RANGES, N, Term
from checker.system import format as plain
from checker.system import wording as plain_wording

SCOPE = "This is about the certificate's own definitions only, and not about any game."


def statements(certificate: Certificate) -> Iterator[str]:
    """What is true if the checker accepts the certificate."""
    yield SCOPE
    yield from definition_lines(certificate.file)
    for function in certificate.file.functions:
        yield from function_lines(certificate, function)
    for index, outcome in enumerate(certificate.outcomes):
        yield claim_line(certificate, index, outcome.verdict)


def definition_lines(file: File) -> Iterator[str]:
    for rule in file.rules:
        yield f"Given: {rule_text(rule, file.variable)}"
    if file.provisos:
        yield f"Given: {_conditions(file.provisos, (), file.variable)}"
    if file.loose:
        names = ", ".join(name for name in file.functions if name in file.loose)
        yield f"The claims are about every {names} that obeys this. A counterexample is the case of equality."


def rule_text(rule: Rule, n: str) -> str:
    point = rule.guard.is_point and N not in terms.walk(rule.right)
    left = f"{rule.function}({rule.guard.low if point else n})"
    if rule.rest == Term("constant", name=left):
        return f"{left} is any number"
    if rule.factor is not None:
        left = f"({text(rule.factor, n)})*{left}"
    label = "" if rule.label is None else f"[{rule.label}] "
    ask = "" if rule.ask is None else f" ask ({','.join(rule.ask)})"
    return f"{label}{left} {rule.relation} {text(rule.rest, n)}{'' if point else guard_text(rule.guard, n)}{ask}"


def guard_text(guard: Guard, n: str) -> str:
    ends = [f"{n} {sign} {end}" for sign, end in ((">=", guard.low), ("<=", guard.high)) if end is not None]
    parts = [f"{n} = {guard.low}"] if guard.is_point else ends
    if guard.period > 1:
        parts.append(f"{n} mod {guard.period} = {', '.join(map(str, sorted(guard.residues)))}")
    return f" for {' and '.join(parts)}" if parts else ""


def _conditions(provisos: list[Term], given: tuple[tuple[str, Term], ...], n: str) -> str:
    values = [f"{name} = {text(value, n)}" for name, value in given]
    return " and ".join([*values, *(f"{text(divisor, n)} != 0" for divisor in provisos)])


def _qualified(statement: Comparison, n: str) -> str:
    """Its guard, and what it assumes of the named constants."""
    conditions = _conditions(terms.provisos(statement.left, statement.right), statement.given, n)
    return (guard_text(statement.guard, n) if statement.has_variable else "") + (conditions and f" if {conditions}")


def comparison_text(statement: Comparison, n: str) -> str:
    return f"{text(statement.left, n)} {statement.relation} {text(statement.right, n)}{_qualified(statement, n)}"


def function_lines(certificate: Certificate, function: str) -> Iterator[str]:
    """Its closed forms. For a function that inequalities define, they are bounds."""
    file, n = certificate.file, certificate.file.variable
    for link in certificate.links:
        if link.function == function and certificate.translation is not None:
            yield from _link_lines(link, certificate.translation, n)
    relation = file.direction if function in file.loose else "="
    for form in certificate.closed_forms[function]:
        yield f"{function}({n}) {relation} {text(form.right, n)}{_qualified(form, n)}"


def _link_lines(link: Link, translation: plain.Certificate, n: str) -> Iterator[str]:
    parts = [(constant, translation.solutions[part]) for constant, part in link.parts]
    if link.offset == 0 and [constant for constant, _ in parts] == [""]:
        yield from plain_wording.function_lines(link.function, parts[0][1], n)
    elif all(solution.exact for _, solution in parts):
        period = lcm(*(solution.lower.formula.period for _, solution in parts))
        first = link.offset + max(solution.lower.threshold for _, solution in parts)
        argument = f"({n}{-link.offset:+})" if link.offset else n
        for residue in range(period):
            forms: list[str] = []
            for constant, (bound, _) in parts:
                form = plain_wording.closed_form_text(
                    bound, (residue - link.offset) % bound.formula.period, argument
                )
                if form != "0":
                    forms.append(f"{constant}*({form})" if constant else f"({form})" if forms else form)
            guard = Guard(first, None, period, frozenset({residue}))
            yield f"{link.function}({n}) = {' + '.join(forms) or 0}{guard_text(guard, n)}"


def claim_line(certificate: Certificate, index: int, verdict: str) -> str:
    line, outcome = f"Claim {verdict}: {claim_text(certificate, index)}", certificate.outcomes[index]
    return line if outcome.counterexample is None else f"{line}. {refutation_text(certificate, index)}"


def claim_text(certificate: Certificate, index: int) -> str:
    claim, outcome, n = certificate.file.claims[index], certificate.outcomes[index], certificate.file.variable
    if claim is None:
        return "additional never helps"
    stated = claim.between(outcome.first, claim.guard.high)
    if claim.relation not in ("O", "Omega"):
        return comparison_text(stated, n)
    opening = f"{text(claim.left, n)} = {claim.relation}({text(claim.right, n)})"
    if outcome.factor is None:
        return opening + guard_text(claim.guard, n)
    first, *others = claims.inequalities(certificate.file, stated, outcome.factor)
    if claim.relation == "O" and others:
        first = first._replace(left=Term("abs", (first.left,)))
    return f"{opening}, as {comparison_text(first, n)}"


def refutation_text(certificate: Certificate, index: int) -> str:
    outcome: Outcome = certificate.outcomes[index]
    assert outcome.counterexample is not None
    values = ", ".join(f"{name} = {value}" for name, value in outcome.constants)
    found = plain_wording.counterexample_text(outcome.counterexample, certificate.file.variable)
    return f"{found}, if {values}" if values else found


def text(term: Term, n: str) -> str:
    """The term as a `.rec` file may spell it."""
    if term.kind == "multiply":
        return _product_text(term, n)
    parts = [text(part, n) for part in term.parts]
    tight = [s if _is_tight(part) else f"({s})" for part, s in zip(term.parts, parts, strict=True)]
    match term.kind:
        case "number":
            return str(term.value)
        case "index" | "constant":
            return term.name or n
        case "call":
            return f"{term.name}({parts[0].replace(' + ', '+').replace(' - ', '-')})"
        case "add":
            return parts[0] + "".join(f" - {s[1:]}" if s[0] == "-" else f" + {s}" for s in parts[1:])
        case "inverse":
            return f"1/{tight[0]}"
        case "factorial":
            return f"{tight[0]}!"
        case "power":
            return f"{tight[0]}^{tight[1]}"
        case kind if kind in RANGES:
            return f"{kind.split()[0]}({parts[2]}, {term.name} = {parts[0]}..{parts[1]})"
    *rounding, word = term.kind.split()
    inner = f"{word_of(term)}({parts[0]})" if word in ("log", "sqrt") else f"{word}({', '.join(parts)})"
    return f"{rounding[0]}({inner})" if rounding else inner


def word_of(term: Term) -> str:
    """The name that an operation is written with, inside any rounding."""
    if term.kind in LOGARITHMS:
        return "log2" if term.parts[1].value == 2 else f"log_{term.parts[1].value}"
    return term.kind.removesuffix(" over").split()[-1]


def _is_tight(term: Term) -> bool:
    if term.kind == "number":
        return term.value >= 0 and term.value.denominator == 1
    return term.kind not in ("add", "multiply", "inverse", "power", "factorial")


def _factors(term: Term) -> list[Term]:
    return [inner for part in term.parts for inner in _factors(part)] if term.kind == "multiply" else [term]


def _product_text(term: Term, n: str) -> str:
    def factor_text(part: Term) -> str:
        return text(part, n) if _is_tight(part) or part.kind in ("power", "factorial") else f"({text(part, n)})"

    parts = _factors(term)
    c = prod(part.value for part in parts if part.kind == "number")
    above = [factor_text(part) for part in parts if part.kind not in ("number", "inverse")]
    below = [factor_text(part.parts[0]) for part in parts if part.kind == "inverse"]
    if abs(c.numerator) != 1 or not above:
        above.insert(0, str(abs(c.numerator)))
    if c.denominator > 1:
        below.insert(0, str(c.denominator))
    return ("-" if c < 0 else "") + "/".join(["*".join(above), *below])
