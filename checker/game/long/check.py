"""The tasks of a long certificate of consistent play. The manifest has the upper bound, the pieces the lower."""

from functools import cached_property
from typing import Any

from checker.game.check import check_proof, stated
from checker.game.format import GameProof
from checker.game.long.equations import Equations
from checker.game.long.listing import Functions, States, named
from checker.game.long.lower import LowerBound
from checker.game.long.splitting import Splitter
from checker.game.theorem import statements
from checker.pieces import Folder
from checker.verdict import Invalid, Malformed, TooLarge, Verdict, require

STRATEGY = "the strategy"
SHARED = ("patterns", "functions", "bounds")
# The unzipped pieces that every worker holds, and what it needs beside them.
MAX_SHARED_BYTES = 3 << 30
WORKING_BYTES = 1 << 30


class LongGame:
    def __init__(self, folder: Folder) -> None:
        self.folder, self.proof = folder, GameProof(folder.manifest, is_manifest=True)
        self.tasks = [STRATEGY, *named(folder, "equations")]
        shared = [name for stem in SHARED for name in named(folder, stem)]
        for name in sorted({*folder.names} - {*shared, *self.tasks}):
            raise Malformed(f"the manifest lists the unknown piece {name}")
        shared_bytes = sum(folder.pieces[name].size for name in shared)
        if shared_bytes > MAX_SHARED_BYTES:
            raise TooLarge(f"its patterns, functions and bounds hold more than {MAX_SHARED_BYTES:,} bytes")
        self.worker_bytes = 2 * shared_bytes + WORKING_BYTES

    @cached_property
    def states(self) -> States:
        return States(self.folder, self.proof.rules)

    @cached_property
    def functions(self) -> Functions:
        return Functions(self.folder, self.proof, self.states.count)

    @cached_property
    def splitter(self) -> Splitter:
        return Splitter(self.proof.rules, self.proof.worst)

    def check(self, task: str) -> Any:
        """The strategy gives the number of listed states. A piece gives its range of them, and its questions."""
        if task == STRATEGY:
            check_proof(self.proof, 1, lambda *_: None)
            self.require_bounds_meet()
            return self.states.count
        equations = Equations(self.folder, task, self.states, self.splitter)
        equations.require_true()
        bound = LowerBound(equations, self.functions, self.proof.worst)
        bound.require_zero_without_secret()
        bound.require_no_better_question()
        return [equations.first, equations.stop, len(equations.fresh)]

    def require_bounds_meet(self) -> None:
        """Condition 13: the theorem is the function of state 0. That its table ends by the horizon is known."""
        theorem, grid = self.proof.theorem["consistent"], self.functions.grid
        fits = grid.period % theorem.period == 0 and theorem.degree <= grid.degree
        require(fits, f"the theorem's period must divide {grid.period}, and its degree be at most {grid.degree}")
        values = self.functions.values[self.functions.of_state[0]].tolist()
        for n in range(theorem.start, grid.length):
            if theorem(n) != values[n]:
                raise Invalid(f"at n = {n} the theorem says {theorem(n)}, and the lower bound {values[n]}")

    def verdict(self, results: dict[str, Any]) -> Verdict:
        """Condition 14: the pieces of equations, in their order, have every state."""
        states, *pieces = (results[task] for task in self.tasks)
        covered = 0
        for first, stop, _ in pieces:
            require(first == covered, f"the equations do not go on with state {covered}")
            covered = stop
        require(covered == states, f"the equations do not go on with state {covered}")
        questions = sum(count for _, _, count in pieces)
        lines = (
            *statements(self.proof),
            f"The lower bound was checked on {states:,} states with {questions:,} questions.",
            f"This long certificate has the SHA-256 {self.folder.sha256}.",
        )
        details = {**stated(self.proof), "states": states, "questions": questions, "sha256": self.folder.sha256}
        return Verdict("valid", lines, details)
