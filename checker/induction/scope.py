"""What the proof of one lemma at one n may use: earlier lemmas, and those of its own induction at a smaller n."""

from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from checker.induction import facts, terms
from checker.induction.algebra import Algebra
from checker.induction.facts import Cases, Fact, above, zero
from checker.induction.format import Comparison, Definition, Lemma
from checker.induction.polynomials import Polynomial
from checker.induction.terms import Term
from checker.induction.values import Values
from checker.system import format as plain
from checker.verdict import Invalid, require


@dataclass(frozen=True)
class Scope:
    """The `lemmas` from `together` on are those of this induction, and the one at `own` is being proved at `n`."""

    values: Values
    translation: plain.Certificate | None
    lemmas: list[Lemma]
    together: int
    own: int
    n: Polynomial

    @property
    def algebra(self) -> Algebra:
        return self.values.algebra

    def at(self, term: Term, n: Polynomial) -> Polynomial:
        return self.algebra.translate(term, {"": n})

    def stated(self, difference: Polynomial, relation: str) -> Fact:
        """What is not 0 has a positive square."""
        if relation == "!=":
            return above(self.algebra.product([difference, difference]))
        return facts.stated(difference, relation)

    def too_late(self, position: int, argument: Polynomial) -> Cases:
        """Lemma I4. Where the lemma at this position is not yet known to hold at the argument."""
        if position < self.together:
            return []
        return [[facts.stated(argument - self.n, ">" if position < self.own else ">=")]]

    def definition_of(self, function: str) -> int:
        self.values.budget.spend(10 * len(self.lemmas))
        for position, lemma in enumerate(self.lemmas):
            if lemma.statement == Definition(function):
                return position
        raise Invalid(f"no lemma shows that {function} is defined")

    def residue(self, argument: Polynomial, period: int) -> int:
        whole = self.algebra.apply("floor", argument * Fraction(1, period))
        found = (argument - whole * period).number
        if found is None or not argument.whole:
            raise Invalid(f"an argument is not a whole number with a fixed residue modulo {period}")
        return int(found)

    def right_side(self, function: str, argument: Polynomial) -> list[Term]:
        """The terms whose minimum is the function at an argument from its tail on."""
        period = lcm(*(rule.guard.period for rule in self.values.rules_of[function] if rule.guard.high is None))
        self.values.budget.spend(20 * len(self.values.rules_of[function]))
        rules = self.values.equations(function, self.residue(argument, period))
        require(rules, f"no equation gives {function} a value at some residue")
        return [rule.right for rule in rules]

    def assumptions(self, statement: Comparison | Definition) -> list[tuple[Polynomial, str]]:
        """What the statement assumes of the named constants, beyond the rules: differences with their relations."""
        if isinstance(statement, Definition):
            return []
        found = [(self.at(term, self.n), "!=") for term in terms.provisos(statement.left, statement.right)]
        for name, value in statement.given:
            found.append((self.at(Term("constant", name=name), self.n) - self.at(value, self.n), "=="))
        return found

    def premises(self) -> list[Fact]:
        """What holds in each case of this lemma."""
        statement = self.lemmas[self.own].statement
        found = [self.stated(self.at(term, self.n), "!=") for term in self.values.file.provisos]
        found += [self.stated(*pair) for pair in self.assumptions(statement)]
        if isinstance(statement, Comparison) and statement.guard.high is not None:
            found.append(facts.stated(self.n - statement.guard.high, "<="))
        return found

    def instance(self, position: int, argument: Polynomial) -> Cases:
        """A lemma at an argument: the cases where it says nothing, and last, what it says."""
        statement, cases = self.lemmas[position].statement, self.too_late(position, argument)
        if isinstance(statement, Definition):
            rights = [self.at(term, argument) for term in self.right_side(statement.function, argument)]
            value = self.algebra.apply("call", argument, name=statement.function)
            early = above(-argument + max(self.values.tail(statement.function), self.lemmas[position].threshold))
            return [*cases, [early], [zero(value - self.algebra.apply("min", *rights))]]
        guard = statement.guard
        require(self.residue(argument, guard.period) in guard.residues, "a lemma is used outside its residues")
        assert guard.low is not None
        cases.append([above(-argument + guard.low)])
        if guard.high is not None:
            cases.append([above(argument - guard.high)])
        for difference, relation in self.assumptions(statement):
            cases += facts.failures(difference, relation)
        difference = self.at(statement.left, argument) - self.at(statement.right, argument)
        return [*cases, [self.stated(difference, statement.relation)]]
