"""Verifies a certificate about a system of recurrences, in the order of docs/proofs/system-certificates.md."""

from collections.abc import Iterable
from typing import Any

from checker.budget import Budget
from checker.system import wording
from checker.system.bounds import check_bounds
from checker.system.claims import check_claims
from checker.system.definition import check_defined
from checker.system.findings import check_finding, helps, optimal
from checker.system.format import Certificate
from checker.system.proof import Proof
from checker.system.reader import read_certificate
from checker.verdict import Progress, Verdict


def check_system(
    document: dict[str, Any], jobs: int = 1, progress: Progress = lambda *_: None, size: int = 0
) -> Verdict:
    """`size` is that of the file in bytes, which sets the limits on time and memory."""
    budget = Budget.for_file(size)
    certificate = read_certificate(document, budget)
    system, solutions = certificate.system, certificate.solutions
    proof = Proof(system, {name: solution.start for name, solution in solutions.items()}, solutions, budget)
    check_defined(system, proof.domains, budget)
    for done, function in enumerate(system.functions.values()):
        progress("checking functions", done, len(system.functions))
        check_bounds(proof, function)
    _check_findings(proof, certificate)
    check_claims(proof, certificate.outcomes)
    return verdict_of(certificate, document, budget)


def _check_findings(proof: Proof, certificate: Certificate) -> None:
    system = certificate.system
    for equation, title, rows in zip(system.equations, system.titles, certificate.optimal, strict=True):
        if rows is not None:
            check_finding(proof, rows, optimal(proof, equation), f"{title} is optimal")
    for name, rows in certificate.helps.items():
        if rows is not None:
            check_finding(proof, rows, helps(proof, system.functions[name]), f"the additional color helps {name}")


def verdict_of(certificate: Certificate, document: dict[str, Any], budget: Budget) -> Verdict:
    return stated_verdict(certificate.verdict(), wording.statements(certificate), document, budget)


def stated_verdict(outcome: str, statements: Iterable[str], document: dict[str, Any], budget: Budget) -> Verdict:
    """The verdict on an accepted certificate whose claims have this outcome. Each statement is paid for."""
    lines = []
    for line in statements:
        budget.spend(500 + 40 * len(line))
        budget.hold(100 + 8 * len(line))
        lines.append(line)
    if outcome == "proved":
        return Verdict("valid", tuple(lines))
    if outcome == "undecided":
        return Verdict("undecided", tuple(lines))
    example = next(row["counterexample"] for row in document["outcomes"] if row["verdict"] == "refuted")
    return Verdict("refuted", tuple(lines), {"counterexample": example})
