"""Guesses a closed form for a function, by a fit or with sympy, and proves it as one more invariant."""

import time
from collections.abc import Iterator
from functools import partial

from checker.induction.interface import Comparison, Definition, Polynomial, Term, Values, terms
from checker.verdict import Refusal
from grammar.polynomial import Rational
from prover.induction import counterexamples, definitions, fitting, plans, stating
from prover.induction.workbench import Workbench
from prover.symbolic import stoppable

FORM_STEPS = 1_500_000_000
SAMPLES = 28
# What an equation for sympy may be made of.
LINEAR_KINDS = (
    "number",
    "index",
    "constant",
    "call",
    "add",
    "multiply",
    "inverse",
    "power",
    "factorial",
    "binomial",
)


def solve(bench: Workbench, function: str, seconds: float) -> list[int]:
    """The positions of the lemmas that state its closed form. sympy may take so many CPU seconds."""
    found: list[int] = []
    try:
        with bench.allowing(FORM_STEPS):
            for guess in fitting.guesses(bench, function):
                if found := _proved(bench, guess):
                    return found
            for guess in _from_sympy(bench, function, seconds):
                positions = _proved(bench, guess)
                if not positions and not found:
                    break
                found += positions
    except Refusal:
        pass
    return found


def _proved(bench: Workbench, guess: list[Comparison]) -> list[int]:
    start, values = bench.values.start(guess[0].left.name), _at_some_constants(bench, guess[0])
    held = [bench.holding(statement, start, values) for statement in guess]
    statements = [_past_special_values(s) for s in held if s is not None]
    using, before = definitions.helpers(bench), len(bench.lemmas)
    using = tuple(i for i in using if bench.lemmas[i].statement[0] != guess[0].left)
    proved = len(statements) == len(guess) and plans.prove(bench, statements, plans.usual(bench, statements, using))
    return list(range(before, len(bench.lemmas))) if proved else []


def _past_special_values(statement: Comparison) -> Comparison:
    """A power of a named constant has no value below the exponent 0 if that constant is 0."""
    powers = [t for t in terms.walk(statement.right) if t.kind == "power" and t.parts[1].kind != "number"]
    named = any(inner.kind == "constant" for power in powers for inner in terms.walk(power.parts[0]))
    return statement.between(max(0, statement.guard.low or 0), None) if named else statement


def _at_some_constants(bench: Workbench, statement: Comparison) -> Values:
    """The functions where each constant has the value that the statement gives it, or else an unlikely one."""
    names = counterexamples.constants_of(bench)
    if not names:
        return bench.values
    constants: dict[str, Rational] = {name: 11 + i * (i + 5) for i, name in enumerate(names)}
    free = Values(bench.file, None, bench.budget, constants)
    given = {name: Polynomial.of(free.term(value, 0) or 0).number or 0 for name, value in statement.given}
    return Values(bench.file, None, bench.budget, constants | given)


def _from_sympy(bench: Workbench, function: str, seconds: float) -> Iterator[list[Comparison]]:
    """The generic form, and then one for each exceptional value of the constants."""
    rules = [rule for rule in bench.values.rules_of[function] if rule.guard.high is None and rule.usable]
    if len(rules) != 1 or rules[0].guard.period > 1:
        return
    right = _with_known_forms(bench, rules[0].right)
    if terms.called(right) - {function} or any(t.kind not in LINEAR_KINDS for t in terms.walk(right)):
        return
    from prover.induction import hypergeometric  # it loads sympy

    first = next(lemma.threshold for lemma in bench.lemmas if lemma.statement == Definition(function))
    table = bench.samples(
        terms.call(function),
        max(first, plans.threshold(bench, [Definition(function)], 1, definitions.helpers(bench)) - 2),
        SAMPLES,
    )
    values = {n: stating.term_of(Polynomial.of(value)) for n, value in table.items() if value is not None}
    try:
        left = (bench.deadline - time.monotonic()) / 2
        forms = stoppable.run(partial(hypergeometric.forms, right, values), left, seconds)
    except Exception:  # sympy fails in many ways, and each means that it has no answer
        return
    taken = {bench.file.variable, *bench.file.functions, *counterexamples.constants_of(bench)}
    index = next(
        name for count in range(len(taken) + 1) if (name := hypergeometric.INDEX + "'" * count) not in taken
    )
    for given in dict.fromkeys(form.given for form in forms):
        own = [form for form in forms if form.given == given]
        yield [
            Comparison(terms.call(function), "==", _with_index(form.term, index), form.guard, given) for form in own
        ]


def _with_index(term: Term, index: str) -> Term:
    named = term.kind in terms.RANGES or (term.kind == "index" and term.name)
    return term._replace(
        parts=tuple(_with_index(part, index) for part in term.parts), name=index if named else term.name
    )


def _with_known_forms(bench: Workbench, term: Term) -> Term:
    """With the closed form in the place of each call that has one, and without the marks of `rising`."""
    parts = tuple(_with_known_forms(bench, part) for part in term.parts)
    for form in (bench.lemmas[position].statement for position in definitions.helpers(bench)):
        assert isinstance(form, Comparison)
        closed = form.relation == "==" and form.guard.period == 1 and not terms.called(form.right)
        if term.kind == "call" and closed and form.left == terms.call(term.name):
            return _at(form.right, parts[0])
    return parts[0] if term.kind == "nonnegative" else term._replace(parts=parts)


def _at(term: Term, argument: Term) -> Term:
    return argument if term == terms.N else term._replace(parts=tuple(_at(part, argument) for part in term.parts))
