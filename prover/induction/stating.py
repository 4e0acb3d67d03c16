"""A Program as the checker reads it, and the JSON of terms, statements and polynomials."""

from typing import Any

from checker.induction.interface import Atom, Budget, Comparison, File, Guard, Polynomial, Reader, Term, terms
from grammar import guards
from grammar import terms as written
from grammar.formula import rational_json
from grammar.program import Claim, Program, Rule
from grammar.system import NeverHelps

Json = dict[str, Any]
_NAMED = ("index", "constant", "call", "variable", *terms.RANGES)


def file_json(program: Program) -> Json:
    """The field `file` of its certificate. Two files with the same statements have the same."""
    return {
        "variable": program.variable,
        "rules": list(map(_rule_json, program.rules)),
        "claims": list(map(_claim_json, program.claims)),
    }


def file_of(stated: Json) -> File:
    return Reader(Budget.largest()).file(stated)


def _rule_json(rule: Rule) -> Json:
    return {
        "function": rule.function,
        "factor": None if rule.factor == written.ONE else term_json(rule.factor),
        "relation": rule.relation,
        "right": term_json(rule.rest),
        "guard": guard_json(rule.guard),
        "label": rule.label,
        "ask": None if rule.ask is None else list(rule.ask),
    }


def _claim_json(claim: Claim | NeverHelps) -> Json | str:
    return "additional never helps" if isinstance(claim, NeverHelps) else _sides_json(claim)


def _sides_json(claim: Claim | Comparison) -> Json:
    sides = {"left": term_json(claim.left), "relation": claim.relation, "right": term_json(claim.right)}
    return sides | {"guard": guard_json(claim.guard)}


def comparison_json(statement: Comparison) -> Json:
    return _sides_json(statement) | {"given": [[name, term_json(value)] for name, value in statement.given]}


def guard_json(guard: guards.Guard | Guard) -> Json:
    return {"low": guard.low, "high": guard.high, "period": guard.period, "residues": sorted(guard.residues)}


def term_json(term: written.Term | Term) -> Any:
    if term.kind == "number":
        return rational_json(term.value)
    return [term.kind, *[term.name] * (term.kind in _NAMED), *map(term_json, term.parts)]


def term_of(value: Polynomial | Atom) -> Term:
    """A term that the checker translates to this very value."""
    if isinstance(value, Atom):
        return Term(value.kind, tuple(map(term_of, value.parts)), value.name)
    summands = []
    for monomial, c in sorted(value.terms.items(), key=lambda pair: (-sum(k for _, k in pair[0]), pair[0])):
        factors = [term_of(a) if k == 1 else Term("power", (term_of(a), terms.number(k))) for a, k in monomial]
        summands.append(joined("multiply", factors if c == 1 and factors else [terms.number(c), *factors]))
    return joined("add", summands or [terms.number(0)])


def joined(kind: str, parts: list[Term]) -> Term:
    return parts[0] if len(parts) == 1 else Term(kind, tuple(parts))


def plus(term: Term, number: int) -> Term:
    return Term("add", (term, terms.number(number))) if number else term
