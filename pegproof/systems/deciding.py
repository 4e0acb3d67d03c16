"""The work of `solve`: a plain system goes to its own prover, and all that is left to induction."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from checker.verdict import Progress, Refusal
from grammar import parser, printer
from grammar.errors import Failure
from grammar.large.blocks import Text
from pegproof import files
from pegproof.errors import InvalidCertificateError, LimitError
from pegproof.systems import answers, large_solving
from pegproof.systems.certificate import ClaimOutcome, SystemCertificate
from pegproof.systems.file_certificate import FileCertificate
from pegproof.systems.large_certificate import Findings
from pegproof.systems.result import SolveResult
from prover.induction.certifying import Certified, certify
from prover.induction.links import translated
from prover.translation import remarks, route
from prover.translation.route import Route, Target

if TYPE_CHECKING:
    from prover.symbolic.solver import Solved

# A slack costs far more than the rest of a finding. A certificate's reader gives any one of them on demand.
MAX_SLACKS = 1000
# A system that starts this far from 0, and lacks a closed form, is tried again from 0.
LATE_START = 16
MOST_ANSWERED = 50  # functions
# A plain system with more equations than this gets no induction.
MOST_FOR_INDUCTION = 2000
# The share of the time that is left, after which the search for inductions gives up.
SEARCH_SHARE = 0.7


def decide(source: Text, deadline: float, progress: Progress) -> SolveResult:
    if (large := large_solving.solved(source, deadline, progress)) is not None:
        return _checked(large.certificate, large.notes + large.remarks, progress, large.findings)
    found = Route(parser.reading(source.content, source.file))
    return replace(_decided(found, deadline, progress), reading=found.reading.short_core_text())


def _decided(found: Route, deadline: float, progress: Progress) -> SolveResult:
    notes = (*remarks.remarks(found), *remarks.on_constants(found))
    if found.target is None:
        why = f"The file has no plain system, so it was left to induction: {found.reason}."
        return _by_induction(found, None, (why, *notes), deadline, progress)
    target, stated, said = solved(found.target, deadline, progress)
    if target.translated:
        own = tuple(note for note in said.notes if note not in said.on_claims.values())
        with suppress(LimitError):
            return _by_induction(found, (target, stated), (*own, *notes), deadline, progress)
        return _by_induction(found, None, notes, deadline, progress)
    result = _checked(stated, (*said.notes, *notes), progress)
    if not any(_shortfall(result)[1:]) or stated.size > MOST_FOR_INDUCTION:
        return result
    try:
        own = tuple(note for note in result.notes if note not in said.on_claims.values())
        further = _by_induction(found, (target, stated), own, deadline, progress)
    except (Failure, LimitError):
        return result
    if further.statements and _shortfall(further) < _shortfall(result):
        return further
    # The plain certificate says as much, and older releases read it. The search adds only why a claim is open.
    pairs = zip(result.claims, further.claims or result.claims, strict=True)
    return replace(
        result,
        claims=tuple(
            replace(a, text=a.text + b.reason, reason=b.reason) if a.verdict == "undecided" else a for a, b in pairs
        ),
    )


def _shortfall(result: SolveResult) -> tuple[bool, int, int]:
    """Whether no claim is refuted, how many are undecided, and how many counterexamples may not be the least."""
    rough = [claim for claim in result.claims if claim.counterexample and not claim.counterexample["least"]]
    return result.verdict != "refuted", sum(claim.verdict == "undecided" for claim in result.claims), len(rough)


def _by_induction(
    found: Route,
    plain: tuple[Target, SystemCertificate] | None,
    notes: tuple[str, ...],
    deadline: float,
    progress: Progress,
) -> SolveResult:
    """`plain` is the translation and its certificate, which is not yet checked."""
    target, solution = plain or (None, None)
    given_up = time.monotonic() + SEARCH_SHARE * (deadline - time.monotonic())
    try:
        linked = translated(found, target, solution.document, solution.stated) if target and solution else None
        certified = certify(found.program, linked, given_up, progress)
    except Refusal as error:
        reason = f"The checker cannot take this file, so nothing about it is proved: {error}."
        return SolveResult("undecided", notes=(reason, *notes), variable=found.variable)
    stated = FileCertificate(files.document_of(certified.body))
    result = _checked(stated, (*notes, *certified.notes), progress)
    if not result.statements:
        return result
    result = replace(result, claims=tuple(_with_reasons(found, result, certified)), answers=tuple(_answers(stated)))
    if target is None or not target.translated:
        return result
    return replace(result, translation=printer.system_text(target.system), legend=target.legend)


def _with_reasons(found: Route, result: SolveResult, certified: Certified) -> Iterator[ClaimOutcome]:
    for index, (claim, outcome) in enumerate(zip(found.program.claims, result.claims, strict=True)):
        reason = f". {certified.on_claims[index]}." if index in certified.on_claims else ""
        yield replace(outcome, claim=claim, text=outcome.text + reason, reason=reason)


def _answers(stated: FileCertificate) -> Iterator[str]:
    """Each function's closed forms, with their terms collected, and its first values where those leave them out."""
    links = {link.function: link for link in stated.whole.links}
    for name in stated.functions[:MOST_ANSWERED]:
        link, lines = links.get(name), list(stated.function_statements(name))
        if link is not None and name not in stated.solved:
            lines = answers.function_lines(name, dict(link.parts), link.offset, stated.translation) or lines
        yield from lines
        if link is None or not lines:
            start, forms = stated.start(name), stated.whole.closed_forms[name]
            count = max(form.guard.low or 0 for form in forms) - start if forms else answers.MOST_SHOWN
            values = list(map(answers.value_text, stated.first_values(name, min(count, answers.MOST_SHOWN))))
            relation = stated.whole.file.direction if name in stated.whole.file.loose else "="
            yield from [answers.table_line(name, stated.variable, start, values, relation)] if values else ()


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
    solutions = {name: stated.solution(name) for name in stated.solved}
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
