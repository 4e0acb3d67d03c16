"""`solve` on long files, and the other commands on their certificates, through the real command line."""

import gzip
import json
import pickle
import re
from collections import Counter

import pytest
from released import FROZEN
from support import proof, run, run_json

import pegproof
from grammar import limits
from pegproof.systems import large_certificate, large_solving

pytestmark = pytest.mark.slow

CLAIM = "claim additional never helps\n"


def chain(functions=30, each=70):
    """Each function calls itself and the one before it. There are twins, and equations that distinguish nothing."""
    lines = []
    for own in range(functions):
        lines.append(f"A{own}(0) = 0")
        for k in range(each):
            call = f" + A{min(own - 1, 1)}(n-{k % 2})" * (own > 0)
            ask = "(0,a)" if k % 5 == 0 else f"({k % 3},1)"
            lines.append(f"[e{own}.{k}] A{own}(n) = A{own}(n-{k % 4}){call} + {k % 5 + 1}n + {9 - k % 8} ask {ask}")
    return "\n".join(lines) + "\n"


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    """The chain with two claims, as a file and as a certificate, with the JSON of `solve`."""
    folder = tmp_path_factory.mktemp("large")
    (folder / "f.rec").write_text(chain() + CLAIM + "claim A3(n) >= A0(n)\n")
    return (
        folder / "f.rec",
        folder / "f.json",
        run_json("solve", folder / "f.rec", "--out", folder / "f.json", status=1),
    )


@pytest.mark.parametrize("objective", ["expected", "worst"])
def test_a_subsystem_of_three_pegs(tmp_path, objective):
    """State 7 of the AB game depends on 569 states, with 230,035 equations."""
    source, out, game = tmp_path / "f.rec.gz", tmp_path / "f.json.gz", proof("ab", 3, objective)
    run("generate", "ab", "--pegs", 3, "--objective", objective, "--state", 7, "--out", source)
    text = gzip.decompress(source.read_bytes()).decode()
    source.write_bytes(source.read_bytes() + gzip.compress(CLAIM.encode()))
    done = run("solve", source, "--out", out)
    certificate = pegproof.load(out)
    assert (len(certificate.functions), certificate.size, certificate.document["version"]) == (569, 230_035, 2)
    helped = []
    for name, formula in certificate.formulas.items():
        assert formula.shortest() == game.formula(int(name[1:]), "additional").shortest(), name
        stated = game.helps.get(int(name[1:]), ())
        helped += [n for n in range(40) if n in stated]
        assert all((n in certificate.solution(name).helped) == (n in stated) for n in range(40)), name
    assert done.returncode == run("check", out).returncode == int(bool(helped))
    assert "... and 568 more functions" in done.stdout and len(done.stdout.splitlines()) < 250
    assert not helped or f"The least counterexample is n = {min(helped)}," in done.stdout
    assert run("eval", out, 50).stdout == f"{game.formula(7, 'additional')(50)}\n"

    # Nothing comes from the game: with one equation cheaper, its function is just that much lower where it begins.
    best = next(
        f for f in map(certificate.finding, certificate.equations_of("A7")) if f.optimal and 50 in f.optimal
    )
    line = re.search(rf"^\[{re.escape(best.equation.label)}\] .*?(?=  for)", text, re.MULTILINE)[0]
    changed = pegproof.solve_text(text.replace(line, f"{line} - 1"))
    first = next(n for n in range(51) if n in best.optimal)
    assert changed.verdict == "proved"
    assert changed.formulas["A7"](first) == certificate.value(first) - 1
    assert changed.formulas["A7"](50) < certificate.value(50)


def test_the_result_is_that_of_the_ordinary_route(solved, monkeypatch, in_process):
    source, _, data = solved
    result = pegproof.solve(source)
    monkeypatch.setattr(large_solving, "MOST_SPELLED_OUT", 10**6)
    ordinary = pegproof.solve(source)
    assert (result.certificate.document["version"], ordinary.certificate.document["version"]) == (2, 1)
    for field in "verdict", "statements", "formulas", "solutions", "claims", "counterexample", "notes":
        assert getattr(result, field) == getattr(ordinary, field), field
    assert tuple(result.findings) == ordinary.findings
    assert (result.findings[-1], result.findings[3:5]) == (ordinary.findings[-1], ordinary.findings[3:5])
    assert pickle.loads(pickle.dumps(result)) == result
    assert data["findings"] == Counter(finding.kind for finding in ordinary.findings) and len(data["findings"]) == 4
    assert [row["text"] for row in data["equations"]] == [finding.text for finding in ordinary.findings]
    assert result.certificate.listed(None).document == ordinary.certificate.document


@pytest.mark.parametrize(
    "command",
    [
        ("show",),
        ("show", "--state", "3", "--all"),
        ("show", "--equation", "[e7.13]"),
        ("show", "--state", "A2", "--equation", "5", "--json"),
        ("show", "--equation", "e7.013"),
        ("eval", "0..9", "--function", "A29"),
        ("export", "--format", "smt2", "--state", "A2", "--out", "-"),
        ("export", "--format", "latex", "--state", "A2", "--out", "-"),
        ("check", "--json"),
    ],
    ids=" ".join,
)
def test_each_command_reads_both_versions_alike(solved, tmp_path, command):
    pegproof.load(solved[1]).listed(None).save(tmp_path / "f.json")
    new, old = (run(command[0], "f.json", *command[1:], cwd=folder) for folder in (solved[1].parent, tmp_path))
    digests = re.compile("[0-9a-f]{16,}")
    assert (new.returncode, digests.sub("", new.stdout), digests.sub("", new.stderr)) == (
        old.returncode,
        digests.sub("", old.stdout),
        digests.sub("", old.stderr),
    )
    assert bool(new.stdout) != (command[-1] == "e7.013")


def test_eval_takes_the_long_file_itself(solved):
    tables = [run("eval", "--function", "A7", "--", path, "-2..5").stdout for path in solved[:2]]
    assert tables[0] == tables[1] and len(tables[0].splitlines()) == 7


def test_a_page_and_an_export_have_a_limit(solved, tmp_path, monkeypatch):
    pegproof.report(solved[1], out=tmp_path / "f.html")
    assert "system of 30 functions and 2,100 equations" in (tmp_path / "f.html").read_text()
    monkeypatch.setattr(large_certificate, "MAX_LISTED_EQUATIONS", 100)
    with pytest.raises(pegproof.LimitError, match=r"its 2,100 equations are more than the limit of 100 .* --state"):
        pegproof.report(solved[1], out=tmp_path / "f.html")


@pytest.mark.parametrize(
    ("line", "kind", "message"),
    [
        ("A1(n) = A2(n-1) +", pegproof.InputError, "1001:18: the statement ends early"),
        ("[e0.3] A1(n) = 1", pegproof.InputError, "1001:1: the label e0.3 is already used on line 5"),
        ("A1(n) = 1 + B(n)", pegproof.InputError, "1001:13: unknown function B"),
        (" A1(n) = A1(n) - 1", pegproof.InputError, "1001:2: this equation puts A1(1) below itself"),
        ("B(n) = B(n-1) for n >= 3", pegproof.InputError, "1001:1: no equation gives B(3) a value"),
        (
            "B(n) = C(n) + A0(n) for n >= 1\nC(n) = B(n) for n >= 1",
            pegproof.InputError,
            "1001:1: a cycle at the same n",
        ),
        ("claim A1(n) >= 0 for n >= -1", pegproof.InputError, "1001:1: the claim needs A1(-1)"),
        (
            "A1(n) = n*A1(n-1)",
            pegproof.LimitError,
            "only a plain system may have more than the limit of 100 statements",
        ),
        (
            "A1(n) = 2^n",
            pegproof.LimitError,
            "1001:1: this equation has a power with the variable in its exponent, and",
        ),
        (
            "B(0) = 1\nB(n) = 2B(n-1)",
            pegproof.LimitError,
            "a value is too large for the prover's integers, and only",
        ),
    ],
)
def test_a_fault_in_a_file_too_long_for_the_ordinary_route(monkeypatch, in_process, line, kind, message):
    monkeypatch.setattr(limits, "MAX_BYTES", 50_000)
    monkeypatch.setattr(limits, "MAX_STATEMENTS", 100)
    lines = chain().splitlines()
    with pytest.raises(kind, match=re.escape(message)):
        pegproof.solve_text("\n".join([*lines[:1000], line, *lines[1000:]]))


def test_a_long_file_of_another_form_takes_the_ordinary_route(monkeypatch, in_process):
    monkeypatch.setattr(limits, "LARGE_LINES", 5)
    monkeypatch.setattr(large_solving, "MOST_SPELLED_OUT", 5)
    cases = ("B(n) = 2^n", 1, 8), ("B(0) = 1\nB(n) = 2B(n-1)", 1, 8), ("B(n) = floor(n/2)", 3, 1)
    for line, version, value in cases:
        result = pegproof.solve_text(chain(1, 8) + line)
        assert (result.verdict, result.certificate.document["version"], result.certificate.value(3, "B")) == (
            "proved",
            version,
            value,
        )


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with open(tmp_path / "f.rec", "wb") as file:
        file.truncate(limits.MAX_LARGE_BYTES + 1)
    done = run("solve", tmp_path / "f.rec")
    assert (done.returncode, "larger than the limit of 2,000 MiB" in done.stderr) == (3, True)


def test_the_default_time_limit_grows_with_the_file(monkeypatch):
    from prover.symbolic.stoppable import OutOfTime

    def out_of_time(*_):
        raise OutOfTime("")

    monkeypatch.setattr("pegproof.worker.Worker.run", out_of_time)
    text = "#" * 3_500_000
    assert pegproof.solve_text(text).notes == ("The time limit of 303 s ran out.",)
    assert pegproof.solve_text(text, timeout=300).notes == ("The time limit of 300 s ran out.",)


def test_progress_names_each_phase(solved):
    phases = {}
    pegproof.solve(solved[0], progress=lambda phase, done, total: phases.update({phase: total}))
    assert (phases["reading"], phases["verifying"]) == (2132, 30)
    assert {"iterating", "writing the certificate", "checking equations"} <= phases.keys()


def test_the_frozen_sample_opens_whole():
    path = FROZEN / "system-v2.json.gz"
    assert json.loads(gzip.decompress(path.read_bytes()))["version"] == 2
    verdict, certificate = pegproof.check(path), pegproof.load(path)
    assert (verdict.verdict, len(certificate.system.equations)) == ("valid", 2560)
    assert certificate.formulas["A12"].shortest() == proof("ab", 3).formula(12, "additional").shortest()
    assert certificate.finding(2559).equation.label.startswith("AB.3.786.")


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ("g(0) = 0\ng(n) = n\ng(n) = 5 for n > 2", "both apply at some n"),
        ("g(3) = 0\ng(n) = n\nh(n) = max(g(n-1), 1)", "one branch has none"),
        ("g(0) = 0\ng(4) = 1\ng(n) = g(n-1) + 1 for n >= 1", "overrides the equation"),
    ],
)
def test_the_notes_are_those_of_the_ordinary_route(in_process, monkeypatch, lines, said):
    text = "".join(f"f{i}(n) = n + {i}\n" for i in range(9)) + lines
    ordinary = pegproof.solve_text(text)
    monkeypatch.setattr(limits, "LARGE_LINES", 3)
    monkeypatch.setattr("pegproof.systems.large_solving.MOST_SPELLED_OUT", 3)
    large = pegproof.solve_text(text)
    assert (ordinary.certificate.document["version"], large.certificate.document["version"]) == (1, 2)
    assert large.notes == ordinary.notes and said in large.notes[0]


def test_comments_do_not_count_as_statements():
    text = "# a = b\n" * (limits.MAX_STATEMENTS + 1) + "f(0) = 0\nf(n+1) = f(n) + 1"
    assert pegproof.solve_text(text).verdict == "proved"
