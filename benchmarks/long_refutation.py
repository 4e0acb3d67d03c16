"""Refutes a four-peg game, and runs the checker's code on a refutation that is too long for a certificate.

Usage: python benchmarks/long_refutation.py mm|ab COLORS QUESTIONS CHECKPOINT [--first POSITION]

The refutation, under the additional rules, stays in memory. Each position goes through the same two steps as in
`checker/bound/check.py`, but in a process for each core, and with no limit on size or work. The search resumes from
its checkpoint. The check does not: `--first` leaves out the positions that an earlier run has reported as accepted.
"""

import argparse
import gc
import json
import math
import multiprocessing
import os
import sys
import time
import zlib
from itertools import islice
from typing import Any

from checker.bound.interface import Array, BoundProof, Budget, Claim, Refuter
from checker.verdict import Refusal
from generator.rules.game import Game
from generator.worst_case import bounds, knowledge, pools
from generator.worst_case.checkpoint import open_checkpoint
from generator.worst_case.solver import Solver
from generator.worst_case.tasks import board_of
from grammar.games import GAMES
from pegproof.bounds.writer import refutation_json
from pegproof.files import document_of

REPORT_EVERY = 10_000
refuter: Refuter  # the workers inherit it


def search(game: Game, colors: int, questions: int, folder: str) -> dict[str, Any]:
    with pools.threads(game, os.cpu_count() or 1) as pool:
        solver = Solver(board_of(game), knowledge.Effort(), pool)
        with open_checkpoint(folder, game, solver.known) as checkpoint:
            solver.meter.pause = checkpoint.save
            if solver.exhaust(solver.board.whole_game(colors, additional=True), questions) is not None:
                sys.exit("the search finds that this game can be won")
    return refutation_json(solver, bounds.Refutation(colors, questions, additional=True), math.inf)


def sizes(refutation: dict[str, Any]) -> str:
    positions, packer, plain, packed = refutation["positions"], zlib.compressobj(), 0, 0
    for position in positions:
        text = json.dumps(position, separators=(",", ":")).encode()
        plain, packed = plain + len(text), packed + len(packer.compress(text))
    cited = sum(len(position["leaves"]) + len(position["links"]) for position in positions)
    packed += len(packer.flush())
    return f"{len(positions):,} positions cite {cited:,} sets, in {plain:,} bytes of JSON, or {packed:,} packed"


def check_position(job: tuple[int, Array]) -> int:
    index, secrets = job
    refuter.check(Claim(secrets, refuter.proof.position(refuter.refutation, index), f"position {index}"))
    return index


def check(game: Game, refutation: dict[str, Any], first: int) -> str:
    """What the checker has accepted, in its own reading. Raises its `Refusal` otherwise."""
    global refuter
    no_bound = {"table": [], "deficit": 0}
    frame = {"kind": "bound", "game": game.name, "pegs": game.pegs, "lower": no_bound, "upper": no_bound}
    proof = BoundProof(document_of(frame | {"refutations": [refutation], "opening": [{}], "nodes": []}))
    stated = proof.refutations[0]
    refuter, last, began = Refuter(proof, stated, Budget()), len(stated.positions) - 1, time.monotonic()
    jobs = islice(enumerate(claim.secrets for claim in refuter.claims()), first, None)
    with multiprocessing.get_context("fork").Pool() as pool:
        for index in pool.imap(check_position, jobs, chunksize=20):
            if index % REPORT_EVERY == 0 or index == last:
                print(f"positions {first} to {index} accepted, after {time.monotonic() - began:.0f} s", flush=True)
    theorem = f"{stated.colors} colors are lost in {stated.left} questions"
    return f"{theorem}, if the positions before {first} hold" if first else theorem


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("game", choices=GAMES)
    parser.add_argument("colors", type=int)
    parser.add_argument("questions", type=int)
    parser.add_argument("checkpoint")
    parser.add_argument("--first", type=int, default=0, metavar="POSITION")
    options = parser.parse_args()
    gc.disable()  # the collector would walk millions of citations again and again
    game = Game(options.game, 4)
    refutation = search(game, options.colors, options.questions, options.checkpoint)
    print(sizes(refutation), flush=True)
    gc.freeze()
    gc.enable()
    try:
        print(check(game, refutation, options.first))
    except Refusal as refusal:
        sys.exit(f"refused: {refusal}")


if __name__ == "__main__":
    main()
