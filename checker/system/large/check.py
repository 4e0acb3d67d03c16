"""Verifies a certificate about a large system, in the order of docs/proofs/large-certificates.md."""

from typing import Any

from checker.budget import Budget
from checker.system.check import verdict_of
from checker.system.large.claims import check_claims
from checker.system.large.definition import check_defined
from checker.system.large.findings import check_findings
from checker.system.large.format import read_frame, read_large
from checker.system.large.profiles import make_profiles
from checker.system.large.window import check_window, closed_forms
from checker.verdict import Progress, Verdict


def check_large(document: dict[str, Any], progress: Progress, size: int) -> Verdict:
    """`size` is that of the file in bytes, which sets the limits on time and memory."""
    budget = Budget.for_file(size)
    progress("reading the certificate", 0, 0)
    frame = read_frame(document, budget)
    large = read_large(document, budget)
    progress("checking the definitions", 0, 0)
    domains = check_defined(frame, large, budget)
    window = check_window(frame, large, domains)
    profiles = make_profiles(closed_forms(frame), large, window, budget)
    findings = check_findings(frame, profiles, domains, budget, progress)
    check_claims(frame, findings, budget)
    return verdict_of(frame, document, budget)
