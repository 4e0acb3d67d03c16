"""Runs one line of the tables in `tests/data/induction/` through the checker of files, and says what came of it.

A line is `INPUT => OUTPUT`. Terms are written in the language, where t is the step's variable, k and j are whole
variables, x and y are named constants, f has whole values and h has not.
"""

import json
import re
from dataclasses import replace
from functools import cache
from unittest import mock

from support import DATA
from system_documents import changed

import checker
from checker.budget import Budget
from checker.induction import inferences, translation, wording
from checker.induction.enclosures import enclosure, sign
from checker.induction.facts import Fact
from checker.induction.format import Definition, Lemma
from checker.induction.goals import goals
from checker.induction.polynomials import Atom, Polynomial, T
from checker.induction.reader import Reader
from checker.induction.scope import Scope
from checker.induction.terms import Term
from checker.induction.values import Values
from checker.system.interface import read_certificate
from checker.verdict import Refusal
from grammar import parser
from grammar import terms as written
from prover.induction import stating

FUNCTIONS = "f(0) = 0; f(n) = f(n-1) + n; h(2) = 1/2; h(n) = h(n-1)/2"
_VARIABLES = {"t": Term("t"), "k": Term("variable", name="k"), "j": Term("variable", name="j")}


def table(name):
    lines = (DATA / "induction" / f"{name}.txt").read_text().splitlines()
    return [tuple(line.split(" => ")) for line in lines if line and not line.startswith("#")]


@cache
def file_json(text):
    return stating.file_json(parser.reading(text.replace("; ", "\n")).program)


def values_of(text):
    budget = Budget.for_file(0)
    return Values(Reader(budget).file(file_json(text)), None, budget)


@cache
def term(text):
    def converted(part: written.Term):
        if part.kind == "constant" and part.name in _VARIABLES:
            return _VARIABLES[part.name]
        return Term(part.kind, tuple(map(converted, part.parts)), part.name, part.value)

    return converted(parser.reading(f"f(n) = 1\nh(n) = 1\nclaim f(n) == {text}").program.claims[0].right)


def shown(value):
    def readable(part):
        if part.kind in ("t", "variable", "log e"):
            return Term("index", name=part.name or part.kind + "".join(f"_{base.value}" for base in part.parts))
        return part._replace(parts=tuple(map(readable, part.parts)))

    return wording.text(readable(stating.term_of(Polynomial.of(value))), "n")


def cases_text(cases):
    return (
        " | ".join(
            ", ".join(f"{shown(fact.polynomial)} {fact.relation} 0" for fact in case) or "true" for case in cases
        )
        or "none"
    )


def scope_of(text=FUNCTIONS, own=None):
    """The lemmas are the definitions, with the threshold 4, and then the claims, in one induction. n is 2t + 10."""
    values = values_of(text)
    lemmas = [Lemma(Definition(name), 4) for name in values.file.functions]
    lemmas += [Lemma(claim, 0) for claim in values.file.claims]
    together = len(values.file.functions) if own is None else 0
    return Scope(values, None, lemmas, together, len(lemmas) - 1 if own is None else own, Polynomial.of(T) * 2 + 10)


def value(scope, text):
    return scope.at(term(text), scope.n)


def argument(scope, sort, text):
    if sort == "fact":
        left, relation = text.removesuffix(" 0").rsplit(" ", 1)
        return Fact(value(scope, left), relation)
    if sort == "summands":
        rows = [row.split(" @ ") for row in text.split(" ++ ")]
        return [(value(scope, c), [argument(scope, "fact", factor) for factor in factors]) for c, *factors in rows]
    if sort in ("atom", "new"):
        return min(value(scope, text).atoms)
    return value(scope, text) if sort == "value" else text if sort in ("relation", "end") else int(text)


def inference(line):
    """`RULE: ARGUMENT; ARGUMENT`, perhaps with ` IN FILE`."""
    step, _, text = line.partition(" IN ")
    rule, _, arguments = step.partition(": ")
    scope, (infer, sorts) = scope_of(text or FUNCTIONS), inferences.RULES[rule]
    return infer(scope, *(argument(scope, *pair) for pair in zip(sorts, arguments.split("; "), strict=True)))


def _normal_form(line):
    found = value(scope_of(), line)
    return shown(found) + "".join(
        f", {kind}" for kind in ("whole", "nonnegative", "positive") if getattr(found, kind)
    )


def _goals(line):
    """`POSITION: FILE`, with all lemmas in one induction."""
    own, _, text = line.partition(": ")
    return cases_text(goal.facts for goal in goals(scope_of(text, int(own))))


def _values(line):
    """The first function: its start, its tail, and its values at -2..7. Then its claims there."""
    values = values_of(line)
    name = values.file.functions[0]
    row = ["-" if (found := values.value(name, n)) is None else shown(found) for n in range(-2, 8)]
    marks = {True: "y", False: "n", None: "-"}
    truths = [
        "".join(marks[values.holds(claim, n, strict)] for n in range(-2, 8))
        for claim in values.file.claims
        for strict in (False, True)
    ]
    whole = ["whole"] * (name in values.algebra.whole)
    return "; ".join([f"{values.start(name)}, {values.tail(name)}", ", ".join(row), *whole, *truths])


def _enclosure(line):
    found, budget = value(scope_of(), line), Budget()
    return f"{' to '.join(map(str, enclosure(found, 8, budget) or ['none']))}, sign {sign(found, budget)}"


def _wording(line):
    file = values_of(line).file
    claims = [wording.comparison_text(claim, file.variable) for claim in file.claims]
    return "; ".join([*wording.definition_lines(file), *claims])


@cache
def frozen(name):
    return json.loads((DATA / "frozen" / f"system-v3-{name}.json").read_text())


def _certificate(line):
    """`NAME: CHANGES`. A change is a path and its new value, or a path and `=PATH` for a copy from there."""
    name, _, changes = line.partition(": ")
    document = frozen(name)
    for path, new in json.loads(changes).items():
        if isinstance(new, str) and new.startswith("=") and new[1:2].isalpha():
            steps, new = new[1:].split("."), frozen(name)
            for step in steps:
                new = new[int(step) if step.isdigit() else step]
        document = changed(document, {path: new})
    verdict = checker.check_bytes(json.dumps(document).encode())
    return "; ".join([verdict.verdict, *verdict.statements[1:], *map(str, verdict.details.values())])


def _translation(line):
    """`FILE` for a plain certificate's rules and lemmas, or `FILE: FUNCTION; ARGUMENT` for its solution there."""
    name, _, call = line.partition(": ")
    budget, plain = Budget(), read_certificate(json.loads((DATA / "frozen" / f"{name}.json").read_text()))
    if call:
        function, text = call.split("; ")
        scope = replace(scope_of(), translation=plain)
        return cases_text(inferences.RULES["solution"][0](scope, Atom("call", function, [value(scope, text)])))
    rules = [wording.rule_text(rule, "n") for rule in translation.rules_of(plain, budget)]
    lemmas = [lemma.statement for lemma in translation.lemmas_of(plain, budget)]
    return "; ".join(rules + [wording.comparison_text(s, "n") if len(s) > 1 else s.function for s in lemmas])


def _work(line):
    """`TABLE | INPUT`: the steps that it takes, and the most bytes that it holds."""
    budgets = []

    class Watched(Budget):
        most_held = 0

        def hold(self, size):
            super().hold(size)
            self.most_held = max(self.most_held, self.held)

    def for_file(size):
        budgets.append(Watched())
        return budgets[-1]

    with mock.patch.object(Budget, "for_file", for_file):
        outcome(*line.split(" | ", 1))
    return f"{budgets[0].steps} steps, {budgets[0].most_held} bytes at most, {budgets[0].held} at the end"


READERS = {
    "work": _work,
    "translations": _translation,
    "algebra": _normal_form,
    "inferences": lambda line: cases_text(inference(line)),
    "goals": _goals,
    "values": _values,
    "enclosures": _enclosure,
    "wording": _wording,
    "near_misses": _certificate,
    "malformed": _certificate,
}


def outcome(name, line):
    try:
        return READERS[name](line)
    except Refusal as refusal:
        return f"{type(refusal).__name__}: {re.sub('must be one of .*', 'must be one of ...', str(refusal))}"
