"""The LaTeX export compiles, fits its pages, and says what the certificate states."""

import json
import os
import re
import shutil
import subprocess

import pytest
from support import DATA, PROOFS

import pegproof
from checker import document
from pegproof.exporting import export
from pegproof.render import tex
from pegproof.systems import latex as tex_system

FROZEN = DATA / "frozen"


def compiled(certificate, folder, state=None):
    """The source, once pdflatex has accepted it."""
    if shutil.which("pdflatex") is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("pdflatex is not installed")
    if isinstance(certificate, dict):
        (folder / "altered.json").write_text(json.dumps(certificate))
        certificate = folder / "altered.json"
    export(certificate, "latex", folder / "out.tex", state=state)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "out.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert re.findall(r"Overfull.*|Missing character.*", (folder / "out.log").read_text(errors="replace")) == []
    source = (folder / "out.tex").read_text()
    assert source.isascii()
    assert not re.search(r"proved|verified", source, re.IGNORECASE)
    return " ".join(source.split())


@pytest.mark.parametrize("name", sorted(path.name for path in PROOFS.glob("??[12]*.json")))
def test_a_small_game_has_every_equation(name, tmp_path):
    source, certificate = compiled(PROOFS / name, tmp_path), pegproof.load(PROOFS / name)
    labels = [e.label for state in range(certificate.states) for e in pegproof.equations(certificate, state)]
    assert re.findall(r"\\entry\{\((\w\w\.[\d.]+)\)", source) == labels
    assert "Left out" not in source


def test_the_theorem_and_a_slack_of_two_pegs(tmp_path):
    source = compiled(PROOFS / "mm2.json", tmp_path)
    assert r"\dfrac{8n^{3} + 51n^{2} - 74n + 48}{24} & \mbox{if $n$ is even}" in source
    assert r"$n$ & $L(n)$ & $E(n)$" in source and r"$2$ & $8$ & 2.0000" in source
    assert re.search(
        r"MM\.2\.3\.10\)[^}]*A_\{3}\(n\) = A_\{3}\(n-1\).*?never optimal\. Slack: .*?\$n - 2\$", source
    )


def test_three_pegs_have_the_theorem_with_floors_and_the_tables(tmp_path):
    source = compiled(PROOFS / "ab3-worst.json.gz", tmp_path)
    assert r"W(n) = \lfloor (n+1)/3 \rfloor + 3" in source
    assert r"$3$ & $4$ & $3$" in source
    assert "state 6966 for $n = 9$" in source
    assert "AB.3." not in source and "Left out" in source


@pytest.mark.parametrize(("name", "state"), [("ab3.json.gz", 0), ("mm3.json.gz", 3000), ("ab3-worst.json.gz", 378)])
@pytest.mark.slow
def test_one_state_of_three_pegs(name, state, tmp_path):
    source = compiled(PROOFS / name, tmp_path, state)
    labels = [e.label for e in pegproof.equations(pegproof.load(PROOFS / name), state)]
    assert re.findall(r"\\entry\{\((\w\w\.[\d.]+)\)", source) == labels


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("v1", r"[\texttt{two}]"),
        ("v1-bounds", "this is undecided"),
        ("v1-powers", "over the roots"),
        ("v1-refuted", "The least counterexample is $n = 31$"),
    ],
)
def test_a_system(name, expected, tmp_path):
    assert expected in compiled(FROZEN / f"system-{name}.json", tmp_path)


def test_a_long_table_is_whole_for_one_function(tmp_path):
    path = tmp_path / "system.json"
    pegproof.solve(DATA / "systems" / "late_switch.rec", out=path)
    assert "at the ends of long tables" in compiled(path, tmp_path)
    assert "(900) = 405450" in compiled(path, tmp_path, "A")


def test_a_large_system_has_its_equations_for_one_function(tmp_path):
    large = document.load(FROZEN / "system-v1.json")
    for equation in large["system"]["equations"]:
        equation["label"] = None
    large["system"]["equations"] *= tex_system.MAX_EQUATIONS // 4 + 1
    large["optimal"] *= tex_system.MAX_EQUATIONS // 4 + 1
    assert "The same as" not in compiled(large, tmp_path)
    assert compiled(large, tmp_path, "A").count("The same as") >= 3 * (tex_system.MAX_EQUATIONS // 4)


def test_long_numbers_break(tmp_path):
    altered = document.load(FROZEN / "system-v1.json")
    altered["solutions"][0]["table"] = [7**900]
    assert str(7**900) in compiled(altered, tmp_path).replace(r"\allowbreak ", "")


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("A_b_{c,d}''", r"\end{document}}{ %$&#_^^M~ \input{x}"),
        ("жλé", "é ß Ω ж 漢 😀"),
        ("W" * 200, "\\" * 200),
    ],
    ids=["special characters", "not ASCII", "long"],
)
def test_users_text_stays_text(name, label, tmp_path):
    text = (FROZEN / "system-v1.json").read_text()
    altered = json.loads(text.replace('"A"', json.dumps(name)).replace('"one"', json.dumps(label)))
    altered["system"] |= {"variable": f"k{name[1:]}", "patterns": [{"function": name, "text": label}]}
    source = compiled(altered, tmp_path)
    assert source.count(r"\end{document}") == 1 and r"\input" not in source
    assert all(" ".join(tex.literal(word).split()) in source for word in (name, label))


def test_literal_text_is_spelled_character_by_character():
    assert tex.literal("a%é") == r"\texttt{a\symbol{37}\'{e}}"
    assert tex.literal("ж") == r"\texttt{<U+0436>}"
