"""The report as a file: the command, its refusals, and its content against independent sources."""

import gzip
import hashlib
import html
import json
import os
import random
import re
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest
from mutating import mutant
from support import DATA, PROOFS, run, run_json

import pegproof
from generator.rules.patterns import STAR
from pegproof.games import explanation
from pegproof.games.children import children
from pegproof.render.html import plots, typeset
from pegproof.render.html.markup import tag
from pegproof.reporting import report

SMALL_GAMES = sorted(PROOFS.glob("??[12]*.json"))
SYSTEMS = sorted((DATA / "frozen").glob("system-*.json"))


def page_of(certificate, folder):
    report(certificate, folder / "report.html")
    return (folder / "report.html").read_text(encoding="utf-8")


def solved(text, folder):
    (folder / "system.rec").write_text(text)
    pegproof.solve(folder / "system.rec", out=folder / "system.json")
    return folder / "system.json"


def words(markup):
    return html.unescape(re.sub(r"<[^>]*>", "", markup.replace("<sup>", "^"))).replace("\N{MINUS SIGN}", "-")


def section(page, anchor):
    return re.search(f'<section id="{anchor}">(.*?)</section>', page, re.DOTALL)[1]


def plotted(page):
    """For each plot, the points that its marks name."""
    figures = re.findall(r"<figure.*?</figure>", section(page, "plots"))
    return [
        {int(n): float(v) for n, v in re.findall(r"<title>n = (\d+): ([^<]*)<", f.replace("\u2212", "-"))}
        for f in figures
    ]


def test_the_command_writes_the_same_bytes_from_any_folder(tmp_path):
    shutil.copy(PROOFS / "mm2.json", tmp_path)
    data = run_json(
        "report", "mm2.json", "--out", tmp_path / "a.html", cwd=PROOFS, env=os.environ | {"PYTHONHASHSEED": "1"}
    )
    done = run("report", "mm2.json", "--out", "b.html", cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": "2"})
    written = (tmp_path / "a.html").read_bytes()
    assert done.returncode == 0 and "Wrote b.html" in done.stdout
    assert written == (tmp_path / "b.html").read_bytes()
    digest = hashlib.sha256((PROOFS / "mm2.json").read_bytes()).hexdigest()
    assert data == {
        "out": str(tmp_path / "a.html"),
        "bytes": len(written),
        "states": 6,
        "sha256": digest,
        "checked": False,
    }


def test_importing_it_loads_no_heavy_library():
    code = "import sys, pegproof.reporting; print(sorted({'numba', 'sympy', 'z3'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"


@pytest.mark.parametrize("certificate", SMALL_GAMES + SYSTEMS, ids=lambda path: path.name)
def test_a_page_names_its_certificate_and_claims_no_check(certificate, tmp_path):
    page = page_of(certificate, tmp_path)
    assert hashlib.sha256(certificate.read_bytes()).hexdigest() in page
    assert f"pegproof check {certificate}" in page
    assert not re.search(r"\b(verified|proved|proven|valid)\b", page, re.IGNORECASE)
    anchors = re.findall(r' id="([^"]*)"', page)
    assert len(anchors) == len(set(anchors))
    targets = set(re.findall(r' (?:href|src)="([^"]*)"', page))
    assert {t for t in targets if not re.fullmatch(r"#state-\d+", t)} <= {f"#{anchor}" for anchor in anchors}


def test_the_digest_of_a_gzipped_certificate_is_that_of_the_file(tmp_path):
    packed = gzip.compress((PROOFS / "ab2.json").read_bytes())
    (tmp_path / "c.json.gz").write_bytes(packed)
    assert report(tmp_path / "c.json.gz", tmp_path / "r.html").sha256 == hashlib.sha256(packed).hexdigest()


def test_two_peg_mastermind_has_the_published_theorem_and_its_plots(tmp_path):
    page = page_of(PROOFS / "mm2.json", tmp_path)
    theorem = words(section(page, "theorem"))
    assert "L(n) = (8n^3 + 51n^2 - 74n + 48)/(24) if n is even" in theorem
    assert "E(n) = (8n^3 + 51n^2 - 80n + 69)/(24n^2) if n is odd" in theorem

    def expected(n):
        return (8 * n**3 + 51 * n**2 + (-80 * n + 69 if n % 2 else -74 * n + 48)) / (24 * n**2)

    whole, rest = plotted(page)
    assert whole == pytest.approx({1: 1, 2: 2} | {n: expected(n) for n in range(3, 25)})
    assert rest == pytest.approx({n: expected(n) - n / 3 for n in range(20, 37)})
    assert all((rest[n + 1] > rest[n]) == (n % 2 == 1) for n in range(20, 36)), "the period must show as a zigzag"


@pytest.mark.parametrize("name", ["mm2", "ab2-worst"])
def test_the_rules_are_defined_before_they_are_used(name, tmp_path):
    before, _, rest = page_of(name, tmp_path).partition('<section id="rules">')
    assert not re.search(r"\b(standard|additional|live|dead)\b", words(before.partition("<main>")[2]))
    assert re.findall(r"<dt>(.*?)</dt>", rest.partition("</section>")[0]) == ["standard", "additional", "live"]


@pytest.mark.parametrize("name", ["mm2", "ab2-worst"])
def test_text_html_and_latex_word_the_theorem_alike(name, tmp_path):
    opening = run("show", name).stdout.splitlines()[2]
    assert ("path length" in opening) == (name == "mm2")
    assert opening.replace(">=", "≥") in words(section(page_of(name, tmp_path), "theorem"))
    latex = run("export", name, "--format", "latex", "--out", "-").stdout
    assert opening in " ".join(latex.replace("$", "").replace("\\ge", ">=").split())


def test_the_worst_case_has_a_floor_and_a_sawtooth(tmp_path):
    page = page_of(PROOFS / "ab2-worst.json", tmp_path)
    assert "W(n) = floor((n+1)/(2)) + 1" in words(section(page, "theorem"))
    assert plotted(page)[1] == {n: 1 + n % 2 / 2 for n in range(2, 25)}


@pytest.mark.parametrize("path", SMALL_GAMES, ids=lambda path: path.name)
def test_a_small_game_lists_every_equation_with_its_finding(path, tmp_path):
    certificate, page = pegproof.load(path), page_of(path, tmp_path)
    listed = re.findall(r'<li id="([^"]*)".*?class="kind">([^<]*)<', section(page, "equations"))
    found = [e for state in range(certificate.states) for e in pegproof.equations(certificate, state)]
    assert listed == [(e.label, e.kind) for e in found]
    drawn = {tuple(map(int, edge.split())) for edge in re.findall(r'data-edge="([^"]*)"', page)}
    assert drawn == {(e.state, child) for e in found if e.kind != "distinguishes nothing" for child, _ in e.calls}


@pytest.mark.parametrize("name", ["mm2.json", "ab2-worst.json", "ab3.json.gz", "mm3-worst.json.gz"])
def test_children_agree_with_splitting_one_pattern_at_a_time(name):
    certificate, choose = pegproof.load(PROOFS / name), random.Random(5)
    asked = []
    for state in [0, certificate.states - 1, *choose.choices(range(certificate.states), k=60)]:
        asked.append((state, choose.choice(certificate.reader.questions(state))))
    assert any(STAR in question for _, question in asked)
    found = children(certificate, asked)
    for state, question in asked:
        parts = explanation.parts(certificate, state, question)
        assert found[state, question] == [(p.answer, p.state, p.shift) for p in parts if p.state is not None]


def test_claims_are_reported_as_stated(tmp_path):
    page = page_of(DATA / "frozen" / "system-v1-refuted.json", tmp_path)
    claims = words(section(page, "claims"))
    assert claims.count("Stated to fail") == 2 and "The least counterexample is n = 31" in claims
    assert "helps A for n ≥ 21" in words(section(page, "additional"))
    page = page_of(DATA / "frozen" / "system-v1-bounds.json", tmp_path)
    assert re.findall(r'class="kind">([^<]*)', section(page, "claims")) == ["Stated to hold", "Left undecided"]
    assert "A(n) ≥ 33n - 528 if n ≥ 33" in words(section(page, "bounds"))


def test_a_system_gets_the_plot_that_fits_it(tmp_path):
    values, growth = plotted(page_of(DATA / "frozen" / "system-v1-powers.json", tmp_path))[:2]
    assert values[10] == 1023 and growth[2] == pytest.approx(7 / 3)
    periodic = plotted(page_of(DATA / "frozen" / "system-v1.json", tmp_path))[1]
    assert periodic == {n: (-1) ** n / 8 for n in range(2, 19)}


def test_a_sum_over_roots_is_typeset(tmp_path):
    theorem = words(section(page_of(DATA / "frozen" / "system-v1-powers.json", tmp_path), "theorem"))
    assert "F(n) = ∑ over r^2 - r - 1 = 0 of ((2/5)r - 1/5)·r^n if n ≥ 0" in theorem


def test_a_long_table_is_sampled(tmp_path):
    certificate = solved("A(0) = 0\nA(n) = A(n-1) + n\nA(n) = A(n-1) + 100000\n", tmp_path)
    size = len(pegproof.load(certificate).solution().table)
    page = page_of(certificate, tmp_path)
    assert size > 99_000 and f"{size:,} values" in page and len(page) < 100_000


def test_a_large_system_lists_every_function_and_no_graph(tmp_path):
    lines = ["f0(n) = n for n >= 0", *(f"f{i}(n) = f{i - 1}(n) + 1" for i in range(1, 40))]
    written = report(solved("\n".join(lines), tmp_path), tmp_path / "r.html")
    page = written.path.read_text(encoding="utf-8")
    assert written.states == 40 and 'id="graph"' not in page and "the first 12 of 40 functions" in page


@pytest.mark.parametrize(
    ("low", "high"),
    [(0, 0), (3, 17), (Fraction(-1, 8), Fraction(1, 8)), (-(10**900), 10**999), (10**50, 10**50 + 1)],
)
def test_ticks_enclose_any_range(low, high):
    levels = plots.ticks(low, high)
    assert levels[0] <= low <= high <= levels[-1] and 3 <= len(levels) <= 8


def test_markup_escapes_all_but_its_own():
    assert tag("p", "<&", tag("b", "\ud800\n"), title='"') == '<p title="&quot;">&lt;&amp;<b>\\ud800\\n</b></p>'
    assert typeset.inline("a-b*(n-1) >= n^2", ["a-b*", "n"]) == (
        "<i>a-b*</i>(<i>n</i>\N{MINUS SIGN}1) ≥ <i>n</i><sup>2</sup>"
    )


@pytest.mark.parametrize("way", ["itself", "symbolic link", "hard link", "missing folder"])
def test_it_never_writes_over_the_certificate(way, tmp_path):
    certificate, out = tmp_path / "c.json", tmp_path / "r.html"
    shutil.copy(PROOFS / "mm1.json", certificate)
    if way.endswith("link"):
        (out.symlink_to if way == "symbolic link" else out.hardlink_to)(certificate)
    else:
        out = certificate if way == "itself" else tmp_path / "none" / ".." / "c.json"
    with pytest.raises(pegproof.InputError, match="the input itself"):
        report(certificate, out)
    assert certificate.read_bytes() == (PROOFS / "mm1.json").read_bytes()


@pytest.mark.parametrize(
    ("certificate", "out", "message"),
    [
        (PROOFS / "none.json", "r.html", "No such file"),
        (PROOFS, "r.html", "Is a directory"),
        (DATA / "values.json", "r.html", "not a certificate"),
        (PROOFS / "mm1.json", "none/r.html", "folder does not exist"),
    ],
)
def test_bad_input_is_refused(certificate, out, message, tmp_path):
    with pytest.raises(pegproof.InputError, match=message):
        report(certificate, tmp_path / out)
    assert not list(tmp_path.iterdir())


def test_a_broken_certificate_gives_one_line_and_leaves_the_old_page(tmp_path):
    document = json.loads((PROOFS / "mm2.json").read_text())
    del document["states"][-1]
    (tmp_path / "c.json").write_text(json.dumps(document))
    (tmp_path / "r.html").write_text("old")
    done = run("report", "c.json", "--out", "r.html", cwd=tmp_path)
    assert done.returncode == 1 and re.fullmatch(r"pegproof: .*invalid: .* not a listed state\n", done.stderr)
    assert (tmp_path / "r.html").read_text() == "old" and len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("path", [PROOFS / "ab2.json", PROOFS / "ab2-worst.json", *SYSTEMS], ids=lambda p: p.name)
@pytest.mark.slow
def test_a_mutant_gives_a_page_or_one_of_our_errors(path, tmp_path):
    document, choose, pages, errors = json.loads(path.read_text()), random.Random(1), 0, 0
    for _ in range(80):
        (tmp_path / "c.json").write_text(json.dumps(mutant(document, choose)))
        try:
            assert page_of(tmp_path / "c.json", tmp_path).endswith("</html>\n")
            pages += 1
        except pegproof.PegproofError as error:
            assert "\n" not in str(error)
            errors += 1
    assert pages and errors
