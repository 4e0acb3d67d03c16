"""The export for Coq, as far as it can be tested without Coq."""

import gzip
import json
import random
import re
from itertools import permutations, product

import numpy as np
import pytest
from support import ROOT, games, proof_path, run, run_json

from checker.verdict import Invalid, Malformed, TooLarge
from generator import hint_search
from pegproof.errors import InputError
from pegproof.games.coq import coq_files
from pegproof.games.coq.game import STAR, Game, pack, unpack
from pegproof.games.coq.patterns import clauses_of, colors_of, new_catalogue


def document(game="mm", pegs=2, objective="expected"):
    return json.loads(proof_path(game, pegs, objective).read_text())


@pytest.mark.slow
def test_the_command_fills_a_folder_and_leaves_other_files(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    result = run_json("export", proof_path("ab", 2, "worst"), "--format", "coq", "--out", tmp_path)
    assert result["format"] == "coq"
    written = {path.name: path.read_text() for path in tmp_path.iterdir()}
    stamp = f"(* From the certificate with SHA-256 {result['sha256']}. *)\n"
    files = {name: stamp + text for name, text in coq_files(document("ab", 2, "worst"))}
    assert written == files | {"notes.txt": "mine"}
    assert sorted(written)[:4] == ["AB2Worst.v", "AB2WorstBatch0.v", "AB2WorstNodes.v", "AB2WorstStrategy.v"]


@pytest.mark.slow
def test_the_command_refuses_what_has_no_coq_proof(tmp_path):
    system, taken, out = tmp_path / "system.json", tmp_path / "taken", tmp_path / "out"
    assert run("solve", ROOT / "examples" / "one_color.rec", "--out", system).returncode == 0
    taken.write_text("mine")
    game = proof_path("mm", 1)
    for arguments, reason in [
        ((system, "--out", out), "coq"),
        ((game, "--out", out, "--state", 0), "no single state"),
        ((game, "--out", taken), "taken"),
        ((game, "--out", "-"), "folder"),
    ]:
        done = run("export", "--format", "coq", *arguments, cwd=tmp_path)
        assert (done.returncode, reason in done.stderr) == (2, True), done.stderr
    assert sorted(tmp_path.iterdir()) == [system, taken]
    assert taken.read_text() == "mine"


@pytest.mark.slow
def test_a_formula_that_is_too_high_is_refused_before_anything_is_written(tmp_path):
    wrong = tmp_path / "wrong.json"
    wrong.write_text(proof_path("ab", 2).read_text().replace('"table":[0,3]', '"table":[0,4]'))
    done = run("export", wrong, "--format", "coq", "--out", tmp_path / "out")
    assert done.returncode == 1
    assert re.search(r"invalid: state 1, question \(.*\): its listed children do not show", done.stderr)
    assert list(tmp_path.iterdir()) == [wrong]


@pytest.mark.parametrize(
    ("change", "error", "reason"),
    [
        (lambda d: d.update(kind="strategy"), InputError, "kind 'strategy'"),
        (lambda d: d.update(pegs=4), TooLarge, "at most 3 pegs"),
        (
            lambda d: d["states"][1].update(pattern="|".join(f"({c},*)" for c in range(12))),
            TooLarge,
            "11 explicit colors",
        ),
        (lambda d: d["formulas"][0].update(polynomials=[[0]] * 3), TooLarge, "period"),
        (lambda d: d["formulas"][0].update(polynomials=[[0, 0, 0, 0, 0, 24]]), TooLarge, "degree 4"),
        (lambda d: d["formulas"][0].update(denominator=7), Invalid, "not a number of questions"),
        (lambda d: d["formulas"][0].update(table=[-1]), Invalid, "not a number of questions"),
        (lambda d: d["formulas"][0].update(polynomials=[[24 * 2**50]]), TooLarge, "values below"),
        (lambda d: d["formulas"][0].update(table=[0] * 99), TooLarge, "at the horizon"),
        (lambda d: d["states"][1].update(formulas=[99] * 3), Malformed, "formulas of state 1"),
        (lambda d: d["states"].pop(0), Invalid, "not the whole game"),
        (lambda d: d["states"].pop(1), Invalid, "state 0"),
        (lambda d: d["strategies"][0].update(table=[], cycle=["(0,a)"]), Invalid, "dead colors"),
        (lambda d: d["strategies"][0].update(table=[], cycle=["(0,9)"]), Invalid, "fresh colors"),
    ],
)
def test_refusals(change, error, reason):
    changed = document()
    change(changed)
    with pytest.raises(error, match=reason):
        coq_files(changed)


def test_answers_are_those_of_the_definition():
    for clause, question in product(product([0, 1, 2, STAR], repeat=3), repeat=2):
        black = sum(c == q != STAR for c, q in zip(clause, question, strict=True))
        common = sum(min(clause.count(color), question.count(color)) for color in range(3))
        assert hint_search.answer(pack(clause), pack(question), 3) == common * (common + 1) // 2 + black


@pytest.mark.slow
def test_a_relabelled_state_is_found_with_its_relabelling():
    game = Game(json.loads(gzip.decompress(proof_path("ab", 3).read_bytes())))
    catalogue, chance = new_catalogue(game), random.Random(3)

    def relabelled(state, order, colors):
        clauses = (unpack(clause, 3) for clause in clauses_of(catalogue, state))
        return {pack([STAR if c[peg] == STAR else colors[c[peg]] for peg in order]) for c in clauses}

    for state in chance.sample(range(len(game.patterns)), 500):
        child = relabelled(state, chance.choice(list(permutations(range(3)))), chance.sample(range(STAR), STAR))
        hint = hint_search.look_up(catalogue, np.array(chance.sample(sorted(child), len(child))))
        assert hint >> hint_search.NODE_SHIFT == state
        order = hint_search.ARRANGEMENTS[hint >> hint_search.ARRANGEMENT_SHIFT & 7]
        assert relabelled(state, order, unpack(hint, colors_of(game, game.patterns[state]))) == child


@pytest.mark.parametrize(("name", "pegs", "objective"), games(2))
def test_a_series_has_the_values_of_its_formula(name, pegs, objective):
    game = Game(document(name, pegs, objective))
    for state in range(len(game.patterns)):
        formula = game.formula(state, 0)
        series = game.series(formula)
        values, rows = list(series.table), [list(row) for row in series.cycle]
        while len(values) < 30:
            row = rows.pop(0)
            values.append(row[0])
            rows.append([a + b for a, b in zip(row, [*row[1:], 0], strict=True)])
        assert values == [formula(m) for m in range(30)]


def test_the_manual_quotes_the_coq_sources():
    sources = "".join(path.read_text() for path in (ROOT / "proofs" / "coq").rglob("*.v"))
    quoted = re.findall(r"^```coq\n(.*?)^```", (ROOT / "docs/proofs/coq.md").read_text(), re.MULTILINE | re.DOTALL)
    assert quoted
    assert [block for block in quoted if block not in sources] == []
