"""`pegproof play` from the command line: through a pipe, and at a terminal."""

import os
import pty
import re
import select
import subprocess

import naive
import pytest
from support import COMMAND, proof_path, run, run_json


def converse(*lines, n=4):
    return run("play", proof_path("mm", 2), n, input="".join(f"{line}\n" for line in lines))


def test_a_person_answers_and_a_typo_asks_again():
    done = converse("what", "1 1", "9 9", "", "-1 0", "0B2W", "2, 0")
    assert done.returncode == 0
    assert done.stdout.count("1. (0,1)?") == 6
    assert done.stdout.count("That is not an answer") == 3
    assert done.stdout.count("That cannot be") == 2
    assert done.stdout.endswith("Found (1,0) with 2 questions.\n")


def test_a_contradiction_is_pointed_out_and_can_be_undone():
    done = converse("0 2", "0 0", "undo", "undo", "20")
    assert "0B0W contradicts the earlier answers: only 2B0W can be right here" in done.stdout
    assert "there is no answer to take back" in done.stdout
    assert done.stdout.endswith("Found (0,1) with 1 question.\n")


def test_answers_that_use_up_the_colors_contradict():
    assert "0B0W contradicts the earlier answers" in converse("0 0", "0 0").stdout


def test_answers_that_end_early():
    done = converse("0 0")
    assert (done.returncode, done.stderr) == (2, "pegproof: the answers ended before the secret was found\n")


def test_json_keeps_the_dialogue_off_standard_output():
    assert run_json("play", proof_path("mm", 2), 4, input="0 2\n2 0\n")["questions"] == [[0, 1], [1, 0]]


@pytest.mark.parametrize(
    ("game", "n", "secret", "status", "cause"),
    [
        ("mm", 4, "1", 2, "must have 2 colors"),
        ("mm", 4, "1,4", 2, "from 0 to 3, not 4"),
        ("mm", 4, "1,x", 2, "'x' is not a whole number"),
        ("ab", 4, "1,1", 2, "repeats no color"),
        ("ab", 1, "0,0", 2, "needs at least 2 colors"),
        ("mm", 10**7, "0,0", 3, "at most 1,000,000 colors"),
    ],
)
def test_bad_games(game, n, secret, status, cause):
    done = run("play", proof_path(game, 2), n, "--secret", secret)
    assert (done.returncode, done.stderr.count("\n")) == (status, 1)
    assert cause in done.stderr


@pytest.mark.parametrize(
    ("arguments", "secret", "shown"),
    [
        ("mm3 10 --secret 314", [3, 1, 4], "(3,1,4)"),
        ("mm2 --secret 3,1 12", [3, 1], "(3,1)"),
        ("mm1 20 --secret 14", [14], "(14)"),
        ("ab4x10 --secret 0915", [0, 9, 1, 5], "(0,9,1,5)"),
        ("mm4x6 6 --names 1-6 --secret 6611", [5, 5, 0, 0], "(6,6,1,1)"),
        ("mm2 --names RGBYOP --secret pr", [5, 0], "(P,R)"),
        ("ab2 --names red,green,blue --secret Blue,red", [2, 0], "(blue,red)"),
    ],
)
@pytest.mark.slow
def test_a_secret_in_the_players_own_names(arguments, secret, shown):
    assert f"Found {shown} with" in run("play", *arguments.split()).stdout
    assert run_json("play", *arguments.split())["secret"] == secret


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("mm2 --secret 31", "give the number of colors"),
        ("mm2 11 --secret 31", "separate its colors by commas"),
        ("mm4x6 7", "for n = 6 colors only"),
        ("mm4x6 --names RGB", "for n = 6 colors only, and not for 3"),
        ("mm2 4 --names RGB", "must name 4 colors, and it names 3"),
        ("mm4x6 --names 1-6 --secret 0123", "'0' is not one of the colors 1, 2, 3, 4, 5, 6"),
        ("ab4x10 --names 1-10 --secret 1,2,2,10", "repeats no color"),
    ],
)
def test_arguments_that_do_not_fit(arguments, cause):
    done = run("play", *arguments.split(), input="")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


def test_quit_ends_the_game():
    assert converse("0 0", "QUIT", "0 0").stdout.endswith("Stopped after 1 answer, before the secret was found.\n")
    data = run_json("play", "mm2", 4, input="0\nquit\n")
    assert data == {"questions": [[0, 1]], "answers": [[0, 0]], "secret": None, "checked": False}


def test_bulls_and_cows_at_a_terminal():
    ours, theirs = pty.openpty()
    process = subprocess.Popen([*COMMAND, "play", "ab4x10"], stdin=theirs, stdout=theirs, stderr=theirs)
    os.close(theirs)

    def read_to(pattern):
        seen = ""
        while not (found := re.search(pattern, seen)):
            assert select.select([ours], [], [], 120)[0], seen
            seen += os.read(ours, 4096).decode()
        return found

    try:
        screen, bulls = "", 0
        while bulls < 4:
            prompt = read_to(r"\(([\d,]+)\)\? $")
            bulls, cows = naive.answer((9, 0, 2, 7), tuple(map(int, prompt[1].split(","))))
            os.write(ours, f"{bulls}A{cows}B\n".encode())
            screen += prompt.string
        screen += read_to(r"questions\.\r\n").string
        assert process.wait(120) == 0
    finally:
        process.kill()
        os.close(ours)
    assert "bulls" in screen and "cows" in screen and "black" not in screen
    assert "1. (0,1,2,3)? 1A1B\r\n2. (" in screen and "4A0B\r\nFound (9,0,2,7) with" in screen
