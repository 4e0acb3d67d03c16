"""A checkpoint lets a killed run go on, and is refused if it is of another game, damaged or in use."""

import random
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from support import DATA, run

import pegproof
from generator.rules.game import Game
from generator.worst_case.checkpoint import FILE, open_checkpoint
from generator.worst_case.knowledge import Knowledge, Loss, Win
from generator.worst_case.tasks import board_of
from pegproof import InputError, InvalidCertificateError

pytestmark = pytest.mark.slow
GAME = Game("mm", 3)
# It kills itself, with no clean-up, in the middle of the search, and first prints how many facts it has learned.
KILLED = """
import os, signal, sys, pegproof
from generator.worst_case.knowledge import Knowledge
learn, facts, reports = Knowledge.learn, set(), []

def counted(known, name, fact):
    if known.on_learn and known.outcome(name, fact.left) is None:
        facts.add((name, type(fact)))
    learn(known, name, fact)

def progress(phase, done, total):
    reports.append(phase)
    if len(reports) == 8:
        print(len(facts), flush=True)
        os.kill(os.getpid(), signal.SIGKILL)

Knowledge.learn = counted
pegproof.bound("mm", 3, checkpoint=sys.argv[1], progress=progress)
"""


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished") / "checkpoint"
    return folder, pegproof.bound("mm", 3, checkpoint=folder)


@pytest.fixture
def folder(finished, tmp_path):
    return shutil.copytree(finished[0], tmp_path / "copy")


def facts_in(folder, game=GAME):
    known = Knowledge()
    with open_checkpoint(folder, game, known):
        return known.wins.by_name, known.losses.by_name


def test_a_second_run_searches_nothing_that_the_first_settled(finished, folder):
    again = pegproof.bound("mm", 3, checkpoint=folder)
    assert (again.verdict, again.ended) == ("proved", "met")
    assert again.sets < finished[1].sets / 3


@pytest.mark.slow
@pytest.mark.parametrize("version", [1, 2])
def test_a_checkpoint_of_each_version_is_read_and_added_to(version, tmp_path):
    game, frozen = Game("ab", 2), DATA / "frozen" / f"checkpoint-v{version}.sqlite"
    fresh = pegproof.bound("ab", 2, checkpoint=tmp_path / "fresh", check=False)
    shutil.copy(frozen, tmp_path / FILE)
    wins, losses = facts_in(tmp_path, game)
    assert wins and losses and (wins, losses) == facts_in(tmp_path / "fresh", game)
    assert pegproof.bound("ab", 2, checkpoint=tmp_path, check=False).sets < fresh.sets

    board, known = board_of(game), Knowledge()
    name = board.position(board.whole_game(99)).name
    with open_checkpoint(tmp_path, game, known):
        known.learn(name, Loss(1, b""))
    assert facts_in(tmp_path, game) == (wins, losses | {name: Loss(1, b"")})


def test_a_killed_run_loses_nothing_and_goes_on(finished, tmp_path):
    done = subprocess.run([sys.executable, "-c", KILLED, tmp_path], capture_output=True, text=True)
    assert done.returncode == -9
    assert 0 < int(done.stdout) == sum(map(len, facts_in(tmp_path))) < sum(map(len, facts_in(finished[0])))
    resumed = pegproof.bound("mm", 3, checkpoint=tmp_path)
    assert (resumed.verdict, resumed.ended, resumed.certificate.upper_deficit) == ("proved", "met", 9)


@pytest.mark.parametrize(("game", "pegs"), [("ab", 3), ("mm", 4)])
def test_a_checkpoint_of_another_game_is_refused_and_kept(folder, game, pegs):
    before = (folder / FILE).read_bytes()
    done = run("bound", game, "--pegs", pegs, "--checkpoint", folder)
    assert done.returncode == 2 and f"of another game: mm --pegs 3, not {game} --pegs {pegs}" in done.stderr
    assert (folder / FILE).read_bytes() == before


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        ("UPDATE about SET version = 99", "has version 99"),
        ("DELETE FROM about", "does not say what it holds"),
        ("DELETE FROM facts WHERE number = 7", "fact 7: it is missing"),
        ("DELETE FROM facts WHERE number > 7", "it has 8 facts of"),
        ("UPDATE facts SET fact = substr(fact, 1, 12) WHERE number = 3", "fact 3: it is cut short"),
        ("UPDATE facts SET fact = 'text' WHERE number = 3", "is damaged"),
        ("DROP TABLE facts", "is damaged"),
    ],
)
def test_an_edited_checkpoint_is_refused(folder, statement, reason):
    with closing(sqlite3.connect(folder / FILE)) as connection, connection:
        connection.execute(statement)
    with pytest.raises(InputError, match=reason):
        pegproof.bound("mm", 3, checkpoint=folder)


def test_damaged_bytes_are_refused_or_change_no_fact(folder):
    facts, data, chance, refused = facts_in(folder), (folder / FILE).read_bytes(), random.Random(5), 0
    places = [chance.randrange(len(data)) for _ in range(60)]
    damaged = [data[:at] + bytes([data[at] ^ 1 << at % 8]) + data[at + 1 :] for at in places]
    for variant in [*damaged, data[: len(data) // 2], b"no database at all" * 99]:
        (folder / FILE).write_bytes(variant)
        try:
            with pegproof.errors.public_errors():
                assert facts_in(folder) == facts
        except InputError:
            refused += 1
            assert (folder / FILE).read_bytes() == variant
    assert refused > 40


def test_a_checkpoint_in_use_is_refused(folder):
    with open_checkpoint(folder, GAME, Knowledge()), pytest.raises(InputError, match="in use by another run"):
        pegproof.bound("mm", 3, checkpoint=folder)


def test_a_place_that_is_no_folder_is_refused(tmp_path):
    (tmp_path / "file").write_text("mine")
    for place, reason in (tmp_path / "file", "no folder"), (tmp_path / "a" / "b", "No such file"), (7, "a path"):
        with pytest.raises(InputError, match=reason):
            pegproof.bound("mm", 3, checkpoint=place)


@pytest.mark.parametrize("lie", ["lost", "won"])
def test_a_false_fact_with_a_good_checksum_gives_no_certificate(tmp_path, lie):
    board, known = board_of(GAME), Knowledge()
    with open_checkpoint(tmp_path, GAME, known):
        if lie == "lost":
            for additional in (False, True):
                for whole in (game := board.whole_game(6, additional)), board.spelled_out(game):
                    known.learn(board.position(whole).name, Loss(5, b""))
        else:
            known.learn(board.position(board.whole_game(7)).name, Win(5, board.code([1, 2, 3])))
    with pytest.raises(InvalidCertificateError):
        pegproof.bound("mm", 3, checkpoint=tmp_path, out=tmp_path / "never.json")
    assert not (tmp_path / "never.json").exists()
