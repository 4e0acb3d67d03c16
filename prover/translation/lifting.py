"""Gives a function of its own to each part of an expression that a plain system can state only as a function."""

from dataclasses import replace

from grammar import terms
from grammar.errors import NotPlain
from grammar.guards import EVERYWHERE, Guard
from grammar.program import Rule
from grammar.source import Line
from grammar.terms import ONE, ZERO, N, Term
from prover.exact.fresh_names import FreshNames
from prover.exact.values import Values


class Lifter:
    """`rules` define the new functions, and `meanings` has the term that each of them stands for."""

    def __init__(self, values: Values, names: FreshNames, line: Line) -> None:
        self.values, self.names, self.line = values, names, line
        self.rules: list[Rule] = []
        self.meanings: dict[Term, str] = {}

    def alternatives(self, term: Term) -> list[Term]:
        """The terms whose minimum is this right side."""
        return [self.lifted(branch) for branch in terms.alternatives(term)]

    def lifted(self, term: Term, rising: bool = True) -> Term:
        """`rising` says that the whole is made of this term by sums, maxima and positive factors alone."""
        if term.kind == "call":
            return self._fixed(term) if term.parts[0].kind == "number" else term
        if term.kind == "abs":
            return self.lifted(terms.make("max", term.parts[0], terms.scale(term.parts[0], -1)), rising)
        if term.kind == "min" or term.kind == "sum over" or (term.kind == "max" and not rising):
            return terms.call(self._function(term))
        if term.kind == "multiply":
            rising = rising and len(term.parts) == 2 and term.parts[0].value > 0
        elif term.kind not in ("add", "max"):
            rising = False
        return term if term.kind in terms.RANGES else terms.with_parts(term, lambda part: self.lifted(part, rising))

    def _fixed(self, called: Term) -> Term:
        """A base value stands for its number. Any other value is for the checker to find."""
        n, value = called.parts[0].value, self.values.term(called, 0)
        if value is None or not any(
            r.is_base and int(n) in r.guard for r in self.values.program.rules_of[called.name]
        ):
            raise NotPlain(f"it calls {called.name}({n}), a fixed value that is not a base value")
        return terms.number(value)

    def _function(self, term: Term) -> str:
        if term not in self.meanings:
            cases = self._partial_sums(term) if term.kind == "sum over" else None
            name = self.meanings[term] = self.names.new(
                "total" if cases else "least" if term.kind == "min" else "most"
            )
            if cases:
                first, step = cases
                self.rules.append(Rule(name, ZERO, Guard(None, first - 1), self.line, 1))
                right = terms.add(terms.call(name, terms.add(N, terms.number(-1))), self.lifted(step))
                self.rules.append(Rule(name, right, Guard(first), self.line, 1))
            else:
                self.rules += [Rule(name, right, EVERYWHERE, self.line, 1) for right in self.alternatives(term)]
        return self.meanings[term]

    def _partial_sums(self, term: Term) -> tuple[int, Term]:
        """The first n where the sum has a term, and the term that it gains at n."""
        (low, high, body), index = term.parts, Term("index", name=term.name)
        if terms.holds(body, N):
            # Counted from its other end, the sum of f(n-k) is one of f(k).
            body = terms.replaced(body, index, terms.subtract(N, index))
            low, high = terms.subtract(N, high), terms.subtract(N, low)
        lowest, highest = terms.line_of(low) or (1, 0), terms.line_of(high) or (0, 0)
        whole = lowest[1].denominator == highest[1].denominator == 1
        if terms.holds(body, N) or (lowest[0], highest[0]) != (0, 1) or not whole:
            raise NotPlain("it has a sum over a range that is not simply a sum of all earlier terms")
        return int(lowest[1] - highest[1]), terms.replaced(body, index, terms.tidy(high))

    def rules_for(self, rule: Rule) -> list[Rule]:
        rights = self.alternatives(rule.right)
        labels = [rule.label and f"{rule.label}.{i}" for i in range(1, len(rights) + 1)]
        return [
            replace(rule, rest=right, factor=ONE, label=label if len(rights) > 1 else rule.label)
            for right, label in zip(rights, labels, strict=True)
        ]
