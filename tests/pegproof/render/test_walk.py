"""The report's walk through a game, in headless Chromium."""

import json

import naive
import pytest
from playwright.sync_api import expect
from support import DATA, PROOFS

import pegproof

FROZEN = DATA / "frozen"
slow = pytest.mark.slow

# Follows every answer that the walk would offer, and gives the number of secrets, their total and their worst case.
EVERY_GAME = """n => {
  const game = new Game(data.strategy, n), result = [0, 0, 0];
  const walk = (position, depth, size) => {
    const { answers } = game.turn(position);
    if (size && answers.reduce((sum, answer) => sum + answer.secrets, 0) !== size) throw new Error("a wrong count");
    for (const { next, secrets } of answers) {
      if (next) walk(next(), depth + 1, secrets);
      else [result[0], result[1], result[2]] = [result[0] + 1, result[1] + depth, Math.max(result[2], depth)];
    }
  };
  walk(game.start(), 1);
  return result;
}"""


def questions(page):
    return [tuple(map(int, text.strip("()").split(","))) for text in page.locator(".question").all_text_contents()]


def clicked(page, secret):
    """The questions that a reader is asked who answers for this secret."""
    while page.locator("#walk-answers button").count():
        black, white = naive.answer(secret, questions(page)[-1])
        page.locator("#walk-answers button", has_text=f"{black}B{white}W").click()
    return questions(page)


@slow
@pytest.mark.parametrize(
    ("source", "n", "secret"),
    [
        ("mm2", 9, (7, 2)),
        ("ab3-consistent", 12, (11, 0, 5)),
        ("mm4x6", None, (0, 1, 3, 3)),
        ("mm4-worst", 18, (17, 3, 3, 9)),
        (FROZEN / "bound-v1-ab4.json.gz", 60, (59, 3, 21, 9)),
    ],
)
def test_clicking_answers_gives_the_questions_of_play(visit, source, n, secret):
    page = visit(source)
    if n:
        page.get_by_label("Number of colors").fill(str(n))
    else:
        expect(page.get_by_label("Number of colors")).to_be_hidden()
    asked, played = clicked(page, secret), pegproof.play(source, n, secret)
    assert asked == played
    expect(page.locator("#walk-status")).to_contain_text(f"with {len(played)} questions")


@slow
@pytest.mark.parametrize(
    ("source", "numbers"),
    [
        ("mm1", [1, 5]),
        ("mm2", range(1, 12)),
        ("ab2-worst", range(2, 12)),
        (PROOFS / "ab3.json.gz", range(3, 11)),
        ("ab3-consistent", [8]),
        (FROZEN / "bound-v1-ab3.json.gz", [5, 13]),
        (FROZEN / "bound-v1-ab4.json.gz", [6]),
        ("mm4x6", [6]),
    ],
    ids=str,
)
def test_all_games_of_the_walk_have_the_certified_cost(visit, source, numbers):
    page, certificate = visit(source), pegproof.load(source)
    for n in numbers:
        secrets, total, worst = page.evaluate(EVERY_GAME, n)
        value = certificate.upper if certificate.kind == "strategy" else certificate.value(n)
        assert secrets == certificate.game.secrets(n)
        assert (worst if getattr(certificate, "worst", True) else total) == value


def test_undo_restart_and_a_number_out_of_range(visit):
    page = visit("ab2")
    status, undo = page.locator("#walk-status"), page.get_by_role("button", name="Undo")
    expect(status).to_have_text("90 secrets left. The answer to (0,1) is:")
    expect(undo).to_be_disabled()
    page.get_by_role("button", name="0B0W 56 secrets").click()
    page.get_by_role("button", name="2B0W found").click()
    expect(status).to_have_text("Found (2,3) with 2 questions.")
    undo.click()
    expect(status).to_contain_text("56 secrets left")
    page.get_by_role("button", name="Start again").click()
    assert questions(page) == [(0, 1)]
    for typed in "1", "2.5", "1001", "":
        page.get_by_label("Number of colors").fill(typed)
        expect(page.locator("#walk-note")).to_have_text("Give a whole number from 2 to 1,000.")
        assert questions(page) == []


@slow
def test_a_strategy_with_a_gap_says_so(visit, tmp_path):
    document = json.loads((FROZEN / "bound-v1.json").read_text())
    document["nodes"][1][0] = "07"
    (tmp_path / "c.json").write_text(json.dumps(document))
    with pytest.raises(pegproof.InvalidCertificateError, match="unknown color"):
        pegproof.report(tmp_path / "c.json", tmp_path / "r.html")
    document["nodes"][1][0] = "0."
    document["nodes"][0][0] = "01"
    (tmp_path / "c.json").write_text(json.dumps(document))
    page = visit(tmp_path / "c.json")
    page.get_by_label("Number of colors").fill("2")
    expect(page.locator("#walk-status")).to_have_text("The strategy fails here: its question lacks a color.")


@slow
@pytest.mark.parametrize("source", ["mm2", "mm4x6"])
def test_the_table_links_its_own_rows_and_fits_a_phone(visit, source):
    page = visit(source, width=320)
    for fold in page.locator("#strategy summary").all():
        fold.click()
    link = page.locator(".moves a").last
    link.click()
    expect(page.locator(link.get_attribute("href"))).to_be_in_viewport()
    assert page.evaluate("[...document.querySelectorAll('.moves a')].every(a => byId(a.hash.slice(1)))")
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
