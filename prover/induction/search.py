"""Looks for the refutation of one goal: unfolds definitions, uses lemmas, splits into cases, and asks z3."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from checker.induction.interface import TRANSLATED, Atom, Comparison, Goal, Polynomial, Scope, Term, terms
from grammar.polynomial import Rational
from prover.induction import atoms, growth, sums
from prover.induction.branch import Branch, Split
from prover.induction.combinations import Combiner
from prover.induction.derivations import Known, Refutation, Step

MOST_FACTS = 150
MOST_EARLY = 3  # values below a lemma's guard that become cases of their own


@dataclass(frozen=True)
class Plan:
    """How a step is tried. `level` is the Combiner's, and `depth` says how often definitions are unfolded.

    The lemmas at the positions `using` are used wherever their calls appear, and `hints` at the given terms in n.
    With `solutions`, a function of the translation stands for its closed form.
    """

    threshold: int
    period: int = 1
    depth: int = 1
    level: int = 2
    using: tuple[int, ...] = ()
    hints: tuple[tuple[int, Term], ...] = ()
    solutions: bool = False


class Search:
    """`taken` has the branches of maxima in the case that could not be refuted."""

    def __init__(self, scope: Scope, plan: Plan, combiner: Combiner) -> None:
        self.scope, self.plan, self.combiner = scope, plan, combiner
        self.taken: list[Polynomial] = []
        self._of_goal: frozenset[Atom] = frozenset()
        self._lemmas = {
            position: statement
            for position in (*plan.using, *range(scope.together, len(scope.lemmas)))
            if isinstance(statement := scope.lemmas[position].statement, Comparison)
        }

    def refute(self, goal: Goal) -> tuple[list[Known], Refutation | None]:
        given = [Known(fact) for fact in goal.facts]
        branch = Branch(self.scope, self.combiner).with_case(given)
        self._of_goal, self.taken = frozenset(branch.atoms), []
        for position, argument in self.plan.hints:
            branch.learn("use", position, self.scope.at(argument, self.scope.n))
        if branch.of_kind("sum over", "product over"):
            self._use_hypotheses(branch)
            atoms.connect(branch)
        for depth in range(self.plan.depth if goal.term is None else 0):
            if depth:
                atoms.open_sums(branch)
            self._unfold(branch)
        self._use_hypotheses(branch)
        self._use_lemmas(branch)
        sums.bound(branch, list(self._lemmas.values()), self._refute_inner)
        return given, self._solve(branch)

    def _refute_inner(self, branch: Branch) -> Refutation | None:
        self._use_lemmas(branch)
        return self._solve(branch)

    def _unfold(self, branch: Branch) -> None:
        self._describe(branch)
        for call in branch.of_kind("call"):
            known = call.parts[0].number is not None or (self.plan.solutions and call.name.startswith(TRANSLATED))
            if not known and call.name in self._definitions and branch.is_new("unfolded", call):
                branch.learn("use", self._definitions[call.name], call.parts[0])

    @cached_property
    def _definitions(self) -> dict[str, int]:
        found = enumerate(lemma.statement for lemma in self.scope.lemmas)
        return {statement.function: i for i, statement in found if not isinstance(statement, Comparison)}

    def _describe(self, branch: Branch) -> None:
        count = -1
        while count < len(branch.atoms):
            count = len(branch.atoms)
            atoms.describe(branch)
            atoms.extremes(branch)

    def _use_hypotheses(self, branch: Branch) -> None:
        """A statement that no call leads to is used at the n before, and an earlier one at n too."""
        for position, lemma in self._lemmas.items():
            own, ranged = (
                position >= self.scope.together,
                any(t.kind in terms.RANGES for t in terms.walk(*lemma[:3:2])),
            )
            if (ranged and own) or not self._patterns(lemma):
                for back in range(max(lemma.guard.period, 2) + 1):
                    self._use(branch, position, self.scope.n - back)

    def _use_lemmas(self, branch: Branch) -> None:
        for first in True, False, False:
            self._describe(branch)
            for call in branch.of_kind("call"):
                if self.plan.solutions and call.name.startswith(TRANSLATED) and branch.is_new("solution", call):
                    branch.learn("solution", call)
                for position, slope, offset, single in self._triggers.get(call.name, ()):
                    if (first or single) and len(branch.facts) < MOST_FACTS:
                        self._use(branch, position, (call.parts[0] - offset) * (1 / Fraction(slope)))
            self._describe(branch)
            atoms.connect(branch)

    @cached_property
    def _triggers(self) -> dict[str, list[tuple[int, Rational, Rational, bool]]]:
        """By function: each lemma that calls it, the argument's line, and whether that is its one call of it."""
        found = defaultdict(list)
        for position, lemma in self._lemmas.items():
            patterns = self._patterns(lemma)
            for name, slope, offset in patterns:
                found[name].append((position, slope, offset, sum(other[0] == name for other in patterns) == 1))
        return found

    def _patterns(self, lemma: Comparison) -> list[tuple[str, Rational, Rational]]:
        """An equation for one call is used only for that call."""
        sides = [lemma.left] if lemma.relation == "==" and lemma.left.kind == "call" else [lemma.left, lemma.right]
        lines = [(call.name, self.scope.values.line_of(call.parts[0])) for call in _outer_calls(*sides)]
        return list(dict.fromkeys((name, *line) for name, line in lines if line and line[0]))

    def _use(self, branch: Branch, position: int, argument: Polynomial) -> None:
        guard = self._lemmas[position].guard
        offset = argument.terms.get((), 0)
        if (
            not argument.whole
            or offset % guard.period not in guard.residues
            or not branch.is_new(position, argument)
        ):
            return
        if branch.learn("use", position, argument) is None and any(a.kind == "variable" for a in argument.atoms):
            # The index of a range may reach below the guard, where the values are known.
            assert guard.low is not None
            start = min(
                map(self.scope.values.start, terms.called(*self._lemmas[position][:3:2])), default=guard.low
            )
            if 0 < guard.low - start <= MOST_EARLY and guard.period == 1:
                branch.splits += [Split("decide", (argument - n, ">=")) for n in range(start + 1, guard.low)]
                branch.splits.append(Split("use", (position, argument)))

    def _solve(self, branch: Branch) -> Refutation | None:
        self._settle(branch)
        if found := branch.combination(min(1, self.plan.level)):
            return found
        if not branch.splits and branch.is_new("compared"):
            before = dict(branch.facts)
            growth.compare(branch, self._of_goal)
            if branch.facts != before or branch.splits or branch.closed:
                return self._solve(branch)
        split = (
            branch.splits.pop(0)
            if branch.splits
            else next((s for s in atoms.maxima(branch) if branch.is_new(s)), None)
        )
        if split is not None:
            return self._by_cases(branch, split)
        growth.squares(branch)
        return next(filter(None, map(branch.combination, range(2, self.plan.level + 1))), branch.closed)

    def _settle(self, branch: Branch) -> None:
        """Solving an equation may give a call an argument that is a number."""
        self._describe(branch)
        branch.eliminate()
        while any([atoms.evaluate(branch, call) for call in branch.in_facts("call")]):  # noqa: C419
            branch.eliminate()

    def _by_cases(self, branch: Branch, split: Split) -> Refutation | None:
        step = Step.taken(self.scope, split.rule, *split.arguments)
        for number, case in enumerate(step.cases):
            inner = branch.with_case(case)
            if split.rule in ("binomial", "peel"):
                self._use_lemmas(inner)
            proof = self._solve(inner)
            if proof is None and split.rule == "largest":
                self.taken.insert(0, split.arguments[0].parts[number])
            if proof is None or step not in proof.needs:
                return proof
            step.add_proof(proof)
        return Refutation(step)


def _outer_calls(*sides: Term) -> Iterator[Term]:
    for term in sides:
        if term.kind == "call":
            yield term
        elif term.kind not in terms.RANGES:
            yield from _outer_calls(*term.parts)
