"""The command `export` and its function: arguments, files, and certificates that are not what they should be."""

import hashlib
import json
import os
import random
import re
import shutil
import subprocess
import sys

import pytest
from support import DATA, PROOFS, ROOT, run, run_json

import pegproof
from checker import document
from pegproof.exporting import FILE_FORMATS, export
from pegproof.render.smt import script as smt_script

FROZEN = DATA / "frozen"


@pytest.mark.parametrize("format", FILE_FORMATS)
@pytest.mark.parametrize("certificate", [PROOFS / "mm2.json", FROZEN / "system-v1-powers.json"])
@pytest.mark.slow
def test_the_same_input_gives_the_same_bytes_and_claims_no_check(certificate, format, tmp_path):
    for seed in "1", "2":
        done = run(
            "export",
            certificate,
            "--format",
            format,
            "--out",
            tmp_path / seed,
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        assert done.returncode == 0 and "not checked" in done.stdout
    text = (tmp_path / "1").read_text()
    assert text == (tmp_path / "2").read_text()
    assert "did not check" in text and not re.search("proved|verified", text + done.stdout, re.IGNORECASE)


def test_json(tmp_path):
    out = tmp_path / "out.smt2"
    data = run_json("export", PROOFS / "mm2.json", "--format", "smt2", "--out", out, "--state", "A3")
    count = out.read_text().count("(check-sat)")
    assert data == {
        "out": str(out),
        "format": "smt2",
        "obligations": count,
        "left_out": [],
        "sha256": pegproof.load("mm2").sha256,
        "checked": False,
    }
    assert set(re.findall(r'\(echo ".*?state (\d+)', out.read_text())) == {"3"}


@pytest.mark.parametrize("format", FILE_FORMATS)
@pytest.mark.parametrize("certificate", [PROOFS / "ab1.json", FROZEN / "system-v1.json"])
def test_every_export_gives_the_hash_of_the_file(certificate, format, tmp_path):
    digest = hashlib.sha256(certificate.read_bytes()).hexdigest()
    assert export(certificate, format, tmp_path / "out").sha256 == digest
    assert digest in (tmp_path / "out").read_text()


def test_a_long_certificate_has_the_hash_of_its_manifest():
    folder = FROZEN / "bound-v3-long"
    assert pegproof.load(folder).sha256 == hashlib.sha256((folder / "manifest.json").read_bytes()).hexdigest()


def test_options_of_latex_are_refused_where_they_mean_nothing(tmp_path):
    with pytest.raises(pegproof.InputError, match="only the latex format"):
        export("mm2", "smt2", tmp_path / "out", fragment=True)
    with pytest.raises(pegproof.InputError, match="has no strategy"):
        export(FROZEN / "system-v1.json", "latex", tmp_path / "out", whole_strategy=True)


def test_the_citation_is_of_this_release():
    assert f"\nversion: {pegproof.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_three_pegs_need_a_state(tmp_path):
    done = run("export", PROOFS / "ab3.json.gz", "--format", "smt2", "--out", tmp_path / "out")
    assert done.returncode == 2 and "--state" in done.stderr and done.stderr.count("\n") == 1
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("certificate", "format", "state", "message"),
    [
        (PROOFS / "mm2.json", "pdf", None, "smt2, latex or coq"),
        (PROOFS / "mm2.json", "smt2", 6, "A0 to A5"),
        (PROOFS / "mm2.json", "latex", -1, "A0 to A5"),
        (PROOFS / "mm2.json", "latex", True, "must be a number"),
        (PROOFS / "missing.json", "latex", None, "No such file"),
        (FROZEN / "system-v1.json", "smt2", "B", "no function 'B'"),
        (FROZEN / "strategy-v1.json", "smt2", None, "holds a strategy"),
        (FROZEN / "strategy-v1.json", "latex", 0, "exported whole"),
        (FROZEN / "bound-v1.json", "latex", 0, "exported whole"),
        (DATA / "systems" / "cubes.rec", "smt2", None, "not a certificate"),
    ],
)
def test_bad_input_leaves_the_old_file(certificate, format, state, message, tmp_path):
    (tmp_path / "out").write_text("old")
    with pytest.raises(pegproof.InputError, match=message):
        export(certificate, format, tmp_path / "out", state=state)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("name", ["c.json", "soft", "hard"])
def test_it_never_writes_over_the_certificate(name, tmp_path):
    certificate = shutil.copy(PROOFS / "mm1.json", tmp_path / "c.json")
    (tmp_path / "soft").symlink_to(certificate)
    (tmp_path / "hard").hardlink_to(certificate)
    with pytest.raises(pegproof.InputError, match="the input itself"):
        export(certificate, "latex", tmp_path / name)
    assert certificate.read_bytes() == (PROOFS / "mm1.json").read_bytes()


def test_a_far_shift_is_past_a_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(smt_script, "MAX_CHARACTERS", 100_000)
    altered = document.load(FROZEN / "system-v1.json")
    altered["system"]["rights"][2][0]["calls"][0][1] = 10**9
    (tmp_path / "c.json").write_text(json.dumps(altered))
    with pytest.raises(pegproof.LimitError, match="100,000 characters"):
        export(tmp_path / "c.json", "smt2", tmp_path / "out")


def test_it_loads_no_heavy_library(tmp_path):
    program = """
import sys
from pegproof.exporting import FILE_FORMATS, export
for path in sys.argv[2:]:
    for format in FILE_FORMATS:
        export(path, format, sys.argv[1])
print(*sorted({"numba", "sympy", "z3"} & set(sys.modules)))
"""
    command = [sys.executable, "-c", program, tmp_path / "out", PROOFS / "mm1.json", FROZEN / "system-v1.json"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "\n"


def slots(value):
    """Every (container, key) in a JSON value."""
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from slots(value[key])


def mutated(certificate, rng):
    content = document.load(certificate)
    container, key = rng.choice(list(slots(content)))
    others = [parent[name] for parent, name in slots(content) if type(parent[name]) is type(container[key])]
    wrong = [None, True, -1, 0, 1, 7, 999, 10**9, 10**400, "1/3", "(*,*)", "(0,0)", "", [], [[]], {}, 0.5]
    if rng.random() < 0.1:
        del container[key]
    else:
        container[key] = json.loads(json.dumps(rng.choice(rng.choice([others, wrong]))))
    return json.dumps(content)


@pytest.mark.parametrize(
    "certificate", [PROOFS / "ab2.json", PROOFS / "ab2-worst.json", *sorted(FROZEN.glob("system-*"))]
)
@pytest.mark.slow
def test_a_mutated_certificate_is_exported_or_refused_in_one_line(certificate, tmp_path, monkeypatch):
    monkeypatch.setattr(smt_script, "MAX_CHARACTERS", 300_000)
    rng, path, outcomes = random.Random(5), tmp_path / "c.json", set()
    for _ in range(60):
        path.write_text(mutated(certificate, rng))
        for format in FILE_FORMATS:
            try:
                export(path, format, tmp_path / "out")
                outcomes.add("exported")
            except pegproof.PegproofError as error:
                assert "\n" not in str(error)
                outcomes.add("refused")
    assert outcomes == {"exported", "refused"}
