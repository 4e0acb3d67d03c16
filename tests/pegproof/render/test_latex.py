"""The LaTeX export compiles, fits its pages, and says what the certificate states."""

import json
import os
import re
import shutil
import subprocess

import pytest
from support import DATA, PROOFS, run

import pegproof
from checker import document
from pegproof.exporting import export
from pegproof.render import tex
from pegproof.systems import latex as tex_system
from pegproof.tables import latex as tex_table

FROZEN = DATA / "frozen"


def pdflatex(folder):
    """Compiles out.tex, and gives the log."""
    if shutil.which("pdflatex") is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("pdflatex is not installed")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "out.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    log = (folder / "out.log").read_text(errors="replace")
    assert re.findall(r"Overfull.*|Missing character.*", log) == []
    return log


def compiled(certificate, folder, state=None, **options):
    """The source, once pdflatex has accepted it."""
    if isinstance(certificate, dict):
        (folder / "altered.json").write_text(json.dumps(certificate))
        certificate = folder / "altered.json"
    export(certificate, "latex", folder / "out.tex", state=state, **options)
    pdflatex(folder)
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


def moves(source):
    """The rows of the strategy's table, without its head."""
    return source.count(r"\move{") - 1


@pytest.mark.slow
def test_three_pegs_have_the_moves_for_large_n_and_all_on_request(tmp_path):
    certificate = pegproof.load("ab3-consistent-worst")
    source = compiled(certificate, tmp_path)
    assert moves(source) == len(pegproof.strategy(certificate, whole=False).moves) and "-all adds" in source
    assert "additional" not in source
    source = compiled(certificate, tmp_path, whole_strategy=True)
    assert moves(source) == len(pegproof.strategy(certificate).moves) and "-all adds" not in source


def test_a_row_of_the_strategy_and_the_line_of_the_expected_value(tmp_path):
    export("mm2", "latex", tmp_path / "out.tex")
    source = " ".join((tmp_path / "out.tex").read_text().split())
    assert r"$E(n) = n/3 + 2.13 + O(1/n)$, where $2.13$ is $17/8$ rounded." in source
    row = re.search(r"\\pattern\{\$A_\{2\}\$\}.*?\\par", source)[0]
    assert re.sub(r"\\(textsf|scriptsize|mbox|nobreak|par|,)|[${}~ ]", "", row) == (
        r"\patternA_21**0\moven\ge3120B0W:A_4(n-2)[0];0B1W:20;1B0W:A_4(n-2)[1;10]"
    )


@pytest.mark.slow
def test_bounds(tmp_path):
    source = compiled("mm4-worst", tmp_path)
    assert r"\lceil (n+18)/4 \rceil" in source and "$W(14) = 8$" in source and r"open for $n \ge 18$" in source
    assert r"$14$ & $8$ \\" in source and r"$18$ & $9$ to $10$ \\" in source and "15 & 8 & additional" in source
    assert moves(source) == 23


@pytest.mark.slow
def test_one_size(tmp_path):
    source = compiled("mm4x6", tmp_path)
    assert "at most 5625" in source and r"4 & 659 \\" in source and r"\move{$N_{0}$}{$0012$}" in source


def test_a_fragment_has_a_long_strategy_only_on_request(tmp_path):
    out = tmp_path / "out.tex"
    assert export("ab4x10", "latex", out, fragment=True).left_out == ("the strategy, which the option --all adds",)
    assert r"\move" not in out.read_text()
    assert export("ab4x10", "latex", out, fragment=True, whole_strategy=True).left_out == ()
    assert moves(out.read_text()) > 400


def test_a_strategy_too_long_for_print_is_past_a_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(tex_table, "MAX_MOVES", 5)
    with pytest.raises(pegproof.LimitError, match="show --strategy"):
        export("mm2", "latex", tmp_path / "out.tex")


@pytest.mark.slow
@pytest.mark.parametrize(
    "preamble",
    [
        r"\documentclass{article}\usepackage{amsmath}",
        r"\documentclass{amsart}\newtheorem{theorem}{Theorem}[section]",
    ],
    ids=["article", "amsart"],
)
def test_a_paper_inputs_several_fragments_and_keeps_its_own_commands(preamble, tmp_path):
    shutil.copy(FROZEN / "bound-v1-ab4.json.gz", tmp_path / "my bound_%é.json.gz")
    sources = ["ab2", tmp_path / "my bound_%é.json.gz", FROZEN / "strategy-v1.json", FROZEN / "system-v1.json"]
    for index, source in enumerate(sources):
        assert (
            run("export", source, "--format", "latex", "--fragment", "--out", tmp_path / f"{index}.tex").returncode
            == 0
        )
    labels = ["thm:ab2", "tab:ab2:values", "tab:ab2:strategy", "thm:my-bound", "thm:strategy-v1", "thm:system-v1"]
    paper = [
        preamble + r"\newcommand{\entry}{mine}\begin{document}",
        *(rf"\ref{{{label}}}" for label in labels),
        *(rf"\input{{{index}}}" for index in range(len(sources))),
        r"\typeout{It is \entry.}\end{document}",
    ]
    (tmp_path / "out.tex").write_text("\n".join(paper))
    pdflatex(tmp_path)
    log = pdflatex(tmp_path)
    assert "It is mine." in log and "LaTeX Warning" not in log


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
