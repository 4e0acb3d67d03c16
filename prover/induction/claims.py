"""Decides the claims of a file in their order. What is proved serves as a lemma for the others."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from checker.induction.interface import ASYMPTOTIC, Comparison, Outcome, claims, terms
from checker.system.interface import Counterexample
from checker.verdict import Invalid, Refusal
from grammar.polynomial import Rational
from prover.induction import counterexamples, definitions, plans, remarks, strengthening
from prover.induction.links import Linker
from prover.induction.workbench import Failure, Workbench

# How many n are searched for a counterexample, and with how many steps: at first, in between, and at last.
GLANCE, LOOK, SEARCH = (100, 10_000_000), (1000, 15_000_000), (20_000, 400_000_000)
THOROUGH_STEPS = 500_000_000  # for each of the later ways to prove one claim
LEMMA_HINT = "A stronger claim, written before this one, may serve as a lemma"


class Decider:
    """`notes` say why a claim is undecided, by its index. `wanted` are the lemmas that the outcomes need."""

    def __init__(self, bench: Workbench, linker: Linker | None) -> None:
        self.bench, self.linker = bench, linker
        self.stated = [
            claim and claim.between(claims.beginning(bench.values, claim), claim.guard.high)
            for claim in bench.file.claims
        ]
        self.outcomes = [Outcome("undecided", claim and claim.guard.low) for claim in self.stated]
        self.notes: dict[int, str] = {}
        self.wanted: set[int] = set()
        self.undefined: dict[str, Failure] = {}
        self._reached: dict[int, int] = {}
        self._failures: dict[int, Failure | None] = {}
        self._signed: set[str] = set()

    def invariants(self) -> list[Comparison]:
        """The comparisons that are still open, as lemmas would state them."""
        return [
            lemma
            for _, claim in self._open()
            if claim.relation not in ASYMPTOTIC and (lemma := self._as_lemma(claim))
        ]

    def _open(self) -> Iterator[tuple[int, Comparison]]:
        for index, claim in enumerate(self.stated):
            if claim is not None and self.outcomes[index].verdict == "undecided":
                yield index, claim

    def _as_lemma(self, claim: Comparison) -> Comparison | None:
        """From where on all of its parts have a value."""
        return self.bench.holding(claim, claim.guard.low or 0)

    def glance(self) -> None:
        for index, claim in self._open():
            self._search(index, claim, *GLANCE)

    def quickly(self) -> None:
        for index, claim in enumerate(self.stated):
            if claim is None:
                self._never_helps(index)
        for index, claim in self._open():
            if claim.relation not in ASYMPTOTIC:
                self._from_translation(index, claim)
                self._try(index, self._at_once)
        self._together()

    def thoroughly(self) -> None:
        for index, claim in self._open():
            with self.bench.allowing(THOROUGH_STEPS), suppress(Refusal):
                if claim.relation in ASYMPTOTIC:
                    self._asymptotic(index, claim)
                else:
                    self._try(index, self._with_signs)
            for way, reach in (self._by_stronger, LOOK), (self._usually, LOOK), (self._at_length, SEARCH):
                self._search(index, claim, *reach)
                with self.bench.allowing(THOROUGH_STEPS), suppress(Refusal):
                    self._try(index, way)
        self._together()
        for index, claim in self._open():
            self.notes.setdefault(index, self._note(index, claim))

    def _search(self, index: int, claim: Comparison, most: int, steps: int) -> None:
        if claim.relation in ASYMPTOTIC or self.outcomes[index].verdict != "undecided":
            return
        try:
            found = counterexamples.search(self.bench, claim, most, steps)
        except Invalid as error:
            self.notes[index] = f"Its evaluation fails: {error}"
            return
        self._reached[index] = max(found.last, self._reached.get(index, found.last))
        if found.refuted is not None:
            self.outcomes[index] = found.refuted
        elif found.complete and self._may_follow(index, claim):
            self.outcomes[index] = Outcome("proved", claim.guard.low)

    def _may_follow(self, index: int, statement: Comparison) -> bool:
        try:
            claims.require_one_sided(self.bench.file, statement)
        except Invalid as error:
            self.notes[index] = f"It cannot be proved for every function that obeys the rules: {error}"
            return False
        return True

    def _try(self, index: int, prove: Callable[[Comparison], bool]) -> None:
        claim = self.stated[index]
        if claim is None or claim.relation in ASYMPTOTIC or self.outcomes[index].verdict != "undecided":
            return
        if not self._may_follow(index, claim) or self.undefined.keys() & terms.called(claim.left, claim.right):
            return
        if self.bench.position(claim) is None and (lemma := self._as_lemma(claim)) and not prove(lemma):
            self._failures.setdefault(index, self.bench.failure)
        self._accept(index, [claim], Outcome("proved", claim.guard.low))

    def _accept(self, index: int, required: list[Comparison], outcome: Outcome) -> bool:
        """Takes the outcome if lemmas state what it requires, and the checker's test of it passes."""
        positions = [self.bench.position(statement) for statement in required]
        if None in positions:
            return False
        try:
            with self.bench.allowing(SEARCH[1]):
                claims.check_claim(
                    claims.Theorems(self.bench.values, self.bench.lemmas), self.bench.file.claims[index], outcome
                )
        except Refusal as error:
            self.notes[index] = f"It is proved only from some later {self.bench.file.variable} on: {error}"
            return False
        self.outcomes[index] = outcome
        self.wanted.update(position for position in positions if position is not None)
        return True

    # Ways to prove a comparison

    def _at_once(self, lemma: Comparison) -> bool:
        if lemma.relation == "==":
            return self._usually(lemma)
        return self._briefly(lemma, 0) or self._directly(lemma)

    def _directly(self, lemma: Comparison) -> bool:
        using, failure = definitions.helpers(self.bench), self.bench.failure
        proved = bool(using) and plans.prove(self.bench, [lemma], plans.direct(self.bench, lemma, using))
        self.bench.failure = failure
        return proved

    def _usually(self, lemma: Comparison) -> bool:
        using = definitions.helpers(self.bench)
        return plans.prove(self.bench, [lemma], plans.usual(self.bench, [lemma], using)) or self._directly(lemma)

    def _with_signs(self, lemma: Comparison) -> bool:
        self._prove_signs(lemma)
        return self._briefly(lemma)

    def _at_length(self, lemma: Comparison) -> bool:
        return plans.prove(
            self.bench, [lemma], plans.thorough(self.bench, [lemma], definitions.helpers(self.bench))
        )

    def _by_stronger(self, lemma: Comparison) -> bool:
        bench = self.bench
        for stronger in dict.fromkeys(strengthening.stronger(bench, lemma)):
            if bench.exhausted:
                break
            if self._briefly(stronger) and self._directly(lemma):
                return True
        return False

    def _briefly(self, lemma: Comparison, later: int = plans.LATER[0]) -> bool:
        using = definitions.helpers(self.bench)
        return plans.prove(self.bench, [lemma], islice(plans.quick(self.bench, [lemma], using, later), 1))

    def _prove_signs(self, claim: Comparison) -> None:
        """That the functions keep their sign, where the first values suggest it."""
        bench = self.bench
        names = [
            f
            for f in reversed(bench.reached(claim.left, claim.right))
            if f not in self._signed and bench.is_defined(f)
        ]
        self._signed.update(names)
        guessed = [
            guess for name in names for guess in definitions.signs(bench, name) if bench.position(guess) is None
        ]
        left = [guess for guess in guessed if not self._briefly(guess, 0)]
        definitions.together(bench, [], left, definitions.helpers(bench))

    def _together(self) -> None:
        open_claims = [c for c in self.invariants() if not self.undefined.keys() & terms.called(c.left, c.right)]
        with self.bench.allowing(THOROUGH_STEPS), suppress(Refusal):
            for order in open_claims, open_claims[::-1]:
                if definitions.together(self.bench, [], order, definitions.helpers(self.bench)):
                    for index, _ in self._open():
                        self._try(index, self._usually)
                    return

    # Claims of other kinds

    def _from_translation(self, index: int, claim: Comparison) -> None:
        if self.linker is None:
            return
        linker = self.linker
        proved, example = linker.outcome(index)
        if proved:
            self._try(index, lambda lemma: linker.carry(index, lemma))
        elif example is not None:
            self._search(index, claim, *(SEARCH if example.n < (claim.guard.low or 0) + SEARCH[0] else GLANCE))
            if self.outcomes[index].verdict == "undecided":
                self._refute_far(linker, index, claim, example)

    def _refute_far(self, linker: Linker, index: int, claim: Comparison, example: Counterexample) -> None:
        """Where evaluation does not reach, the failure and all that is said of it are lemmas."""
        fails, *sides = claim.at_counterexample(example)
        if not claim.guard.has(example.n) or not linker.carry(index, fails):
            return
        if not all(linker.carry(index, side) for side in sides):
            example, sides = example._replace(left=None, right=None), []
        before = self._as_lemma(claim.between(claim.guard.low, example.n - 1)) if example.least else None
        least = [before] if before is not None and linker.carry(index, before) else []
        outcome = Outcome("refuted", claim.guard.low, example._replace(least=bool(least)))
        self._accept(index, [fails, *sides, *least], outcome)

    def _never_helps(self, index: int) -> None:
        bench = self.bench
        if bench.file.loose:
            self.notes[index] = "It is only about functions that equations define"
            return
        for reach in GLANCE, SEARCH:
            if (refuted := counterexamples.help_of_additional_color(bench, *reach)) is not None:
                self.outcomes[index] = refuted
                return
            with suppress(Refusal):
                required = [
                    s for function in claims.asking(bench.file) for s in claims.without_help(bench.values, function)
                ]
                shown = reach == GLANCE and all(self._without_help(index, statement) for statement in required)
                if shown and self._accept(index, required, Outcome("proved", None)):
                    return
        self.notes.setdefault(index, "No induction was found, and no counterexample")

    def _without_help(self, index: int, statement: Comparison) -> bool:
        lemma, linker = self._as_lemma(statement), self.linker
        return lemma is not None and (
            bool(linker and linker.links and linker.carry(index, lemma)) or self._usually(lemma)
        )

    def _asymptotic(self, index: int, claim: Comparison) -> None:
        bench = self.bench
        if not self._may_follow(index, claims.inequalities(bench.file, claim, 1)[0]):
            return
        self._prove_signs(claim)
        for later in plans.LATER[:2]:
            for options in strengthening.bounds(bench, claim, 1 if claim.relation == "O" else -1):
                if bench.exhausted:
                    return
                if not self._briefly(options[-1][1], later):
                    self._failures.setdefault(index, bench.failure)
                    continue
                factor, bound = next((pair for pair in options[:-1] if self._briefly(pair[1], later)), options[-1])
                if self._with_factor(index, claim.between(bound.guard.low, None), factor):
                    return

    def _with_factor(self, index: int, claim: Comparison, factor: Rational) -> bool:
        required = []
        for statement in claims.inequalities(self.bench.file, claim, factor):
            lemma = self._as_lemma(statement)
            if lemma is None or (self.bench.position(lemma) is None and not self._follows(lemma)):
                return False
            required.append(lemma)
        first = max(lemma.guard.low or 0 for lemma in required)
        return self._accept(index, required, Outcome("proved", first, factor=factor))

    def _follows(self, lemma: Comparison) -> bool:
        return self._directly(lemma) or self._usually(lemma)

    def _note(self, index: int, claim: Comparison) -> str:
        n, lacking = self.bench.file.variable, sorted(self.undefined.keys() & terms.called(claim.left, claim.right))
        failure = self.undefined[lacking[0]] if lacking else self._failures.get(index)
        found = [f"It has no counterexample up to {n} = {self._reached[index]}"] if index in self._reached else []
        found += ["No constant was found for it"] * (claim.relation in ASYMPTOTIC)
        found += [] if failure is None else [remarks.failure_text(self.bench, failure)]
        return ". ".join([*found, LEMMA_HINT])
