"""Reads the JSON of a file's certificate into values. It confirms their shape, and proves nothing."""

import re
from math import lcm
from typing import Any

from checker.budget import Budget
from checker.document import FORMAT, VERSION, choice, fields, integer, items
from checker.formulas import MAX_DEGREE, MAX_PERIOD, Rational, rational
from checker.induction import terms, wording
from checker.induction.format import (
    ASYMPTOTIC,
    SIGNS,
    TRANSLATED,
    Certificate,
    Claim,
    Comparison,
    Definition,
    File,
    Guard,
    Lemma,
    Link,
    Outcome,
    Proof,
    Rule,
    Step,
)
from checker.induction.inferences import RULES
from checker.induction.terms import LOGARITHMS, RANGES, Term
from checker.system import format as plain
from checker.system import reader as plain_reader
from checker.system import texts
from checker.system.sequences import bits
from checker.verdict import Malformed, TooLarge

MAX_DEPTH = 100  # of a term, and of the cases in a proof
MAX_PRINTED_BITS = 12_000  # in all the numbers of one term of a statement
MAX_BASE = 1000  # of a logarithm
# The number of parts of each operation. None is one or more.
ARITIES: dict[str, int | None] = {
    **dict.fromkeys(("add", "multiply", "min", "max")),
    **dict.fromkeys(("inverse", "floor", "ceil", "abs", "factorial", "floor sqrt", "ceil sqrt"), 1),
    **dict.fromkeys(("power", "mod", "binomial", *LOGARITHMS), 2),
}
TRANSLATION_FIELDS = ("system", "solutions", "optimal", "helps", "outcomes")
_CHOICES = {"relation": (">", ">=", "=="), "end": ("first", "last")}
_START_VALUE = re.compile(r"(.+)\((-?[0-9]{1,9})\)")


def plain_document(translation: Any) -> dict[str, Any]:
    """The translation as a certificate of its own."""
    fields(translation, "the translation", *TRANSLATION_FIELDS)
    return {"format": FORMAT, "version": VERSION, "kind": "system", **translation}


def read_certificate(document: dict[str, Any], budget: Budget) -> Certificate:
    names = "format", "version", "kind", "file", "translation", "links", "inductions", "outcomes"
    *_, file_field, translation_field, links, inductions, outcomes = fields(document, "the certificate", *names)
    reader = Reader(budget)
    file = reader.file(file_field)
    translation = reader.translation(translation_field)
    if len(items(outcomes, "outcomes")) != len(file.claims):
        raise Malformed("each claim must have one outcome")
    return Certificate(
        file,
        translation,
        tuple(reader.each(items(links, "links"), "link", reader.link)),
        tuple(reader.each(items(inductions, "inductions"), "induction", reader.induction)),
        tuple(reader.each(outcomes, "outcome", reader.outcome)),
    )


class Reader:
    def __init__(self, budget: Budget) -> None:
        self._budget, self.each = budget, plain_reader.Reader(budget).each
        self._file = File("n", (), ())
        self._variable = ""
        self._functions: set[str] = set()  # those that a term may call
        self._start_values: set[str] = set()  # the constants such as f(0)
        self._translation: plain.Certificate | None = None

    # The file

    def file(self, value: Any) -> File:
        variable, rules, claims = fields(value, "the file", "variable", "rules", "claims")
        self._variable = texts.name(variable)
        self.each(items(rules, "rules", 1), "rule", self._declare)
        found = self.each(rules, "rule", self._rule), self.each(items(claims, "claims"), "claim", self._claim)
        self._file = File(self._variable, *map(tuple, found))  # type: ignore[arg-type]
        if len({rule.relation for rule in self._file.rules} - {"="}) > 1:
            raise Malformed("the rules of a file may have <= or >=, but not both")
        return self._file

    def _declare(self, value: Any) -> None:
        name, _, _, right, guard, _, _ = _rule_fields(value)
        self._functions.add(texts.name(name))
        if name == self._variable:
            raise Malformed(f"{name} is the variable, so it cannot name a function")
        where = self._guard(guard)
        if where.is_point and right == ["constant", f"{name}({where.low})"]:
            self._start_values.add(right[1])

    def _rule(self, value: Any) -> Rule:
        name, factor, relation, right, guard, label, ask = _rule_fields(value)
        rule = Rule(
            name,
            self._stated(right),
            self._guard(guard),
            choice(relation, "a rule's relation", ("=", "<=", ">=")),
            None if factor is None else self._stated(factor),
            None if label is None else texts.label(label),
            None if ask is None else tuple(map(texts.color, items(ask, "an ask", 1))),
        )
        if rule.factor is not None and rule.relation != "=":
            raise Malformed("an inequality has no factor on its left side")
        if any(term.kind == "log" for term in terms.walk(rule.right)):
            raise Malformed("a rule has a logarithm that is not rounded")
        return rule

    def _claim(self, value: Any) -> Claim:
        if isinstance(value, str):
            choice(value, "a claim in words", ("additional never helps",))
            return None
        left, relation, right, guard = fields(value, "a claim", "left", "relation", "right", "guard")
        choice(relation, "a relation", (*plain.RELATIONS, *ASYMPTOTIC))
        return Comparison(self._stated(left), relation, self._stated(right), self._guard(guard))

    def _guard(self, value: Any) -> Guard:
        low, high, period, residues = fields(value, "a guard", "low", "high", "period", "residues")
        integer(period, "a period", 1, MAX_PERIOD)
        self._budget.spend(50 * len(items(residues, "residues", 1)))
        ends = [None if end is None else _position(end) for end in (low, high)]
        guard = Guard(ends[0], ends[1], period, frozenset(integer(r, "a residue", 0, period - 1) for r in residues))
        if low is not None and low == high and not guard.has(low):
            raise Malformed("a guard for one n must hold there")
        return guard

    # Terms

    def _stated(self, value: Any) -> Term:
        """A term that may be printed. None of its words may pass for a function of the file."""
        term = self._term(value, frozenset({""}), False, 0)
        parts = list(terms.walk(term))
        written = [part for part in parts if part.kind not in ("add", "multiply", "inverse", "power", "factorial")]
        words = {
            word
            for t in written
            if t.parts and t.kind != "call"
            for word in (wording.word_of(t), t.kind.split()[0])
        }
        if words & self._functions:
            raise Malformed(f"{min(words & self._functions)} names both a function and an operation")
        for product in (part for part in parts if part.kind == "multiply"):
            self._budget.spend(20 * len(parts))
            if sum(bits(part.value) for part in terms.walk(product) if part.kind == "number") > MAX_PRINTED_BITS:
                raise TooLarge(f"the numbers of a product have more than {MAX_PRINTED_BITS:,} bits")
        return term

    def _term(self, value: Any, indexes: frozenset[str], in_proof: bool, depth: int) -> Term:
        self._budget.spend(300)
        self._budget.hold(150)
        if depth > MAX_DEPTH:
            raise TooLarge(f"a term is nested deeper than {MAX_DEPTH}")
        if not isinstance(value, list):
            return terms.number(rational(value, "a term that is no list"))
        kinds = [*ARITIES, *RANGES, "index", "constant", "call", *(("t", "variable", "log e") if in_proof else ())]
        kind, rest = choice(items(value, "a term", 1)[0], "the kind of a term", kinds), value[1:]
        name = ""
        if kind in (*RANGES, "index", "constant", "call", "variable"):
            name, rest = self._name(kind, items(value, "a term with a name", 2)[1], indexes), value[2:]
        count = ARITIES.get(kind, 3 if kind in RANGES else 1 if kind in ("call", "log e") else 0)
        if len(rest) != (max(1, len(rest)) if count is None else count):
            raise Malformed(f"a term of the kind {kind!r} has the wrong number of parts")
        if kind in (*LOGARITHMS, "log e"):
            integer(rest[-1], "the base of a logarithm", 2, MAX_BASE)
        scopes = [indexes, indexes, indexes | {name}] if kind in RANGES else [indexes] * len(rest)
        return Term(
            kind, tuple(self._term(*pair, in_proof, depth + 1) for pair in zip(rest, scopes, strict=True)), name
        )

    def _name(self, kind: str, value: Any, indexes: frozenset[str]) -> str:
        if kind == "index":
            return choice(value, "an index", indexes)
        if kind == "call":
            return _among(value, self._functions, "a function")
        if kind == "constant" and isinstance(value, str) and _START_VALUE.fullmatch(value):
            return _among(value, self._start_values, "a start value that is left open")
        name = texts.name(value)
        taken = name == self._variable or name in self._functions or (kind == "constant" and name in indexes)
        if taken and kind != "variable":
            raise Malformed(f"{name} has two meanings")
        return name

    def _constant(self, value: Any) -> str:
        return self._name("constant", value, frozenset())

    # The translation

    def translation(self, value: Any) -> plain.Certificate | None:
        if value is not None:
            self._translation = plain_reader.read_certificate(plain_document(value), self._budget)
            self._functions |= {TRANSLATED + name for name in self._translation.solutions}
        return self._translation

    def link(self, value: Any) -> Link:
        function, offset, parts = fields(value, "a link", "function", "offset", "parts")
        if self._translation is None or self._file.loose:
            raise Malformed("a link needs a translation, and a file with no inequality among its rules")
        solutions = self._translation.solutions
        found = [
            (
                "" if constant == "" else self._constant(constant),
                _among(part, solutions, "a function of the translation"),
            )
            for constant, part in _pairs(parts, "a link's parts", 1)
        ]
        if lcm(*(solutions[part].lower.formula.period for _, part in found)) > MAX_PERIOD:
            raise TooLarge(f"the parts of a link have a period above {MAX_PERIOD}")
        return Link(self._own_function(function), _position(offset), tuple(found))

    def _own_function(self, value: Any) -> str:
        return _among(texts.name(value), self._functions, "a function")

    # Lemmas and their proofs

    def induction(self, value: Any) -> tuple[Lemma, ...]:
        return tuple(self.each(items(value, "an induction", 1), "lemma", self._lemma))

    def _lemma(self, value: Any) -> Lemma:
        statement, threshold, period, steps, points = fields(value, "a lemma", *Lemma._fields)
        return Lemma(
            Definition(self._own_function(statement))
            if isinstance(statement, str)
            else self._comparison(statement),
            _position(threshold),
            integer(period, "a lemma's period", 1, 4 * MAX_PERIOD),
            tuple(map(self._proofs, items(steps, "steps"))),
            tuple((_position(n), self._proofs(proofs)) for n, proofs in _pairs(points, "points")),
        )

    def _comparison(self, value: Any) -> Comparison:
        left, relation, right, guard, given = fields(value, "a statement", *Comparison._fields)
        values = tuple((self._constant(name), self._stated(term)) for name, term in _pairs(given, "given"))
        if any(t.kind not in ("number", "constant", "add", "multiply") for _, v in values for t in terms.walk(v)):
            raise Malformed("a value that is given to a constant must be a polynomial in constants")
        where = self._guard(guard)
        if where.low is None:
            raise Malformed("the guard of a lemma must have a lower bound")
        return Comparison(
            self._stated(left), choice(relation, "a relation", SIGNS), self._stated(right), where, values
        )

    def _proofs(self, value: Any, depth: int = 0) -> tuple[Proof, ...]:
        if depth > MAX_DEPTH:
            raise TooLarge(f"the cases of a proof are nested deeper than {MAX_DEPTH}")
        self._budget.spend(100 * len(items(value, "proofs")))
        return tuple(tuple(self._step(step, depth) for step in items(proof, "a proof")) for proof in value)

    def _step(self, value: Any, depth: int) -> Step:
        self._budget.spend(500)
        self._budget.hold(300)
        rule = choice(items(value, "a step", 1)[0], "a step's rule", RULES)
        sorts = RULES[rule][1]
        arguments = items(value, f"a step by {rule!r}", 1 + len(sorts))[1 : 1 + len(sorts)]
        found = tuple(map(self._argument, sorts, arguments))
        return Step(rule, found, self._proofs(value[1 + len(sorts) :], depth + 1))

    def _argument(self, sort: str, value: Any) -> Any:
        if sort in ("value", "atom"):
            return self._term(value, frozenset(), True, 0)
        if sort == "summands":
            return [
                (self._argument("value", c), [self._argument("fact", i) for i in items(factors, "factors")])
                for c, factors in _pairs(value, "summands")
            ]
        if sort == "new":
            return texts.name(value)
        if sort in _CHOICES:
            return choice(value, f"a step's {sort}", _CHOICES[sort])
        if sort == "sign" and value == 0:
            raise Malformed("a step's sign must be 1 or -1")
        least, most = {"sign": (-1, 1), "degree": (0, MAX_DEGREE), "base": (2, MAX_BASE)}.get(sort, (0, None))
        return integer(value, f"a step's {sort}", least, most)

    # Outcomes

    def outcome(self, value: Any) -> Outcome:
        names = "verdict", "from", "counterexample", "constants", "factor"
        verdict, first, example, constants, factor = fields(value, "an outcome", *names)
        choice(verdict, "a verdict", ("proved", "refuted", "undecided"))
        if (verdict == "refuted") != (example is not None):
            raise Malformed("a claim has a counterexample if it is refuted, and only then")
        values = tuple(
            (self._constant(name), rational(c, "a constant")) for name, c in _pairs(constants, "constants")
        )
        if len(dict(values)) < len(values):
            raise Malformed("a constant has two values")
        return Outcome(
            verdict,
            None if first is None else _position(first),
            None if example is None else self._counterexample(example),
            values,
            _optional(factor, "a factor"),
        )

    def _counterexample(self, value: Any) -> plain.Counterexample:
        n, least, name, left, right = fields(value, "a counterexample", *plain.Counterexample._fields)
        if not isinstance(least, bool):
            raise Malformed("a counterexample's least must be true or false")
        function = None if name is None else self._own_function(name)
        return plain.Counterexample(
            _position(n), least, function, _optional(left, "a side"), _optional(right, "a side")
        )


def _rule_fields(value: Any) -> list[Any]:
    return fields(value, "a rule", "function", "factor", "relation", "right", "guard", "label", "ask")


def _among(value: Any, names: Any, what: str) -> str:
    if not isinstance(value, str) or value not in names:
        raise Malformed(f"{str(value)[:40]!a} is not {what}")
    return value


def _pairs(value: Any, where: str, least: int = 0) -> list[Any]:
    if any(len(items(pair, f"an item of {where}")) != 2 for pair in items(value, where, least)):
        raise Malformed(f"{where} must be a list of pairs")
    return list(value)


def _position(value: Any) -> int:
    return integer(value, "a value of n")


def _optional(value: Any, where: str) -> Rational | None:
    return None if value is None else rational(value, where)
