"""The API from several threads, each case in a new process, where the threads also race to import the libraries."""

import subprocess
import sys

import pytest
from support import ROOT

pytestmark = pytest.mark.slow
PROLOGUE = """
import os, sys, tempfile, threading
from concurrent.futures import ThreadPoolExecutor
sys.addaudithook(lambda event, _: event == "os.fork" and os._exit(99))
sys.setswitchinterval(1e-4)
import pegproof
"""


def passes(script):
    command = [sys.executable, "-W", "error::DeprecationWarning", "-c", PROLOGUE + script]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, cwd=ROOT)
    assert (done.returncode, done.stdout, done.stderr) == (0, "done\n", "")


def test_twelve_proofs_on_two_threads():
    passes("""
games = [("mm", "expected"), ("ab", "worst"), ("ab", "expected")] * 4
with ThreadPoolExecutor(2) as pool:
    proofs = list(pool.map(lambda game: pegproof.prove(game[0], 2, objective=game[1]), games))
for (game, objective), proof in zip(games, proofs):
    assert proof.certificate.document == pegproof.load(game + "2" + "-worst" * (objective == "worst")).document
print("done")
""")


def test_every_function_at_once_and_no_fork():
    passes("""
game, folder = pegproof.load("mm2"), tempfile.TemporaryDirectory()
packs = pegproof.load("tests/data/frozen/system-v1-bounds.json")
out = lambda: os.path.join(folder.name, str(threading.get_ident()))
calls = [
    lambda: __import__("sympy").__name__,
    lambda: pegproof.solve("examples/fibonacci.rec", timeout=300).statements,
    lambda: pegproof.solve_text("f(0) = 0\\nf(n) = f(n-1) + n", timeout=300).formulas["f"](9),
    lambda: pegproof.prove("ab", 2).verdict,
    lambda: pegproof.optimum("mm", 3, 3).value,
    lambda: "".join(pegproof.generate("ab", 2)),
    lambda: pegproof.count("mm", 2),
    lambda: pegproof.check(game).statements,
    lambda: [e.reason for e in pegproof.equations(game, 3)],
    lambda: pegproof.play(game, 30, (29, 7)),
    lambda: pegproof.report(game, out()).size,
    lambda: pegproof.export(game, "smt2", out()).obligations,
    lambda: game.theorem["standard"].to_sympy(),
    lambda: pegproof.evaluate(packs, 5000),
]
with ThreadPoolExecutor(8) as pool:
    together = list(pool.map(lambda call: call(), [call for call in calls for _ in range(2)]))
assert together[::2] == together[1::2] == [call() for call in calls] and all(together)
folder.cleanup()
print("done")
""")


def test_a_time_out_spoils_no_later_call():
    passes("""
slow = "A(0) = 0\\nA(n) = A(n-1) + n\\nA(n) = A(n-1) + 100000"
assert pegproof.solve_text(slow, timeout=0.01).verdict == "undecided"
assert pegproof.solve_text("f(n) = n").verdict == "proved"
print("done")
""")
