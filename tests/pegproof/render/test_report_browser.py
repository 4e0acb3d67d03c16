"""The report in headless Chromium."""

import json
import re

import pytest
from browsing import results
from playwright.sync_api import expect
from support import DATA, PROOFS, ROOT

import pegproof
from generator.rules.patterns import tuple_text
from pegproof.games import explanation

FROZEN = DATA / "frozen"
HOSTILE = "</script><!--<script><img src=x onerror=alert(1)>\"'&amp;$data ${x} \\u003c"
# The format allows no markup in a name, but it does allow quotes, braces and length.
ODD_NAME = "fé" + "w" * 150 + "_{a,b}'"


def overflow(page):
    return page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")


def test_links_and_the_back_button(visit):
    page = visit(PROOFS / "mm2.json")
    title = page.locator("#detail-title")
    expect(title).to_have_text("State 0")
    page.locator('.children a[href="#state-3"]').click()
    expect(page.locator("#state-3")).to_contain_text("(0,0) | (0,*) | (1,1) | (*,1)")
    expect(page.locator("#state-3")).to_be_focused()
    assert page.locator(".detail .table dd").all_text_contents() == ["3", "7", "13"]
    assert page.locator(".others a").all_text_contents() == ["A2", "A3"]
    assert page.locator(".parents a").all_text_contents() == ["A0"]
    page.locator('.graph a[href="#state-5"]').click()
    expect(title).to_have_text("State 5")
    expect(title).to_be_in_viewport()
    page.get_by_role("link", name="Its equations").click()
    expect(page.locator('[id="MM.2.5.1"]')).to_be_in_viewport()
    for state in 5, 3, 0:
        page.go_back()
        expect(title).to_have_text(f"State {state}")
    page.go_forward()
    expect(title).to_have_text("State 3")


def test_a_link_to_no_state_says_so(visit):
    expect(visit(PROOFS / "mm2.json", "#state-6").locator("#detail-title")).to_have_text("There is no state 6")


def test_search(visit):
    page = visit(PROOFS / "mm2.json")
    assert results(page, "A3") == results(page, "state 3") == ["3"]
    assert results(page, "(0,*) (0,0)") == ["3", "5"]
    assert results(page, "(0,0) | (0,*[n-1])") == ["5", "3"]
    assert results(page, "n^2 + 5n - 8") == ["3"]
    assert results(page, "(9,9) [") == []
    expect(page.get_by_role("status")).to_have_text("No state matches")
    assert len(results(page, "")) == 6
    results(page, "4")
    page.keyboard.press("Enter")
    expect(page.locator("#detail-title")).to_have_text("State 4")


@pytest.mark.parametrize(
    "certificate",
    [PROOFS / "mm1.json", PROOFS / "mm2.json", PROOFS / "ab2-worst.json", *sorted(FROZEN.glob("system-*.json"))],
    ids=lambda path: path.name,
)
@pytest.mark.slow
def test_nothing_sticks_out_on_a_phone(visit, certificate):
    states_a_file = certificate.name.startswith("system-v3")  # such a page has definitions, and no states
    section, line = ("#definitions", "p") if states_a_file else ("#state-0", ".case")
    page = visit(certificate, section, 320)
    expect(page.locator(f"{section} {line}").first).to_be_visible()
    assert overflow(page) == 0


def test_claims_and_bounds_come_before_residues_which_unfold(visit, tmp_path):
    pegproof.solve(ROOT / "examples" / "packs.rec", out=tmp_path / "packs.json")
    page = visit(tmp_path / "packs.json", width=320)
    assert page.locator("h2").all_text_contents()[:3] == ["Claims", "Bounds", "Solutions"]
    cases = page.locator("#theorem .case:visible")
    expect(cases).to_have_count(2)
    page.get_by_text("The other 18 residues").click()
    expect(cases).to_have_count(20)
    assert overflow(page) == 0


def test_a_marker_keeps_its_meaning_and_its_color_across_plots(visit):
    look = "mark => [mark.closest('span').textContent, mark.getAttribute('d'), getComputedStyle(mark).fill]"
    keys = set()
    for certificate in PROOFS / "mm2.json", PROOFS / "ab2-worst.json", FROZEN / "system-v1-bounds.json":
        page = visit(certificate)
        keys |= {tuple(mark.evaluate(look)) for mark in page.locator(".legend path").all()}
    looks = {label: rest for label, *rest in keys}
    assert len(looks) == len(keys) and looks.pop("exact values") == looks["standard rules"]
    assert sorted(looks) == ["lower bound", "standard rules", "upper bound"]
    assert all(len(set(column)) == 3 for column in zip(*looks.values(), strict=True))


def test_light_and_dark_both_have_contrast(visit):
    page, levels = visit(PROOFS / "ab1.json"), {}
    for scheme in "light", "dark":
        page.emulate_media(color_scheme=scheme)
        colors = page.evaluate("(s => s.backgroundColor + s.color)(getComputedStyle(document.body))")
        channels = list(map(int, re.findall(r"\d+", colors)))
        levels[scheme] = (sum(channels[:3]) - sum(channels[3:])) / 3
    assert levels["light"] > 180 and levels["dark"] < -180


def test_hostile_text_stays_text(visit, tmp_path):
    document = json.loads((FROZEN / "system-v1.json").read_text().replace('"A"', json.dumps(ODD_NAME)))
    system = document["system"]
    system["variable"] = "k_{1,2}'"
    system["patterns"] = [{"function": ODD_NAME, "text": HOSTILE + "x" * 300}]
    for number, equation in enumerate(system["equations"]):
        equation["label"] = f"{number}{HOSTILE}"
    certificate = tmp_path / "-<img src=x onerror=alert(1)> $(a)&.json"
    certificate.write_text(json.dumps(document))
    page = visit(certificate, "#state-0", 320)
    assert page.locator("img").count() == 0 and page.locator("script").count() == 2
    assert page.locator("#file").text_content() == certificate.name
    assert page.locator("#command").text_content() == f"pegproof check '{certificate}'"
    assert page.locator("#detail-title").text_content() == ODD_NAME
    assert page.locator(".detail .pattern").text_content() == HOSTILE + "x" * 300
    assert page.locator("#equation-1 .label a").text_content() == f"[0{HOSTILE}]"
    assert f"{ODD_NAME}(k_{{1,2}}') = " in page.locator(".detail .what").first.text_content()
    assert results(page, HOSTILE) == [ODD_NAME]
    assert overflow(page) == 0


@pytest.mark.slow
def test_three_pegs_show_where_the_rules_differ(visit):
    page = visit(PROOFS / "ab3.json.gz", width=360)
    rows = page.locator("#values tbody tr")
    assert rows.nth(1).locator("th, td").all_text_contents() == ["4", "24", "72", "69", "72", "3.0000"]
    assert [key.get_attribute("class") for key in page.locator(".legend path").all()] == [
        "value",
        "additional",
        "live",
        "value",
    ]
    assert page.locator("#values mark").all_text_contents()[:2] == ["69", "839"]
    page.locator("#values summary").click()
    page.locator("#additional a").click()
    expect(page.locator("#state-0")).to_contain_text("The additional color helps for n = 4.")
    assert page.locator("#state-0 h5").count() > 1
    assert overflow(page) == 0


@pytest.mark.slow
def test_three_peg_states_are_drawn_on_demand(visit):
    certificate = pegproof.load(PROOFS / "ab3.json.gz")
    for state in 12, 4321, certificate.states - 1:
        page = visit(PROOFS / "ab3.json.gz", f"#state-{state}")
        expect(page.locator(f"#state-{state} h3")).to_be_in_viewport()
        best = certificate.best_questions(state)
        steps = page.locator(".steps").first.locator("> li").all()
        assert [step.locator(".what").text_content() for step in steps] == list(map(tuple_text, best))
        for step, question in zip(steps, best, strict=True):
            parts = explanation.parts(certificate, state, question)
            linked = [link.get_attribute("href") for link in step.locator("a").all()]
            assert linked == [f"#state-{part.state}" for part in parts if part.state is not None]
    assert page.locator("#states *").count() < 1000
    expect(page.get_by_role("button", name="Next")).to_be_disabled()
    assert results(page, certificate.pattern(4321).indexed_text())[0] == "4321"
    results(page, "")
    page.get_by_role("button", name="Next").click()
    expect(page.get_by_role("status")).to_have_text(f"13 to 24 of {certificate.states:,}")
    page.locator("#results a").first.click()
    page.locator(".detail summary").click()
    expect(page.locator(".parents a").first).to_be_visible()
