"""The table of a strategy for one size of game: its nodes, in the real pegs and colors."""

from pegproof.playing.endgame import Answer
from pegproof.strategies.certificate import StrategyCertificate
from pegproof.tables.model import Branch, Link, Move, State, StrategyTable


def table(certificate: StrategyCertificate) -> StrategyTable:
    """A node without branches holds one secret, which stands in the row of its parent."""
    nodes, states = certificate.nodes, {}

    def branch(answer: Answer, child: int) -> Branch:
        if nodes[child].branches:
            return Branch(answer, Link(f"N{child}"))
        return Branch(answer, secrets=(nodes[child].question,))

    for index, node in enumerate(nodes):
        if node.branches or index == 0:
            answers = [answer for answer in certificate.game.answers if answer in node.branches]
            branches = tuple(branch(answer, node.branches[answer]) for answer in answers)
            states[f"N{index}"] = State(f"N{index}", (), (Move(None, None, node.question, branches),))
    return StrategyTable(certificate.game, certificate.colors, states)
