"""`optimum` as a function and as a command: known values, certificates, timeouts, signals and refusals."""

import os
import pty
import select
import signal
import subprocess

import pytest
from support import COMMAND, VALUES, run, run_json

import checker
import pegproof
from pegproof.errors import InputError, LimitError
from pegproof.strategies.optimum import optimum

pytestmark = pytest.mark.slow

PATH_LENGTHS = [
    (key[:2], int(key[2:]), int(colors), value)
    for key, table in VALUES["fixed_size_path_length"].items()
    if key != "source"
    for colors, value in table.items()
]
# The formulas under "worst_case" in values.json.
WORST_CASES = [
    *(("mm", 2, n, n // 2 + 2) for n in range(2, 13)),
    *(("mm", 3, n, (n - 1) // 3 + 4) for n in range(5, 11)),
    *(("ab", 2, n, (n + 1) // 2 + 1) for n in range(2, 13)),
    *(("ab", 3, n, (n + (n >= 8)) // 3 + 3) for n in range(3, 11)),
    *(("ab", 4, n, (n + 2) // 3 + 3) for n in range(4, 12)),
    ("mm", 4, 6, VALUES["worst_case"]["mm4"]["6"]),
]
HARD = ("optimum", "mm", "--pegs", 5, "--colors", 6)


@pytest.mark.parametrize(("game", "pegs", "colors", "value"), PATH_LENGTHS)
def test_known_path_lengths(game, pegs, colors, value):
    assert optimum(game, pegs, colors).value == value


@pytest.mark.parametrize(("game", "pegs", "colors", "value"), WORST_CASES)
def test_known_worst_cases(game, pegs, colors, value):
    assert optimum(game, pegs, colors, objective="worst").value == value


def test_the_deepest_games():
    n = 62
    assert optimum("mm", 1, n).value == n * (n + 1) // 2
    assert optimum("ab", 1, n, objective="worst").value == n
    assert optimum("mm", 2, n, objective="worst").value == n // 2 + 2
    assert optimum("mm", 3, 25, objective="worst").value == (25 - 1) // 3 + 4
    assert 24 * optimum("mm", 2, n).value == 8 * n**3 + 51 * n**2 - 74 * n + 48


def test_progress_gives_true_bounds():
    phases = []
    result = optimum("mm", 3, 6, progress=lambda phase, done, total: phases.append(phase))
    bounds = [[int(word) for word in phase.replace(";", "").split() if word.isdigit()] for phase in phases]
    assert any(bounds)
    assert all(lower <= result.value <= upper for lower, upper in filter(None, bounds))


@pytest.mark.parametrize(("objective", "value"), [("expected", 5625), ("worst", 5)])
def test_the_command_writes_the_same_bytes_as_another_process(objective, value, tmp_path):
    # The command runs second, so it loads the compiled search from Numba's cache.
    first, second = tmp_path / "first.json.gz", tmp_path / "second.json.gz"
    optimum("mm", 4, 6, objective=objective, out=first)
    data = run_json("optimum", "mm", "--pegs", 4, "--colors", 6, "--objective", objective, "--out", second)
    assert (data["verdict"], data["value"], data["lower"], data["upper"]) == ("unchecked", value, value, value)
    assert first.read_bytes() == second.read_bytes()
    assert checker.check(second).details["upper"] == value


def test_the_text_claims_no_proof():
    done = run("optimum", "ab", "--pegs", 3, "--colors", 4)
    assert (done.returncode, done.stderr) == (0, "")
    assert "path length is 72." in done.stdout and "72/24, about 3.0000." in done.stdout
    assert "The lower bound rests on the search alone." in done.stdout
    assert "prove" not in done.stdout


def test_a_timeout_gives_true_bounds_and_the_best_strategy(tmp_path):
    out = tmp_path / "best.json"
    data = run_json("optimum", "mm", "--pegs", 4, "--colors", 7, "--timeout", 1e-6, "--out", out, status=3)
    assert (data["verdict"], data["value"]) == ("undecided", None)
    assert data["secrets"] < data["lower"] < VALUES["fixed_size_path_length"]["mm4"]["7"] < data["upper"]
    assert checker.check(out).details["upper"] == data["upper"]


def test_a_timeout_ends_a_search_that_is_under_way():
    done = run(*HARD, "--timeout", 3, timeout=300)
    assert done.returncode == 3
    assert done.stdout.startswith("undecided: the time ran out\n") and "is at least" in done.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("game", "colors", "objective", "rules", "least"),
    [
        ("mm", 7, "expected", "standard", 4 * 7**5),
        ("mm", 7, "worst", "consistent", 5),
        ("mm", 8, "worst", "standard", 5),
        ("ab", 10, "expected", "consistent", 4 * 30_240),
    ],
)
def test_five_pegs_get_a_strategy_to_play_when_the_time_runs_out(game, colors, objective, rules, least, tmp_path):
    out, secret = tmp_path / "best.json", (colors - 1, 0, 3, 1, 4)
    found = optimum(game, 5, colors, objective=objective, rules=rules, timeout=1e-6, out=out)
    assert least <= found.lower < found.upper == pegproof.load(out).upper <= 2 * least
    assert pegproof.play(out, secret=secret)[-1] == secret


def test_an_interrupt_ends_the_search_and_leaves_no_file(tmp_path):
    ours, terminal = pty.openpty()
    arguments = [*COMMAND, *map(str, HARD), "--out", tmp_path / "never.json"]
    process = subprocess.Popen(
        arguments,
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell's background jobs ignore it
    )
    shown = b""

    def read_until(text, times):
        nonlocal shown
        while shown.count(text) < times:
            assert select.select([ours], [], [], 120)[0], shown[-500:]
            shown += os.read(ours, 1 << 16)

    try:
        read_until(b"sets examined", 4)
        process.send_signal(signal.SIGINT)
        read_until(b"pegproof: interrupted", 1)
        assert (process.communicate(timeout=120)[0], process.returncode) == (b"", 130)
    finally:
        process.kill()
        os.close(ours)
        os.close(terminal)
    assert b"Traceback" not in shown
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "options", "error", "reason"),
    [
        (("chess", 2, 3), {}, InputError, "must be mm or ab"),
        (("mm", 0, 3), {}, InputError, "at least 1 peg"),
        (("mm", 2, 0), {}, InputError, "at least 1 color"),
        (("mm", 2, 2.0), {}, InputError, "at least 1 color"),
        (("ab", 3, 2), {}, InputError, "at least 3 colors"),
        (("mm", 2, 3), {"objective": "best"}, InputError, "expected or worst"),
        *((("mm", 2, 3), {"timeout": t}, InputError, "positive number") for t in (0, -1, float("nan"), "1", True)),
        (("mm", 4, 9), {"out": "no/such/folder.json"}, InputError, "folder does not exist"),
        (("mm", 10, 2), {}, LimitError, "at most 9 pegs"),
        (("mm", 10**90, 10**90), {}, LimitError, "at most 9 pegs"),
        (("mm", 1, 63), {}, LimitError, "at most 62 colors"),
        (("mm", 4, 14), {}, LimitError, "at most 32,768 possible questions, not 38,416"),
        (("ab", 8, 8), {}, LimitError, "at most 32,768 possible questions, not 40,320"),
    ],
)
def test_refusals(arguments, options, error, reason):
    with pytest.raises(error, match=reason):
        optimum(*arguments, **options)


def test_refusals_have_their_exit_status():
    assert "at most 32,768" in run_json("optimum", "mm", "--pegs", 5, "--colors", 9, status=3)["error"]
    assert "at least 3 colors" in run_json("optimum", "ab", "--pegs", 3, "--colors", 2, status=2)["error"]
    assert run("optimum", "mm", "--pegs", 2).returncode == 2
