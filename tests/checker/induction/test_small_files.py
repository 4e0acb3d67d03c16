"""Certificates that are small enough to write in a line, each of which turns on one condition of the checker."""

import json
import re

import pytest
from induction_tables import file_json, table
from system_documents import changed

import checker
from checker.verdict import Refusal

pytestmark = pytest.mark.corpus


def lemma_of(claim):
    """With an upper bound it is only evaluated. With none it has one class, and no proof."""
    low, high = claim["guard"]["low"], claim["guard"]["high"]
    threshold, steps = (low, [[]]) if high is None else (high + 1, [])
    lemma = {"statement": claim | {"given": []}, "threshold": threshold, "steps": steps, "points": []}
    return lemma | {"period": claim["guard"]["period"]}


def outcome_of(claim):
    first = None if isinstance(claim, str) else claim["guard"]["low"]
    return {"verdict": "proved", "from": first, "counterexample": None, "constants": [], "factor": None}


def answer(line):
    """`FILE`, perhaps with ` LEMMAS CLAIMS` and ` WITH CHANGES`. Each claim is called proved from its guard on."""
    line, _, changes = line.partition(" WITH ")
    text, _, lemmas = line.partition(" LEMMAS ")
    file = file_json(text)
    stated = file_json(f"{text}; {lemmas}")["claims"][len(file["claims"]) :] if lemmas else []
    document = {
        "format": "pegproof",
        "version": 3,
        "kind": "system",
        "file": file,
        "translation": None,
        "links": [],
        "inductions": [[lemma_of(claim)] for claim in stated],
        "outcomes": list(map(outcome_of, file["claims"])),
    }
    try:
        verdict = checker.check_bytes(json.dumps(changed(document, json.loads(changes or "{}"))).encode())
    except Refusal as refusal:
        return f"{type(refusal).__name__}: {re.sub('must be one of .*', 'must be one of ...', str(refusal))}"
    return "; ".join([verdict.verdict, *verdict.statements[1:]])


@pytest.mark.parametrize(("given", "wanted"), table("small_files"))
def test_small_file(given, wanted):
    assert answer(given) == wanted
