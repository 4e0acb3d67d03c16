"""What `show` says about a strategy, or one of its nodes, as lines of text and as JSON."""

from collections import Counter

from checker.verdict import require
from generator.equations.notation import answer_text
from pegproof.playing.colors import Palette
from pegproof.render.statement import Sentence, Statement
from pegproof.render.text import MAX_LISTED, Summary, plural, statement, wrapped
from pegproof.strategies import wording
from pegproof.strategies.certificate import StrategyCertificate
from pegproof.strategies.tree import lengths

ABOUT_LENGTHS = "How many secrets take each number of questions"
LENGTH_HEADS = ("questions", "secrets")


def theorem(certificate: StrategyCertificate) -> Statement:
    stated = wording.theorem(certificate.game, certificate.colors, certificate.worst, None, certificate.upper)
    return [*stated, Sentence("A strategy gives an upper bound only: it does not show that none is better.")]


def length_rows(certificate: StrategyCertificate) -> list[list[str]]:
    return [[str(asked), f"{count:,}"] for asked, count in sorted(_replayed(certificate).items())]


def _replayed(certificate: StrategyCertificate) -> Counter[int]:
    found = lengths(certificate.first_turn)
    cost = max(found) if certificate.worst else _path_length(found)
    require(cost == certificate.upper, f"the strategy costs {cost}, not {certificate.upper}")
    return found


def overview(certificate: StrategyCertificate) -> Summary:
    game, colors, found = certificate.game, certificate.colors, _replayed(certificate)
    first = certificate.first_turn.question
    lines = [
        certificate.heading,
        "",
        *statement(theorem(certificate)),
        "",
        f"It has {plural(len(certificate.nodes), 'node')}. Node 0 asks {Palette(colors).text(first)}.",
        *_length_lines("Secrets found with each question:", found),
        "--strategy prints it as a table.",
    ]
    return lines, {
        "game": game.name,
        "pegs": game.pegs,
        "colors": colors,
        "objective": certificate.objective,
        "upper": certificate.upper,
        "secrets": certificate.secrets,
        "nodes": len(certificate.nodes),
        "question": first,
        "found": _length_data(found),
    }


def node(certificate: StrategyCertificate, index: int, everything: bool) -> Summary:
    text, turn, history = Palette(certificate.colors).text, certificate.first_turn, []
    lines = [f"Node {index}, after:" if index else "Node 0, the start"]
    for number, branch in enumerate(certificate.way_to(index), 1):
        lines.append(f"  {number}. {text(turn.question)}  {answer_text(branch.answer)}  (node {turn.node})")
        history.append({"node": turn.node, "question": turn.question, "answer": branch.answer})
        turn = turn.after(branch.answer)

    listed = everything or len(turn.secrets) <= MAX_LISTED
    lines.append(f"Secrets left: {len(turn.secrets):,}{'' if listed else '; --all lists them'}")
    lines += wrapped(list(map(text, turn.secrets))) if listed else []

    lines.append(f"Question: {text(turn.question)}")
    split = []
    for answer in filter(turn.allows, certificate.game.answers):
        child, size = (
            None if answer == certificate.game.answers[-1] else turn.after(answer).node,
            len(turn.parts[answer]),
        )
        outcome = "won" if child is None else f"node {child}"
        lines.append(f"  {answer_text(answer)} -> {plural(size, 'secret')}  =>  {outcome}")
        split.append({"answer": answer, "secrets": size, "node": child})

    found = lengths(turn)
    lines += _length_lines("Secrets found with each question from here:", found)
    data = {"state": index, "history": history, "secrets": turn.secrets, "question": turn.question}
    return lines, data | {"split": split, "found": _length_data(found)}


def _path_length(found: Counter[int]) -> int:
    return sum(asked * count for asked, count in found.items())


def _length_lines(title: str, found: Counter[int]) -> list[str]:
    counts = wrapped([f"{count} with question {asked}" for asked, count in sorted(found.items())])
    worst = plural(max(found), "question")
    return [title, *counts, f"That is a path length of {_path_length(found)}, and {worst} in the worst case."]


def _length_data(found: Counter[int]) -> list[int]:
    return [found[asked] for asked in range(1, max(found) + 1)]
