"""The certificate of a file states that file, and every command speaks of it in the file's terms."""

import hashlib
import json
import re
import shutil
import subprocess
from fractions import Fraction

import pytest
import z3
from support import DATA, ROOT, run, run_json
from system_documents import changed

import pegproof
from pegproof import InputError, InvalidCertificateError

FROZEN = {path.stem.removeprefix("system-v3-"): path for path in sorted((DATA / "frozen").glob("system-v3-*"))}
TRANSLATED = "f(0) = 0\nf(n) = f(n-1) + (n mod 2)\nclaim f(2n+1) < 10^6\nclaim f(n) >= n/2\n"
ONE_COLOR = (ROOT / "examples" / "one_color.rec").read_text()


def against(certificate, text, folder):
    (folder / "a.rec").write_text(text)
    return pegproof.check(certificate, against=folder / "a.rec")


def test_against_ignores_spelling_comments_and_order(tmp_path):
    text = "claim f(n) ≥ n/2 # true\nf_{n} = f_{n-1} + mod(n, 2)\nclaim f(1 + 2n) < 1000000\nf(0) = 0"
    assert against(FROZEN["translated"], text, tmp_path).verdict == "refuted"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (TRANSLATED.replace("f(0) = 0", "f(0) = 1"), r"only the file has `f\(0\) = 1`"),
        (TRANSLATED + "claim f(n) <= n!", r"only the file has the claim `f\(n\) <= n!`"),
        (TRANSLATED.replace("claim f(n) >= n/2", ""), "only the certificate has the claim"),
        (TRANSLATED.replace("n/2", "n/2 for n >= 1"), "only the file has the claim"),
        (TRANSLATED.replace("f(n) = ", "f(n) <= "), "only the file has"),
        (TRANSLATED.replace("n", "k"), "its variable is n, and the file's is k"),
    ],
)
def test_against_names_the_difference(text, reason, tmp_path):
    with pytest.raises(InvalidCertificateError, match=f"it is not about .*a.rec: {reason}"):
        against(FROZEN["translated"], text, tmp_path)


def test_against_takes_a_plain_certificate(tmp_path):
    plain = DATA / "frozen" / "system-v1.json"

    assert against(plain, ONE_COLOR, tmp_path).verdict == "valid"
    for other in ("A(1) = 0", "A(1) = 1"), ("+ 2 ", "+ 3 "), ("n^2/4", "n^2/3"), ("[one]", "#"), ("n^2/4", "n!"):
        with pytest.raises(InvalidCertificateError, match="it is not about"):
            against(plain, ONE_COLOR.replace(*other), tmp_path)
    with pytest.raises(InvalidCertificateError, match="it holds no system"):
        against("mm1", ONE_COLOR, tmp_path)


@pytest.mark.slow
def test_against_takes_a_large_certificate(tmp_path):
    text = "".join(
        f"A{i}(0) = 0\n" + "".join(f"A{i}(n) = A{i}(n-1) + {k + 1}\n" for k in range(70)) for i in range(30)
    )
    certificate = pegproof.solve_text(text).certificate
    assert certificate.document["version"] == 2 and against(certificate, text, tmp_path).verdict == "valid"
    with pytest.raises(InvalidCertificateError, match="only the file has"):
        against(certificate, text.replace("A7(n-1) + 9\n", "A7(n-1) + 99\n"), tmp_path)


@pytest.mark.slow
def test_check_ends_as_solve_did_and_gives_the_hash(tmp_path):
    source, out = DATA / "cases" / "claims" / "dropped_claim.rec", tmp_path / "c.json"
    assert run("solve", source, "--out", out).returncode == 1
    data = run_json("check", out, "--against", source, status=1)
    assert (data["verdict"], data["counterexample"]["n"]) == ("refuted", 2)
    assert data["sha256"] == hashlib.sha256(out.read_bytes()).hexdigest()
    assert run_json("check", FROZEN["late"], "--against", source, status=1)["verdict"] == "invalid"
    assert run("check", out, "--against", tmp_path / "none.rec").returncode == 2


@pytest.mark.slow
def test_solve_takes_several_files(tmp_path):
    paths = [ROOT / "examples" / "one_color.rec", tmp_path / "none.rec", ROOT / "examples" / "too_hopeful.rec"]
    data = run_json("solve", *paths, status=1)
    assert [(row["file"], row["verdict"]) for row in data["results"]] == [
        *zip(map(str, paths), ("proved", "error", "refuted"), strict=True)
    ]
    done = run("solve", *paths[:2])
    assert (done.returncode, done.stdout.count("Verdict: proved"), "none.rec" in done.stderr) == (2, 1, True)
    assert run("solve", *paths[::2], "--out", tmp_path / "c.json").returncode == 2


def test_values_are_those_of_the_file():
    assert pegproof.evaluate(FROZEN["halving"], 2**40) == 39 * 2**40 + 1
    assert pegproof.evaluate(FROZEN["translated"], 10**20 + 1) == 5 * 10**19 + 1
    assert pegproof.evaluate(FROZEN["divisor"], 2) == Fraction(43, 11)
    assert pegproof.evaluate(FROZEN["inequality"], -4) == 1
    with pytest.raises(InputError, match=r"leaves open: it is 7\*g\^2 \+ 3\*g \+ 3"):
        pegproof.evaluate(FROZEN["constants"], 2)
    with pytest.raises(InputError, match="C starts at n = 1, after 0"):
        pegproof.evaluate(FROZEN["halving"], 0)


def test_a_solution_of_the_translation_is_the_files_only_by_a_link(tmp_path):
    assert pegproof.load(FROZEN["translated"]).formulas["f"](9) == 5
    (tmp_path / "c.json").write_text(
        json.dumps(changed(json.loads(FROZEN["translated"].read_text()), {"links": []}))
    )
    assert "f" not in pegproof.load(tmp_path / "c.json").solutions


def answers_of_z3(path, out):
    pegproof.export(path, "smt2", out)
    context = z3.Context()
    return set(z3.Z3_eval_smtlib2_string(context.ref(), out.read_text()).splitlines()[1::2])


@pytest.mark.parametrize("name", FROZEN)
def test_the_page_and_the_latex_use_the_files_terms_and_say_proved_only_after_a_check(name, tmp_path):
    pegproof.report(FROZEN[name], tmp_path / "page")
    pegproof.export(FROZEN[name], "latex", tmp_path / "latex")
    stated = "\n".join(pegproof.load(FROZEN[name]).stated_lines())
    for text in stated, (tmp_path / "page").read_text().partition("<main")[2], (tmp_path / "latex").read_text():
        assert not re.search(r"cycle|from_2020|_r0|Claim proved|>Proved|>Refuted", text.partition("<script")[0])


@pytest.mark.slow
@pytest.mark.parametrize("name", FROZEN)
def test_z3_confirms_each_step_and_pdflatex_takes_the_document(name, tmp_path):
    assert answers_of_z3(FROZEN[name], tmp_path / "a.smt2") == {"unsat"}
    pegproof.export(FROZEN[name], "latex", tmp_path / "a.tex")
    if shutil.which("pdflatex"):
        done = subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout[-1000:]


def test_z3_finds_a_step_that_is_missing(tmp_path):
    forged = changed(json.loads(FROZEN["additional"].read_text()), {"inductions.1.0.steps.0.0": []})
    (tmp_path / "c.json").write_text(json.dumps(forged))
    assert "sat" in answers_of_z3(tmp_path / "c.json", tmp_path / "a.smt2")


@pytest.mark.slow
def test_show_gives_the_rules_the_claims_and_the_lemmas():
    shown = run("show", FROZEN["halving"], "--check").stdout
    assert "Given: C(1) = 0\n" in shown and "Claim proved: C(n) <= n^2 for n >= 1\n" in shown
    assert "  C(n) <= n^2 for n >= 1: by induction for n >= 6 in each class of n mod 2\n" in shown
    assert run("show", FROZEN["additional"], "--equation", "one").stdout.startswith("[one] A(n) = n*A(n-1) for")
    assert run_json("show", FROZEN["constants"], "--state", "m")["statements"][1].endswith("if g = 1")
