"""Checks the finite part of the strategy: the nodes, each played with a fixed number of star colors."""

from dataclasses import replace

import numpy as np

from checker.bound.default import Defaults, Game
from checker.bound.format import BoundProof, Link, Node
from checker.bound.limits import CLAUSE_BYTES, Cost
from checker.bound.position import Position
from checker.bound.rules import answers_to
from checker.budget import Budget
from checker.verdict import Progress, require


class Strategy:
    """The opening hands it positions to win. They are won once `finish` has returned."""

    def __init__(self, proof: BoundProof, budget: Budget) -> None:
        self.proof = proof
        self.budget = budget
        self.defaults = Defaults(proof.rules, budget)
        self.targets: dict[int, Position] = {}  # [node]: what the links so far ask it to win
        self.played = -1  # the last node that was begun

    def finish(self, progress: Progress) -> None:
        """Lemma B12: every link to a node comes before it, so one pass plays each node as all its links need."""
        for index in range(self.proof.node_count):
            require(index in self.targets, f"node {index} is the target of no link")
            position = self.targets.pop(index)
            self.budget.release(CLAUSE_BYTES * position.size)
            self.played = index
            self._play(position, self.proof.node(index), f"node {index}")
            progress("checking the strategy", index + 1, self.proof.node_count)
        self.defaults.finish()

    def _play(self, position: Position, node: Node, where: str) -> None:
        """A position is won if its question is legal, and each child is won by its branch or by the default."""
        self.follow_branches(position.asked(node.ask, where), node, where)

    def follow_branches(self, asked: Position, node: Node, where: str) -> None:
        """The children with a branch follow it, and the others are spelled out for the default."""
        self.budget.pay(Cost.QUESTION, asked.size)
        rest = asked
        if node.branches:
            replies = answers_to(asked.clauses, node.ask)
            unclaimed = np.ones(asked.size, bool)
            for answer, branch in node.branches.items():
                chosen = replies == answer
                require(chosen.any(), f"{where} has a branch for the answer {answer:02}, which no secret gives")
                self.follow(asked.part(chosen), branch, f"{where}, answer {answer:02}")
                unclaimed &= ~chosen
            rest = asked.part(unclaimed)
        self.defaults.add(Game(rest.spelled_out().clauses, node.ask, rest.left, where))

    def follow(self, child: Position, branch: Node | Link, where: str) -> None:
        if isinstance(branch, Node):
            self._play(child.spelled_out(), branch, where)
        else:
            linked = child.prepared_for(branch.relabelling).relabelled(branch.relabelling, where)
            self._link(linked, branch.target, where)

    def _link(self, child: Position, target: int, where: str) -> None:
        """The first link defines a node's pattern. It gets the fewest colors and questions of any link."""
        self.budget.pay(Cost.RELABELLING, child.size)
        require(target > self.played, f"{where} must link to a later node")
        if target not in self.targets:
            self.budget.hold(CLAUSE_BYTES * child.size)
            self.targets[target] = child
        known = self.targets[target]
        require(np.array_equal(known.clauses, child.clauses), f"{where} does not give the clauses of node {target}")
        require(known.m == child.m, f"{where} has {child.m} star colors, and node {target} has {known.m}")
        colors = min(known.colors, child.colors)
        self.targets[target] = replace(known, colors=colors, left=min(known.left, child.left))
