"""`bound --scheduler` on a real cluster, which loses a worker or its scheduler, or whose scheduler goes silent."""

import signal
import socket
import subprocess
import sys

import pytest
from cluster import cluster
from support import run, run_json

import pegproof
from generator.worst_case import coordinator, pools
from pegproof import InputError

pytestmark = pytest.mark.slow

# The search refutes 10 colors in 6 questions with some 70 tasks, and tries no better strategy.
SMALL = {"depth": 6, "effort": 0}


def killing(process, monkeypatch, after):
    """Kills a process while the refutation has tasks under way, and gives a list that then holds True."""
    collect, results, killed = pools.FuturePool.collect, [], []

    def collecting(pool):
        if len(results) >= after and pool.pending() > 1 and not killed:
            process.kill()
            killed.append(True)
        results.extend(new := collect(pool))
        return new

    monkeypatch.setattr(pools.FuturePool, "collect", collecting)
    return killed


def test_a_cluster_that_loses_a_worker_and_then_its_scheduler(tmp_path, monkeypatch):
    alone = pegproof.bound("ab", 4, check=False, jobs=1, **SMALL)
    monkeypatch.setattr(coordinator, "LARGEST_BUNDLE", 4)  # so that so small a search has many under way
    with cluster(tmp_path, workers=2) as (address, scheduler, workers):
        with monkeypatch.context() as patch:
            killed = killing(workers[0], patch, after=30)
            spread = pegproof.bound("ab", 4, scheduler=address, **SMALL)
        assert killed and (spread.verdict, spread.ended) == ("proved", "effort")
        assert spread.certificate.document == alone.certificate.document

        data = run_json("bound", "mm", "--pegs", 3, "--scheduler", address)
        assert (data["verdict"], data["ended"], data["failure"]) == ("proved", "met", None)

        with monkeypatch.context() as patch:
            patch.setattr(pools, "PATIENCE", 2)
            killed = killing(scheduler, patch, after=40)
            cut = pegproof.bound("ab", 4, scheduler=address, checkpoint=tmp_path / "kept", **SMALL)
    assert killed and (cut.verdict, cut.ended) == ("proved", "cluster") and cut.failure
    assert cut.certificate.lower_deficit < alone.certificate.lower_deficit

    resumed = pegproof.bound("ab", 4, checkpoint=tmp_path / "kept", check=False, **SMALL)
    assert resumed.certificate.document["refutations"] == alone.certificate.document["refutations"]


# At its first bundle it stops the scheduler, and starts the clock of the timeout.
SILENCED = """
import os, signal, sys, time, pegproof
from generator.worst_case import pools
from pegproof.bounds import finding
address, scheduler, pools.SILENCE, timeout = sys.argv[1], *map(int, sys.argv[2:])
submit, pools.RECOUNT = pools.FuturePool.submit, 0

def silencing(pool, tasks):
    submit(pool, tasks)
    os.kill(scheduler, signal.SIGSTOP)
    finding.monotonic = lambda began=time.monotonic(): time.monotonic() - began

pools.FuturePool.submit, finding.monotonic = silencing, lambda: 0
found = pegproof.bound("mm", 3, scheduler=address, timeout=timeout)
print(found.verdict, found.ended, found.failure)
"""


@pytest.mark.slow
def test_a_scheduler_that_goes_silent_holds_up_neither_the_timeout_nor_a_run_without_one(tmp_path):
    outcomes = {(10**6, 1): "timeout None", (1, 10**6): "cluster the scheduler has not answered for 1 seconds"}
    with cluster(tmp_path, workers=0) as (address, scheduler, _):
        for (silence, timeout), outcome in outcomes.items():
            command = [sys.executable, "-c", SILENCED, address, *map(str, (scheduler.pid, silence, timeout))]
            done = subprocess.run(command, capture_output=True, text=True, timeout=300)
            assert done.stdout == f"proved {outcome}\n" and "Traceback" not in done.stderr
            scheduler.send_signal(signal.SIGCONT)


@pytest.mark.parametrize("listens", [False, True])
def test_a_scheduler_that_does_not_answer_is_refused(listens, monkeypatch):
    monkeypatch.setattr(pools, "PATIENCE", 0.5)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listens:
            ours.listen()  # the connection is made, and nothing is ever said
        with pytest.raises(InputError, match="cannot reach a scheduler at tcp://"):
            pegproof.bound("mm", 2, scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")


@pytest.mark.parametrize("address", ["", "nonsense", "http://127.0.0.1:1", "tcp://127.0.0.1"])
def test_a_malformed_address_is_refused(address):
    with pytest.raises(InputError, match="tcp://HOST:PORT"):
        pegproof.bound("mm", 2, scheduler=address)


def test_only_a_scheduler_needs_dask():
    script = (
        "import sys, pegproof; sys.modules['distributed'] = sys.modules['dask'] = None;"
        "print(pegproof.bound('mm', 3).verdict); pegproof.bound('mm', 3, scheduler='tcp://127.0.0.1:1')"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "proved\n" and "pip install '.[cluster]'" in done.stderr


def test_the_help_warns_of_the_network():
    assert "trusted network" in " ".join(run("bound", "--help").stdout.split())
