"""What a reader of a report relies on: the way back, the verdicts, the command, the search, and printing."""

import re
import shlex
import shutil

import pytest
from browsing import results
from playwright.sync_api import expect
from support import DATA, PROOFS, ROOT, run, run_json

import pegproof

FROZEN = DATA / "frozen"
FOUR_PEGS = FROZEN / "bound-v1-ab4.json.gz"
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def packs(tmp_path_factory):
    out = tmp_path_factory.mktemp("packs") / "packs.json"
    pegproof.solve(ROOT / "examples" / "packs.rec", out=out)
    return out


def test_back_returns_to_the_state_that_the_menu_showed(visit):
    page = visit(PROOFS / "ab3.json.gz")
    title = page.locator("#detail-title")
    page.get_by_role("navigation").get_by_role("link", name="States").click()
    for state in 1, 38, 506:
        page.locator(f'.detail a[href="#state-{state}"]').first.click()
        expect(title).to_have_text(f"State {state}")
    for state in 38, 1, 0:
        page.go_back()
        expect(title).to_have_text(f"State {state}")
    page.go_forward()
    expect(title).to_have_text("State 1")
    page.get_by_role("navigation").get_by_role("link", name="Plots").click()
    page.reload()
    expect(title).to_have_text("State 1")


def test_a_checked_page_says_proved_and_refuted_and_sets_them_apart(visit, tmp_path):
    (tmp_path / "s.rec").write_text("f(0) = 0\nf(n) = f(n-1) + 2\nclaim f(n) >= n\nclaim f(n) <= 9\n")
    pegproof.solve(tmp_path / "s.rec", out=tmp_path / "s.json")
    look = "e => [getComputedStyle(e).color, getComputedStyle(e, '::before').content]"
    for check, words in (False, ["Stated to hold", "Stated to fail"]), (True, ["Proved", "Refuted"]):
        page = visit(tmp_path / "s.json", check=check)
        expect(page.locator("#claims .kind")).to_have_text(words)
        true, false = (page.locator(f"#claim-{i} .kind").evaluate(look) for i in (1, 2))
        assert true[0] != false[0] and true[1] != false[1]
        assert bool(re.search("as stated|stated to", page.inner_text("main"), re.IGNORECASE)) != check
    shown = run("show", tmp_path / "s.json", "--check").stdout
    assert "Claim proved" in shown and "Claim refuted" in shown and "stated to" not in shown


@pytest.mark.parametrize("source", ["mm2", FROZEN / "bound-v1.json", FROZEN / "strategy-v1.json"], ids=str)
def test_a_checked_theorem_is_proved(visit, source):
    expect(visit(source).locator(".theorem strong")).to_have_text("As stated.")
    expect(visit(source, check=True).locator(".theorem strong")).to_have_text("Proved.")


def test_a_checked_short_certificate_claims_only_its_upper_bound(visit):
    expect(visit(FROZEN / "game-v3-short.json.gz", check=True).locator(".theorem strong")).to_have_text(
        "Only the upper bound was checked."
    )
    expect(visit(FROZEN / "game-v3-long", check=True).locator(".theorem strong")).to_have_text("Proved.")


@pytest.mark.parametrize("name", ["my runs/mm2", "mm2", "-c.json"])
def test_the_command_checks_this_very_file(visit, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my runs").mkdir()
    shutil.copy(PROOFS / "ab1.json", tmp_path / name)
    page = visit(pegproof.load(name))
    _, *arguments = shlex.split(page.locator("#command").inner_text())
    assert run_json(*arguments)["game"] == "ab"
    (tmp_path / name).unlink()
    assert run(*arguments).returncode == 2, "no shipped certificate may stand in for it"


def test_the_four_peg_theorem_has_its_better_value_and_its_open_n(visit):
    theorem = visit("mm4-worst").locator("#theorem")
    expect(theorem).to_contain_text("W(14) = 8")
    expect(theorem).to_contain_text("open for n ≥ 18 with n mod 4 = 2")


@pytest.mark.parametrize("source", ["ab2", "ab2-worst", PROOFS / "ab3.json.gz", FOUR_PEGS], ids=str)
def test_the_search_finds_its_own_examples(visit, source):
    page = visit(source)
    examples = re.findall(r"such as (\S+)[,.](?: |$)", page.locator("#hint").inner_text())
    assert examples and all(results(page, example) for example in examples)


def test_the_search_takes_labels_and_grouped_digits(visit):
    page = visit("mm2")
    assert results(page, "MM.2.3.10") == results(page, "[mm.2.3.10]") == ["MM.2.3.10", "3"]
    page.keyboard.press("Enter")
    expect(page.locator('[id="MM.2.3.10"]')).to_be_in_viewport()
    assert results(page, "MM.2.6.1") == results(page, "AB.2.1.1") == []
    page = visit(PROOFS / "ab3.json.gz")
    assert results(page, "7,000") == results(page, "AB.3.7000.2") == ["7000"]


def test_every_clause_can_be_opened_and_searched(visit):
    certificate = pegproof.load(FOUR_PEGS)
    longest = max(range(certificate.states), key=lambda index: len(certificate.state(index).clauses))
    clauses = certificate.state(longest).clauses
    last = "(" + ",".join("*" if color is None else str(color) for color in clauses[-1]) + ")"
    page = visit(FOUR_PEGS, f"#state-{longest}")
    assert last not in page.inner_text(".detail")
    page.get_by_text(f"and {len(clauses) - 40:,} more").click()
    assert last in page.inner_text(".detail") and str(longest) in results(page, last)


def test_print_has_what_is_folded(visit):
    page = visit(PROOFS / "ab3.json.gz", "#state-12")
    folds = page.locator("details")
    seen = "addEventListener('beforeprint', () => (window.printed = document.querySelector('main').innerText))"
    page.evaluate(f"() => {{ {seen} }}")
    assert folds.count() >= 3 and page.locator(".parents a").count() == 0
    page.pdf()
    printed = page.evaluate("printed")
    assert f"{pegproof.evaluate('ab3', 17):,}" in printed and "Start in the first state" in printed
    assert page.locator(".parents a").count() > 40 and page.locator("details[open]").count() == 0


def test_all_residues_but_one_are_named_by_that_one(visit, packs):
    text = visit(packs).inner_text("main")
    assert "n mod 23 ≠ 0" in text and " or 22" not in text


def test_a_system_is_titled_by_what_it_defines(visit, packs, tmp_path):
    title = visit(packs).title()
    assert all(name in title for name in ("bolts", "nuts", "total"))
    (tmp_path / "s.rec").write_text("h(0) = 0\nh(n) = h(n-1) + 3\n")
    pegproof.solve(tmp_path / "s.rec", out=tmp_path / "s.json")
    assert "h(n) = h(n-1) + 3" in visit(tmp_path / "s.json").title()
