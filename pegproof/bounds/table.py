"""The table of the strategy behind an upper bound: the states A0, A1, ... of its opening, and its nodes N0, N1, ...

An inline node is named after its way: N7.10 follows the answer 1B0W in N7.
"""

from collections.abc import Mapping
from dataclasses import replace

from checker.bound import interface
from checker.bound.interface import DOT, BoundProof, Node
from checker.verdict import require
from grammar.number_set import NumberSet
from pegproof.bounds.certificate import BoundCertificate
from pegproof.tables.model import Branch, Link, Move, State, StrategyTable


def table(certificate: BoundCertificate, whole: bool) -> StrategyTable:
    return _Writer(certificate, whole).table()


class _Writer:
    def __init__(self, certificate: BoundCertificate, whole: bool) -> None:
        self.certificate, self.whole = certificate, whole
        self.proof = BoundProof(certificate.document)
        self.states: dict[str, State] = {}
        self.inline: list[tuple[str, Node]] = []  # those of the latest state or node, which are still to be added
        self.reached: set[int] = set()  # the nodes that a link has named

    def table(self) -> StrategyTable:
        """A link leads to a later node, so one pass finds all that are reached, and no game is endless."""
        for index in range(self.certificate.states):
            self._add(self._opening_state(index), first_target=0)
        for index in range(self.certificate.nodes):
            if index in self.reached:
                self._add(self._node(f"N{index}", self.proof.node(index), index + 1), index + 1)
        return StrategyTable(self.certificate.game, None, self.states, self.whole, unlisted=True)

    def _add(self, state: State, first_target: int) -> None:
        self.states[state.name] = state
        inline, self.inline = self.inline, []
        for name, node in inline:
            self._add(self._node(name, node, first_target), first_target)

    def _opening_state(self, index: int) -> State:
        name, state, stated = f"A{index}", self.certificate.state(index), self.proof.state(index)
        moves = []
        if self.whole:
            for n, (question, link) in enumerate(zip(state.questions, stated.table, strict=True), state.start):
                moves.append(Move(NumberSet((n,), n + 1, 1, ()), None, question, link=self._to_node(link, name, 0)))
        branches = self._branches(name, stated.ends, 0)
        for answer, link in stated.then.items():
            shift = state.explicit + self.certificate.game.pegs - len(link.relabelling.colors)
            branches.append(Branch(divmod(answer, 10), replace(_link("A", link), shift=shift)))
        moves.append(Move(NumberSet((), state.end, 1, (0,)), None, state.fresh_question, _in_order(branches)))
        return State(name, state.clauses, tuple(moves))

    def _node(self, name: str, node: Node, first_target: int) -> State:
        question = tuple(None if color == DOT else color for color in node.ask)
        branches = _in_order(self._branches(name, node.branches, first_target))
        return State(name, (), (Move(None, None, question, branches),))

    def _branches(self, name: str, stated: Mapping[int, Node | interface.Link], first_target: int) -> list[Branch]:
        branches = []
        for answer, branch in stated.items():
            if isinstance(branch, Node):
                link = Link(f"{name}.{answer:02}")
                self.inline.append((link.state, branch))
            else:
                link = self._to_node(branch, name, first_target)
            branches.append(Branch(divmod(answer, 10), link))
        return branches

    def _to_node(self, link: interface.Link, name: str, first_target: int) -> Link:
        require(link.target >= first_target, f"{name} must link to a later node")
        self.reached.add(link.target)
        return _link("N", link)


def _link(letter: str, link: interface.Link) -> Link:
    return Link(f"{letter}{link.target}", tuple(link.relabelling.pegs), tuple(link.relabelling.colors))


def _in_order(branches: list[Branch]) -> tuple[Branch, ...]:
    """The paper's order of answers."""
    return tuple(sorted(branches, key=lambda branch: (sum(branch.answer), branch.answer)))
