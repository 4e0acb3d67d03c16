"""Looks for the refutation of one goal: unfolds definitions, uses lemmas, splits into cases, and asks z3."""

from dataclasses import dataclass
from fractions import Fraction

from checker.induction.interface import Atom, Goal, Polynomial, Scope, Term, terms
from prover.induction import atoms, growth, sums
from prover.induction.branch import Branch, Split
from prover.induction.catalogue import Catalogue
from prover.induction.combinations import Combiner
from prover.induction.derivations import Known, Refutation, Step

MOST_FACTS = 150
MOST_EARLY = 3  # values below a lemma's guard that become cases of their own


@dataclass(frozen=True)
class Plan:
    """How a step is tried. `level` is the Combiner's, and `depth` says how often definitions are unfolded.

    The lemmas at the positions `using` are used wherever their calls appear, and `hints` at the given terms in n.
    Of the translation's functions, those that are `solved` stand for their closed forms, and those that are `split`
    are sums of pieces.
    """

    threshold: int
    period: int = 1
    depth: int = 1
    level: int = 2
    using: tuple[int, ...] = ()
    hints: tuple[tuple[int, Term], ...] = ()
    solved: frozenset[str] = frozenset()
    split: frozenset[str] = frozenset()


class Search:
    """`taken` has the branches of maxima in the case that could not be refuted."""

    def __init__(self, scope: Scope, plan: Plan, combiner: Combiner, catalogue: Catalogue) -> None:
        self.scope, self.plan, self.combiner = scope, plan, combiner
        self.taken: list[Polynomial] = []
        self._of_goal: frozenset[Atom] = frozenset()
        self._catalogue, self._lemmas = catalogue, catalogue.comparisons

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
        """A function that is split by residue is unfolded together with its pieces."""
        self._describe(branch)
        for call in branch.of_kind("call"):
            for known in self._unfolded(branch, call) if call.name in self.plan.split else ():
                for piece in sorted(known.fact.polynomial.atoms):
                    self._unfolded(branch, piece)
            self._unfolded(branch, call)

    def _unfolded(self, branch: Branch, call: Atom) -> list[Known]:
        position = self._catalogue.definitions.get(call.name)
        known = call.parts[0].number is not None or call.name in self.plan.solved
        if position is None or known or not branch.is_new("unfolded", call):
            return []
        return branch.learn("use", position, call.parts[0]) or []

    def _describe(self, branch: Branch) -> None:
        count = -1
        while count < len(branch.atoms):
            count = len(branch.atoms)
            atoms.describe(branch)
            atoms.extremes(branch)

    def _use_hypotheses(self, branch: Branch) -> None:
        """A statement that no call leads to is used at the n before, and an earlier one at n too."""
        for position in self._catalogue.untriggered:
            for back in range(max(self._lemmas[position].guard.period, 2) + 1):
                self._use(branch, position, self.scope.n - back)

    def _use_lemmas(self, branch: Branch) -> None:
        for first in True, False, False:
            self._describe(branch)
            for call in branch.of_kind("call"):
                if call.name in self.plan.solved and branch.is_new("solution", call):
                    branch.learn("solution", call)
                for position, slope, offset, single in self._catalogue.triggers.get(call.name, ()):
                    if (first or single) and len(branch.facts) < MOST_FACTS:
                        self._use(branch, position, (call.parts[0] - offset) * (1 / Fraction(slope)))
            self._describe(branch)
            atoms.connect(branch)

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
