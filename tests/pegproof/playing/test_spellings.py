"""Answers as players write them, and what the dialogue does with one that has two readings."""

import io
import random

import pytest

import pegproof
from generator.rules.game import Game
from pegproof.playing.colors import Palette
from pegproof.playing.dialogue import Dialogue
from pegproof.playing.spellings import readings

BOTH = [
    "{b} {w}", "{b},{w}", "({b}, {w})", "{b}{w}", "{b}/{w}", "{b}B{w}W", "{w}W {b}B", "{b}A{w}B", "{w}B{b}A",
    "{b}b{w}c", "{w}c, {b}b", "A{b}B{w}", "W{w} B{b}", "{b} bull {w} cows", "{w} cow and {b} bulls.",
    "{b} black pegs, {w} white", "white: {w}, black: {b}", "{b}b{w}", "{b} {w}w",
]  # fmt: skip


@pytest.mark.parametrize("form", BOTH)
def test_a_spelling_with_both_counts_has_one_reading(form):
    for black, white in Game("mm", 4).answers:
        text = form.format(b=black, w=white)
        for typed in text, text.upper(), text.lower(), f"  {text}\r\n":
            assert readings(typed, 4, True) == readings(typed, 4, False) == [(black, white)], typed


@pytest.mark.parametrize(
    ("typed", "answer"),
    [
        *[(typed, (0, 0)) for typed in ("0", "0B", "none", "no bulls", "\ufeff0")],
        *[(typed, (1, 2)) for typed in ("BWW", "wbw", "b c c", "ABB", "black white white", "one bull, two cows")],
        *[(typed, (0, 1)) for typed in ("w", "a cow", "1C", "cow")],
        ("2W", (0, 2)),
        ("3A", (3, 0)),
        ("a bull and a cow", (1, 1)),
        ("\uff11\uff21\uff12\uff22", (1, 2)),
        ("WIN!", (4, 0)),
    ],
)
def test_other_spellings(typed, answer):
    assert readings(typed, 4, True) == readings(typed, 4, False) == [answer]


def test_spellings_with_two_readings():
    assert readings("2", 4, False) == readings("2B", 4, True) == readings("bb", 4, True) == [(2, 0), (0, 2)]
    assert readings("2B", 4, False) == readings("bb", 4, False) == [(2, 0)]
    assert readings("1 2B", 4, False) == [(2, 1), (1, 2)]
    assert readings("10", 12, False) == [(10, 0), (0, 10), (1, 0)]


@pytest.mark.parametrize(
    "typed",
    ["", "what", "-1 0", "1.5", "1 2 3", "1B2B", "1W1C", "1A1B1W", "B2W", "1 bull 2 bulls", "cows", "\0", "²x"],
)
def test_what_is_no_answer(typed):
    assert readings(typed, 4, True) == []


def talk(name, *lines):
    player, out = pegproof.Player(name), io.StringIO()
    typed = b"".join((line if isinstance(line, bytes) else line.encode()) + b"\n" for line in (*lines, "quit"))
    dialogue = Dialogue(player, Palette(player.colors), io.BytesIO(typed), out)
    dialogue.run()
    return [answer for _, answer in dialogue.turns], out.getvalue()


@pytest.mark.parametrize(
    ("reply", "answers"),
    [("2 0", [(2, 0)]), ("bulls", [(2, 0)]), ("cow", [(0, 2)]), ("b", []), ("1", []), ("", [])],
)
def test_the_ab_game_asks_about_a_lone_b(reply, answers):
    found, said = talk("ab4x10", "2B", reply)
    assert found == answers
    assert "Do you mean 2 bulls and 0 cows (type `2 0`), or 0 bulls and 2 cows (type `0 2`)?" in said


def test_mastermind_asks_about_a_lone_b_only_after_an_a():
    assert talk("mm4x6", "1B")[0] == [(1, 0)]
    found, said = talk("mm4x6", "1A0B", "1B")
    assert found == [(1, 0)] and "Do you mean 1 black peg and 0 white pegs" in said


def test_a_contradiction_is_put_in_bulls_and_cows():
    assert "0B0C contradicts the earlier answers: only " in talk("ab4x10", "0", "0", "0")[1]


def test_no_piece_of_a_long_line_is_an_answer():
    for length in 198, 199, 200, 201, 202, 402, 5000:
        found, said = talk("mm4x6", "x" * length + "1 0", "2W")
        assert (found, said.count("That is not an answer")) == ([(0, 2)], 1)


def test_any_bytes_leave_the_game_sound():
    choose = random.Random(9)
    pieces = [b"cows", b"undo", *(bytes([byte]) for byte in b"0129abcw,( \xff\0")]
    lines = [b"".join(choose.choices(pieces, k=choose.randrange(5))) for _ in range(3000)]
    answers, replay = talk("ab4x10", *lines)[0], pegproof.Player("ab4x10")
    assert answers
    for answer in answers:
        replay.answer(*answer)
