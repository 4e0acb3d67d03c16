"""All that the prover and the commands may use of the checker of files. No verdict depends on this file."""

from typing import Any

from checker.budget import Budget
from checker.induction import claims, facts, format, lemmas, polynomials, proofs, terms, translation, wording
from checker.induction.algebra import Algebra, index
from checker.induction.enclosures import PRECISIONS, enclosure
from checker.induction.facts import Fact
from checker.induction.format import (
    ASYMPTOTIC,
    TRANSLATED,
    Certificate,
    Comparison,
    Definition,
    File,
    Guard,
    Lemma,
    Link,
    Outcome,
    Rule,
)
from checker.induction.goals import Goal, goals
from checker.induction.inferences import RULES
from checker.induction.polynomials import ONE, Atom, Monomial, Polynomial, T
from checker.induction.reader import TRANSLATION_FIELDS, Reader
from checker.induction.reader import read_certificate as _read_certificate
from checker.induction.scope import Scope
from checker.induction.terms import Term
from checker.induction.values import Unsettled, Value, Values

__all__ = [
    "ASYMPTOTIC",
    "ONE",
    "PRECISIONS",
    "RULES",
    "TRANSLATED",
    "TRANSLATION_FIELDS",
    "Algebra",
    "Atom",
    "Budget",
    "Certificate",
    "Comparison",
    "Definition",
    "Fact",
    "File",
    "Goal",
    "Guard",
    "Lemma",
    "Link",
    "Monomial",
    "Outcome",
    "Polynomial",
    "Reader",
    "Rule",
    "Scope",
    "T",
    "Term",
    "Unsettled",
    "Value",
    "Values",
    "claims",
    "enclosure",
    "facts",
    "format",
    "goals",
    "index",
    "lemmas",
    "polynomials",
    "proofs",
    "read_certificate",
    "terms",
    "translation",
    "wording",
]


def read_certificate(document: dict[str, Any]) -> Certificate:
    """Reads all that the checker does, whatever the size of its file."""
    return _read_certificate(document, Budget.largest())
