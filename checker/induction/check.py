"""Verifies the certificate of a file, in the order of docs/proofs/induction.md."""

from typing import Any

from checker.budget import Budget
from checker.induction import translation, wording
from checker.induction.claims import Theorems, check_claim
from checker.induction.lemmas import check_induction, require_possible
from checker.induction.reader import plain_document, read_certificate
from checker.induction.values import Values
from checker.system.check import check_system, stated_verdict
from checker.verdict import Invalid, Progress, TooLarge, Verdict


def check_file(document: dict[str, Any], progress: Progress = lambda *_: None, size: int = 0) -> Verdict:
    """`size` is that of the certificate in bytes, which sets the limits on time and memory."""
    try:
        return _check(document, progress, size)
    except RecursionError:
        raise TooLarge("its terms are nested too deeply, once they are put into each other") from None


def _check(document: dict[str, Any], progress: Progress, size: int) -> Verdict:
    budget = Budget.for_file(size)
    certificate = read_certificate(document, budget)
    if certificate.translation is not None:
        check_system(plain_document(document["translation"]), progress=progress, size=size)
    values = Values(certificate.file, certificate.translation, budget)
    require_possible(values, certificate.file.provisos)
    lemmas = translation.lemmas_of(certificate.translation, budget)
    for done, induction in enumerate(certificate.inductions):
        progress("checking lemmas", done, len(certificate.inductions))
        check_induction(values, certificate.translation, lemmas, induction)
    theorems, what = Theorems(values, lemmas), ""
    try:
        for link in certificate.links:
            assert certificate.translation is not None
            what = f"the link of {link.function}"
            theorems.require(translation.link_statement(link, certificate.translation))
        for number, (claim, outcome) in enumerate(
            zip(certificate.file.claims, certificate.outcomes, strict=True), 1
        ):
            what = f"claim {number}"
            check_claim(theorems, claim, outcome)
    except Invalid as error:
        raise Invalid(f"{what}: {error}") from None
    return stated_verdict(certificate.verdict(), wording.statements(certificate), document, budget)
