"""Long certificates of consistent play, held in memory as plain arrays that a test can edit."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

from checker.game.long.check import LongGame
from checker.pieces import Folder, Piece, decoded_arrays
from checker.verdict import Invalid

FROZEN = Path(__file__).parents[1] / "data" / "frozen"
EXPECTED, WORST = FROZEN / "game-v3-long", FROZEN / "game-v3-long-worst"  # ab3, and mm2


class Edited(Folder):
    """`content[piece][array]` is what the checker reads."""

    def __init__(self, path=EXPECTED):
        super().__init__(path)
        self.content = {
            name: {label: array.copy() for label, array in decoded_arrays(Folder.read(self, name), name).items()}
            for name in self.names
        }

    def read(self, name):
        arrays = self.content[name]
        head = {label: {"type": array.dtype.name, "shape": array.shape} for label, array in arrays.items()}
        parts = [json.dumps(head).encode() + b"\n", *(array.tobytes() for array in arrays.values())]
        return b"".join(part + bytes(-len(part) % 8) for part in parts)

    def proof(self):
        self.names = list(self.content)
        self.pieces = {name: Piece(name, len(self.read(name)), "") for name in self.names}
        return LongGame(self)

    def verdict(self):
        proof = self.proof()
        return proof.verdict({task: proof.check(task) for task in proof.tasks})

    def refused(self, reason, task=None, kind=Invalid):
        """`reason` is the whole message, in which `...` stands for any text."""
        with pytest.raises(kind, match="^" + ".*".join(map(re.escape, reason.split("..."))) + "$"):
            self.verdict() if task is None else self.proof().check(task)

    def values(self, state):
        steps = self.content["functions-00000"]["steps"]
        return steps[self.content["bounds-00000"]["functions"][state]].cumsum().cumsum()

    def set_values(self, state, values):
        """Gives a state a function of its own."""
        functions = self.content["functions-00000"]
        self.content["bounds-00000"]["functions"][state] = len(functions["steps"])
        functions["steps"] = np.vstack([functions["steps"], np.diff([0, 0, *values], 2)]).astype(np.int32)

    def patterns(self):
        """[state]: its clauses, each with 15 for a star."""
        pegs, found = self.manifest["pegs"], []
        for name, arrays in self.content.items():
            if name.startswith("patterns"):
                clauses = iter(tuple(int(digit, 16) for digit in f"{code:0{pegs}x}") for code in arrays["clauses"])
                found += [[next(clauses) for _ in range(size)] for size in arrays["sizes"]]
        return found

    def piece_of(self, state):
        return [name for name, arrays in self.content.items() if arrays.get("first", [np.inf])[0] <= state][-1]
