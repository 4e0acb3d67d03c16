"""The work of `solve`: the checker's verdict where the file has a plain system, and exact values for the rest."""

from __future__ import annotations

import time
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from checker.verdict import Progress
from grammar import parser, printer
from grammar.errors import Failure, NotPlain
from grammar.formula import rational_json
from grammar.large.blocks import Text
from grammar.program import Claim
from grammar.system import NeverHelps
from pegproof import files
from pegproof.errors import InvalidCertificateError, LimitError
from pegproof.systems import answers, large_solving
from pegproof.systems.certificate import ClaimOutcome, SystemCertificate
from pegproof.systems.large_certificate import Findings
from pegproof.systems.result import SolveResult
from pegproof.systems.unproved import Explorer, Search
from prover.symbolic import encoding
from prover.translation import remarks, route
from prover.translation.route import Route, Target

if TYPE_CHECKING:
    from prover.symbolic.solver import Solved

# A slack costs far more than the rest of a finding. A certificate's reader gives any one of them on demand.
MAX_SLACKS = 1000
# A system that starts this far from 0, and lacks a closed form, is tried again from 0.
LATE_START = 16
MOST_TABULATED = 50
_OPEN = " Within its limits, the checker can settle it neither from a closed form nor from bounds."


def decide(source: Text, deadline: float, progress: Progress) -> SolveResult:
    if (large := large_solving.solved(source, deadline, progress)) is not None:
        return _checked(large.certificate, large.notes + large.remarks, progress, large.findings)
    found = Route(parser.reading(source.content, source.file))
    return replace(_decided(found, deadline, progress), reading=found.reading.short_core_text())


def _decided(found: Route, deadline: float, progress: Progress) -> SolveResult:
    claims, reason = _Claims(found, deadline), found.reason
    notes = remarks.remarks(found) + remarks.on_constants(found)
    if found.target is not None:
        target, stated, said = solved(found.target, deadline, progress)
        try:
            result = _checked(stated, (*said.notes, *notes), progress)
        except LimitError as error:
            if found.is_plain:
                raise
            reason = str(error)
        else:
            if result.statements and target.translated:
                text, lines = printer.system_text(target.system), _answers(found, target, stated)
                result = replace(result, translation=text, legend=target.legend, answers=lines)
            return claims.decided(result, target, said.on_claims) if result.statements else result
    progress("values", 0, 0)
    names = list(found.functions)[:MOST_TABULATED]
    tables = tuple(map(claims.explorer.table_line, names))
    why = f"The checker cannot take this file, so nothing about it is proved: {reason}."
    notes = [why, *(note for name in names for note in claims.explorer.sympy_note(name)), *notes]
    return claims.decided(
        SolveResult("undecided", notes=tuple(notes), variable=found.variable, answers=tables), None, {}
    )


def _answers(found: Route, target: Target, stated: SystemCertificate) -> tuple[str, ...]:
    """The file's functions, where the checked system has more, or claims will stand beside them."""
    lines = []
    for name, own in found.functions.items():
        if len(own) > 1 or target.offset:
            parts = {constant: target.names[part] for constant, part in own.items()}
            lines += answers.function_lines(name, parts, target.offset, stated)
        elif target.legend or target.claims:
            lines += stated.function_statements(name)
    return tuple(lines)


def solved(target: Target, deadline: float, progress: Progress) -> tuple[Target, SystemCertificate, Solved]:
    """The system that was solved, its certificate, which is not yet checked, and what the prover gave."""
    from prover.solver import solve_system

    def attempt(tried: Target) -> tuple[Target, SystemCertificate, Solved]:
        found = solve_system(tried.system, deadline - time.monotonic(), progress, tried.plan)
        return tried, SystemCertificate(files.document_of(found.body)), found

    def lacking(certificate: SystemCertificate) -> tuple[int, int]:
        rows, outcomes = certificate.document["solutions"], certificate.document["outcomes"]
        open_forms = sum(row["lower"] is None or row["lower"] != row["upper"] for row in rows)
        return sum(outcome["verdict"] == "undecided" for outcome in outcomes), open_forms

    began = time.monotonic()
    best = attempt(target)
    in_time = deadline - time.monotonic() > 2 * (time.monotonic() - began)
    if in_time and any(lacking(best[1])) and abs(min(target.plan.starts.values())) >= LATE_START:
        with suppress(Failure):
            best = min(best, attempt(route.moved(target)), key=lambda found: lacking(found[1]))
    return best


def _checked(
    stated: SystemCertificate, notes: tuple[str, ...], progress: Progress, large: Findings | None = None
) -> SolveResult:
    findings = large or tuple(stated.finding(i, with_slack=stated.size <= MAX_SLACKS) for i in range(stated.size))
    solutions = {name: stated.solution(name) for name in stated.functions}
    progress("checking", 0, 0)
    data = large.data if large else files.encode(stated.document)
    try:
        verdict = files.check_new(data, progress=progress)
    except InvalidCertificateError as error:
        # A fault of the prover or of its tools says nothing about the claims, and must not pass for a refutation.
        return SolveResult("undecided", notes=(f"The checker refused {error}.",))
    return SolveResult(
        "proved" if verdict.verdict == "valid" else verdict.verdict,
        verdict.statements,
        stated.formulas,
        solutions,
        tuple(replace(outcome, checked=True) for outcome in stated.claims),
        verdict.details.get("counterexample"),
        findings,
        notes,
        stated.frame.variable,
        _checked_bytes=data,
    )


class _Claims:
    """Decides each claim of the file, from the checked claims that stand for it, or else from exact values."""

    def __init__(self, found: Route, deadline: float) -> None:
        self.route, self.deadline = found, deadline

    @cached_property
    def explorer(self) -> Explorer:
        return Explorer(self.route, self.deadline)

    def decided(self, result: SolveResult, target: Target | None, on_claims: dict[int, str]) -> SolveResult:
        """`on_claims` are those of the notes that are about a claim of the target, by its index."""
        outcomes = list(result.claims)
        claims: list[ClaimOutcome]
        if target is not None and not target.translated:
            claims = [self._looked_further(index, outcome) for index, outcome in enumerate(outcomes)]
        else:
            members = defaultdict(list)
            for index, (written, _) in enumerate(self.route.parts.claims):
                members[written].append(index)
            claims = [self._decision(written, own, outcomes, target) for written, own in members.items()]
        verdicts = {claim.verdict for claim in claims}
        # Whatever the claims say, nothing is proved unless the checker said so.
        verdict: Literal["proved", "refuted", "undecided"] = result.verdict
        if verdicts - {"proved"}:
            verdict = "refuted" if "refuted" in verdicts else "undecided"
        example = next((claim.counterexample for claim in claims if claim.counterexample), None)
        # The prover's word on a claim is outdated by a decision, and in a translation has another's number.
        stale = {
            note for index, note in on_claims.items() if result.translation or not claims[index].in_certificate
        }
        notes = tuple(note for note in result.notes if note not in stale)
        return replace(result, verdict=verdict, claims=tuple(claims), counterexample=example, notes=notes)

    def _looked_further(self, index: int, outcome: ClaimOutcome) -> ClaimOutcome:
        example = outcome.counterexample
        if outcome.verdict != "proved" and not (example and example["least"]):
            with suppress(Failure):  # a plain system may be too large for the evaluator
                found = self._searched(index, [index], _OPEN)
                return found if found.counterexample or not example else outcome
        return outcome

    def _decision(
        self, written: int, own: list[int], outcomes: list[ClaimOutcome], target: Target | None
    ) -> ClaimOutcome:
        claim = self.route.program.claims[written]
        if target is None:
            if isinstance(claim, NeverHelps):
                return self._outcome(written, "undecided", "additional never helps")
            return self._searched(written, own, "")
        reason = next((why for index in own if isinstance(why := target.claims[index], str)), "")
        pairs = [(i, outcomes[at]) for i in own if not isinstance(places := target.claims[i], str) for at in places]
        if isinstance(claim, NeverHelps):
            outcome, text = pairs[0][1], "additional never helps"
            example = outcome.counterexample and outcome.counterexample | {
                "n": outcome.counterexample["n"] + target.offset
            }
            sentence = None if example is None else f"A counterexample is {self.route.variable} = {example['n']}"
            return self._outcome(written, outcome.verdict, text, sentence, example, checked=True)
        verdicts = {outcome.verdict for _, outcome in pairs}
        if "refuted" in verdicts:
            examples = [(outcome.counterexample, i) for i, outcome in pairs if outcome.counterexample]
            example, index = min(examples, key=lambda pair: pair[0]["n"])
            least = not reason and "undecided" not in verdicts and all(found["least"] for found, _ in examples)
            example = example | {"n": (example["n"] + target.offset) // target.strides[index], "least": least}
            if not least and (found := self._searched(written, own, "")).counterexample:
                return (
                    found
                    if found.counterexample["n"] < example["n"]
                    else self._refuted(written, index, example | {"least": True}, True)
                )
            return self._refuted(written, index, example, True)
        if verdicts == {"proved"} and not reason:
            return self._outcome(written, "proved", self._text(written, own[0]), checked=True)
        return self._searched(written, own, f" The checker cannot take it: {reason}." if reason else _OPEN)

    def _part(self, index: int) -> Claim:
        claim = self.route.parts.program.claims[index]
        if isinstance(claim, NeverHelps):
            raise NotPlain("it is not a comparison")
        return claim

    def _text(self, written: int, index: int) -> str:
        claim, part, n = self.route.program.claims[written], self._part(index), self.route.variable
        assert isinstance(claim, Claim)
        guard = replace(claim.guard, low=self.explorer.first(part)).text(n)
        return claim.text(n) + (guard if claim.has_variable else "")

    def _searched(self, written: int, own: list[int], reason: str) -> ClaimOutcome:
        searches: list[tuple[Search, int]] = [(self.explorer.search(self._part(index)), index) for index in own]
        reached, n = min(search.last for search, _ in searches), self.route.variable
        for search, index in sorted(searches, key=lambda pair: pair[0].last):
            if search.sides is not None:
                left, right = (rational_json(side) if encoding.writable(side) else None for side in search.sides)
                example = {
                    "n": search.last,
                    "least": search.last == reached,
                    "function": None,
                    "left": left,
                    "right": right,
                }
                return self._refuted(written, index, example, False)
        search = min(searches, key=lambda pair: pair[0].last)[0]
        if search.limit is None:
            found = f"Exact evaluation confirms it{f' at each of these {n}' * self._part(own[0]).has_variable}"
        else:
            found = f"It has no counterexample up to {n} = {reached}, where {search.limit}"
        return self._outcome(written, "undecided", self._text(written, own[0]), f"{found}.{reason}")

    def _refuted(self, written: int, index: int, example: dict[str, Any], checked: bool) -> ClaimOutcome:
        constant, n = self.route.parts.claims[index][1], self.route.variable
        several = sum(other == written for other, _ in self.route.parts.claims) > 1
        whose = f"the factor of {constant} on " if constant else "the constant term on " * several
        sides = [
            f"{whose}the {side} side is {example[side]}" for side in ("left", "right") if example[side] is not None
        ]
        where = f", where {' and '.join(sides)}" if sides else ""
        found = f"{'The least' if example['least'] else 'A'} counterexample is {n} = {example['n']}{where}"
        if not self._part(index).has_variable:
            found = " and ".join(sides).capitalize() or "Its sides say otherwise"
        source = "" if checked else ". That is from exact evaluation, and is in no certificate"
        return self._outcome(written, "refuted", self._text(written, index), found + source, example, checked)

    def _outcome(
        self,
        written: int,
        verdict: str,
        statement: str,
        finding: str | None = None,
        example: dict[str, Any] | None = None,
        checked: bool = False,
    ) -> ClaimOutcome:
        text = f"Claim {verdict}: {statement}" + ("" if finding is None else f". {finding}")
        claim, refutation = self.route.program.claims[written], finding if example else None
        return ClaimOutcome(claim, verdict, text, example, statement, refutation, checked, in_certificate=False)
