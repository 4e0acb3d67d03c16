"""States the arithmetic steps of a file's inductions as SMT-LIB obligations: implications between facts."""

from collections.abc import Iterator

from checker.induction import interface as induction
from checker.induction.interface import Atom, Definition, Fact, Polynomial, Scope, T, lemmas, proofs, wording
from checker.verdict import Invalid, TooLarge
from pegproof.render.smt import terms
from pegproof.render.smt.script import Script
from pegproof.render.written import Written
from pegproof.systems import smt
from pegproof.systems.file_certificate import FileCertificate
from prover.induction.stating import term_of

MAX_EXPONENT = 4096
COVERED = "each step of an induction that adds products of facts, and the contradiction that ends each case"
NOT_COVERED = [
    "the values below each threshold, the induction itself, and the way from the lemmas to the claims",
    "the facts that these steps start from: the definitions, the lemmas, and what the checker's rules say of "
    "floors, ranges, factorials, powers and logarithms",
    "that the cases leave none out, and that this file is true to the certificate",
]
NOTES = [
    "In a step, each call, power or other value that is not worked out is an unknown a0, a1, ..., whose meaning "
    "stands beside it. The step is about n = first + period * t, as its label says."
]


def script(certificate: FileCertificate, only: str | None) -> Written:
    whole, written = certificate.whole, Script()
    certificate.renew_budget()
    values = certificate.values
    known = induction.translation.lemmas_of(whole.translation, values.budget)
    for together in whole.inductions:
        first = len(known)
        known += together
        for own, lemma in enumerate(together, first):
            statement = lemma.statement
            about = (
                {statement.function}
                if isinstance(statement, Definition)
                else induction.terms.called(*statement[:3:2])
            )
            if only in (None, *about):
                written.remark(f"Lemma {own}: {_statement_text(statement, certificate.variable)}")
                for n, stated in lemmas.proved_places(values, lemma):
                    scope = Scope(values, whole.translation, known, first, own, n)
                    for number, (premises, conclusion) in enumerate(_implications(scope, stated), 1):
                        label = f"lemma {own}, {lemmas.place_text(n)}, step {number}"
                        written.add_obligation(label, _lines(premises, conclusion))
    covered, not_covered, notes = [COVERED], list(NOT_COVERED), list(NOTES)
    if whole.translation is not None and only is None:
        written.remark("The rest is about the translation, whose functions have an @ before their names above.")
        covered += [f"in the translation, {item}" for item in smt.fill(written, certificate.translation, None)]
        not_covered += [f"in the translation, {item}" for item in smt.NOT_COVERED]
        notes += smt.NOTES
    elif whole.translation is not None:
        not_covered.append("the solution of the translation")
    return written.finish("Recurrences and their claims", covered, not_covered, notes)


def _statement_text(statement: induction.Comparison | Definition, n: str) -> str:
    return (
        f"{statement.function} is defined"
        if isinstance(statement, Definition)
        else wording.comparison_text(statement, n)
    )


Implication = tuple[list[Fact], Fact | None]  # None is a contradiction


def _implications(scope: Scope, stated: tuple[induction.format.Proof, ...]) -> Iterator[Implication]:
    goals = induction.goals(scope)
    if len(goals) != len(stated):
        raise Invalid(f"lemma {scope.own} needs {len(goals)} proofs")
    for goal, proof in zip(goals, stated, strict=True):
        yield from _steps(scope, goal.facts, proof)


def _steps(scope: Scope, given: list[Fact], proof: induction.format.Proof) -> Iterator[Implication]:
    known = list(given)
    for step in proof:
        *others, last = proofs.cases_of(scope, known, step)
        if len(others) != len(step.proofs):
            raise Invalid(f"a step by {step.rule!r} needs {len(others)} proofs")
        for case, inner in zip(others, step.proofs, strict=True):
            yield from _steps(scope, [*known, *case], inner)
        if step.rule == "combine":
            yield [known[i] for i in sorted({i for _, factors in step.arguments[0] for i in factors})], last[0]
        known += last
    yield next(([fact] for fact in reversed(known) if fact.absurd), known), None


def _lines(premises: list[Fact], conclusion: Fact | None) -> list[str]:
    facts = premises if conclusion is None else [*premises, conclusion]
    atoms = sorted({atom for fact in facts for atom in fact.polynomial.atoms})
    symbols = {atom: "t" if atom == T else f"a{i}" for i, atom in enumerate(atoms)}
    lines = []
    for atom, symbol in symbols.items():
        if atom != T:
            lines.append(f"(declare-const {symbol} Real) ; {terms.plain(_meaning(atom))}")
        if atom == T or atom.positive:
            lines.append(f"(assert ({'>' if atom.positive else '>='} {symbol} 0.0))")
    lines += [f"(assert {_fact(fact, symbols)})" for fact in premises]
    return lines if conclusion is None else [*lines, f"(assert (not {_fact(conclusion, symbols)}))"]


def _meaning(atom: Atom) -> str:
    def readable(term: induction.Term) -> induction.Term:
        if term.kind in ("t", "variable", "log e"):
            return induction.Term("index", name=term.name or term.kind)
        return term._replace(parts=tuple(map(readable, term.parts)))

    return wording.text(readable(term_of(atom)), "n") if len(atom) < 2000 else atom.kind


def _fact(fact: Fact, symbols: dict[Atom, str]) -> str:
    return f"({fact.relation.replace('==', '=')} {_polynomial(fact.polynomial, symbols)} 0.0)"


def _polynomial(value: Polynomial, symbols: dict[Atom, str]) -> str:
    """It is multiplied by positive atoms, so that no exponent is negative. That keeps its sign."""
    lowest = {
        atom: min(dict(monomial).get(atom, 0) for monomial in value.terms) for atom in value.atoms if atom.positive
    }
    summands = []
    for monomial, c in value.terms.items():
        exponents = {
            atom: dict(monomial).get(atom, 0) - min(0, lowest.get(atom, 0)) for atom in sorted(value.atoms)
        }
        if sum(exponents.values()) > MAX_EXPONENT:
            raise TooLarge(f"one of its steps has a degree above {MAX_EXPONENT:,}")
        summands.append(terms.times(c, *(symbols[atom] for atom, k in exponents.items() for _ in range(k))))
    return terms.total(summands)
