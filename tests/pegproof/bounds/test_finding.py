"""`bound` as a function and as a command: against `prove`, `optimum` and the published values, and cut short."""

import json
import os
import pty
import select
import signal
import subprocess

import pytest
from support import COMMAND, run, run_json

import pegproof
from pegproof import InputError, LimitError, cli

pytestmark = pytest.mark.slow

SHIPPED = {"mm": "mm4-worst", "ab": "ab4-worst"}


@pytest.mark.parametrize("pegs", [1, 2, 3])
@pytest.mark.parametrize("game", ["mm", "ab"])
def test_up_to_three_pegs_the_bounds_meet_at_the_formula_of_prove(game, pegs):
    found, proved = pegproof.bound(game, pegs), pegproof.load(f"{game}{pegs}-worst")
    assert (found.verdict, found.ended) == ("proved", "met")
    for n in [*range(found.certificate.start, 60), 10**30, 10**30 + 1, 10**30 + 2]:
        assert found.certificate.value(n) == proved.value(n), n


def test_the_shipped_bounds_agree_with_the_published_ones():
    mm, ab = map(pegproof.load, SHIPPED.values())
    assert mm.value(6) == 5
    assert [ab.value(n) for n in range(4, 14)] == [*((n + 2) // 3 + 3 for n in range(4, 12)), 8, 8]
    for n in range(16, 100):
        assert n // 4 + 4 <= mm.lower(n) <= mm.upper(n) <= n // 4 + 6
        assert (n + 3) // 4 + 4 <= ab.lower(n) <= ab.upper(n) <= (n + 3) // 4 + 5


@pytest.mark.parametrize("game", SHIPPED)
def test_below_twelve_colors_the_shipped_bounds_are_what_optimum_finds(game):
    certificate = pegproof.load(SHIPPED[game])
    for n in range(certificate.start, 12):
        assert certificate.value(n) == pegproof.optimum(game, 4, n, objective="worst").value, n


def test_less_effort_gives_looser_bounds_on_four_pegs():
    found, shipped = pegproof.bound("ab", 4, depth=5, effort=60_000), pegproof.load("ab4-worst")
    assert (found.verdict, found.ended) == ("proved", "effort")
    assert found.certificate.lower_deficit == 14 and 18 <= found.certificate.upper_deficit <= 20
    for n in range(4, 60):
        assert found.certificate.lower(n) <= shipped.lower(n) <= shipped.upper(n) <= found.certificate.upper(n)


@pytest.mark.parametrize("reports", [0, 2, 5, 9])
def test_the_bounds_are_proved_wherever_the_time_runs_out(reports, monkeypatch):
    phases = []
    monkeypatch.setattr("pegproof.bounds.finding.monotonic", lambda: 0 if len(phases) <= reports else 2)
    found = pegproof.bound("mm", 3, timeout=1, progress=lambda phase, done, total: phases.append(phase))
    assert (found.verdict, found.ended) == ("proved", "timeout")
    assert found.certificate.lower_deficit <= 9 <= found.certificate.upper_deficit


def test_a_refutation_that_no_certificate_can_hold_is_reported_and_not_used(monkeypatch, capsys):
    whole = pegproof.bound("ab", 3)
    longest = max(whole.certificate.refuted, key=lambda game: game.positions)
    sizes = [len(json.dumps(r, separators=(",", ":"))) for r in whole.certificate.document["refutations"]]
    monkeypatch.setattr("pegproof.bounds.writer.ROOM", max(sizes) * 3 // 4)
    found = pegproof.bound("ab", 3)
    assert (whole.uncertified, found.verdict, found.ended) == ((), "proved", "effort")
    assert (longest.colors, longest.questions) in [(game.colors, game.questions) for game in found.uncertified]
    assert found.certificate.lower(longest.colors) <= longest.questions < whole.certificate.lower(longest.colors)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    assert cli.main(["bound", "ab", "--pegs", "3"]) == 0
    assert f"By the search alone, and not proved: with {longest.colors} colors" in capsys.readouterr().out


def test_the_command_writes_the_same_bytes_as_another_process(tmp_path):
    first, second = tmp_path / "first.json.gz", tmp_path / "second.json.gz"
    pegproof.bound("ab", 3, out=first)
    data = run_json("bound", "ab", "--pegs", 3, "--out", second)
    assert (data["verdict"], data["ended"], data["certificate"]) == ("proved", "met", str(second))
    assert data["lower"]["deficit"] == data["upper"]["deficit"] == 8
    assert first.read_bytes() == second.read_bytes()


def test_the_command_ends_with_the_best_that_it_has_when_the_time_runs_out(tmp_path):
    out = tmp_path / "loose.json"
    done = run("bound", "mm", "--pegs", 4, "--timeout", 1e-6, "--no-check", "--out", out)
    assert done.returncode == 0 and "the time ran out" in done.stdout
    assert done.stdout.endswith("Verdict: unchecked\n")
    assert pegproof.check(out).verdict == "valid"


def test_an_interrupt_ends_the_search_and_leaves_no_file(tmp_path):
    ours, terminal = pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, "bound", "ab", "--pegs", "4", "--out", tmp_path / "never.json"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell's background jobs ignore it
    )
    shown = b""

    def read_until(text):
        nonlocal shown
        while text not in shown:
            assert select.select([ours], [], [], 300)[0], shown[-500:]
            shown += os.read(ours, 1 << 16)

    try:
        read_until(b"sets examined")
        process.send_signal(signal.SIGINT)
        read_until(b"pegproof: interrupted")
        assert (process.communicate(timeout=120)[0], process.returncode) == (b"", 130)
    finally:
        process.kill()
        os.close(ours)
        os.close(terminal)
    assert b"Traceback" not in shown and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "options", "error", "reason"),
    [
        (("chess", 2), {}, InputError, "must be mm or ab"),
        (("mm", 0), {}, InputError, "at least 1 peg"),
        (("mm", 2.0), {}, InputError, "at least 1 peg"),
        (("mm", 5), {}, LimitError, "at most 4 pegs, not 5"),
        (("mm", 10**90), {}, LimitError, "at most 4 pegs"),
        (("mm", 4), {"timeout": 0}, InputError, "positive number of seconds"),
        (("mm", 4), {"depth": 0}, InputError, "the depth must be"),
        (("mm", 4), {"effort": -1}, InputError, "the effort must be"),
        (("mm", 4), {"out": "no/such/folder.json"}, InputError, "folder does not exist"),
    ],
)
def test_refusals(arguments, options, error, reason):
    with pytest.raises(error, match=reason):
        pegproof.bound(*arguments, **options)
