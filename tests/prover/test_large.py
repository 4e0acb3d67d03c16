"""The array prover against the general one, on the systems that both take."""

from dataclasses import replace

import pytest
from large_documents import random_system, solved
from oracle import assert_true
from support import ROOT

import checker
from grammar.errors import BadInput, PastLimit
from grammar.large.collector import collected
from grammar.large.columns import NotColumns
from grammar.parser import parse
from pegproof import files
from pegproof.systems.large_certificate import LargeCertificate
from prover import solver
from prover.arrays import loops
from prover.symbolic.solver import solve_system as by_general

pytestmark = pytest.mark.slow


def outcome(solve, text):
    try:
        return files.encode(solve(parse(text), 600).body)
    except BadInput as error:
        # A cycle may be entered at any of its functions.
        return "cycle" if "a cycle at the same n" in error.cause else str(error)


def test_both_provers_write_the_same_bytes_and_the_same_errors():
    found = []
    for seed in range(150):
        try:
            found.append(outcome(solver.by_arrays, random_system(seed)))
        except PastLimit:
            continue
        assert found[-1] == outcome(by_general, random_system(seed)), seed
    errors = "".join(result for result in found if isinstance(result, str))
    assert sum(isinstance(result, bytes) for result in found) >= 40
    assert all(kind in errors for kind in ("cycle", "no equation gives", "below itself"))


def test_equations_keep_their_order_whatever_their_places():
    system = parse("g(n) = 1\nf(n) = 2\nf(n) = 3\nh(n) = g(n)")
    system = replace(system, equations=(*system.equations[2::-1], replace(system.equations[3], place=None)))
    assert solver.by_arrays(system, 60).body == by_general(system, 60).body


@pytest.mark.parametrize(
    "text",
    [
        "f(n) = g(n-1)\ng(n) = f(n-1)",
        "g(0) = 1\nf(0) = 1\nf(n) = f(n-1)",
        "f(0) = 1",
        "f(0) = 1\nf(n) = f(n) + 1",
        "g(3) = 0\ng(n) = g(n-1)\nf(0) = 0\n  f(n) = max(f(n-1), g(n))",
        "f(0) = 0\nf(n) = f(n-1) + 1\nclaim f(n) >= 0 for n >= -1",
    ],
)
def test_a_fault_has_the_words_and_the_place_that_the_general_prover_gives(text):
    assert outcome(solver.by_arrays, text) == outcome(by_general, text)
    assert outcome(solver.by_arrays, text).startswith("<text>:")


def test_version_2_is_accepted_and_true_compiled_or_not(monkeypatch):
    documents = {}
    for seed in range(200, 260):
        try:
            documents[seed] = solved(random_system(seed))
        except (BadInput, PastLimit):
            continue
        certificate = LargeCertificate(documents[seed])
        assert checker.check_bytes(files.encode(documents[seed])).statements == certificate.statements()
        assert tuple(certificate.system.equations) == parse(random_system(seed)).equations
        assert_true(certificate, 25)
    assert len(documents) >= 15
    monkeypatch.setattr(loops, "SMALL_SYSTEM", 0)
    for seed, document in documents.items():
        assert solved(random_system(seed)) == document


def test_solve_takes_the_array_prover_just_where_it_can(monkeypatch):
    monkeypatch.setattr(solver.solver, "solve_system", lambda *_: "general")
    names = "one_color", "worst_case", "fibonacci", "packs"
    systems = [parse((ROOT / "examples" / f"{name}.rec").read_text()) for name in names]
    assert [solver.solve_system(system, 60) == "general" for system in systems] == [False, False, True, True]


@pytest.mark.parametrize("line", ["f(n) = 2^n", "f(n) = f(n-1)/2", "f(n) = 600000f(n-1)", "[e1234567890] f(n) = 1"])
def test_what_columns_cannot_hold_is_refused_at_its_line(line):
    with pytest.raises(NotColumns, match="<text>:2:1"):
        collected(parse(f"f(0) = 0\n{line}"))


@pytest.mark.parametrize(
    "text",
    [
        "f(0) = 1\nf(n) = 2f(n-1)",
        "f(0) = 10^15\nf(n) = f(n-1)",
        "f(n) = 10^15*n",
        "f(n) = n^8",
        "f(n) = 1\ng(n) = 5000f(n)",
        "f(n) = 1\nf(n) = 0 for n >= 0\nf(n) = -1 for n >= 70000",
        "f(0) = 0\nf(n) = f(n-1) + n\nf(n) = f(n-1) + 1000",
    ],
)
def test_the_array_prover_gives_up_before_its_integers_or_its_tables_do(text):
    with pytest.raises(PastLimit):
        solver.by_arrays(parse(text), 60)
