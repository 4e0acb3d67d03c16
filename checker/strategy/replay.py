"""Replays a strategy for a game of one size against every secret. That proves an upper bound, and no more."""

from collections import defaultdict
from typing import Any

from checker.document import choice, fields, integer, items
from checker.rules import GAMES, Game, is_consistent, pegs_earned
from checker.verdict import Malformed, Progress, TooLarge, Verdict, require

MAX_PEGS = 16
MAX_SECRETS = 1 << 16
MAX_ANSWERS = 1 << 19  # over all secrets together

FIELDS = ("format", "version", "kind", "game", "pegs", "colors", "objective", "value", "nodes")
MEASURES = {"expected": "path length", "worst": "number of questions in the worst case"}

Code = tuple[int, ...]


def check_strategy(certificate: dict[str, Any], jobs: int = 1, progress: Progress = lambda *_: None) -> Verdict:
    consistent = is_consistent(certificate)
    stated_rules = {"rules": "consistent"} if consistent else {}
    fields(certificate, "the certificate", *FIELDS, *stated_rules)
    game = choice(certificate["game"], "game", GAMES)
    objective = choice(certificate["objective"], "objective", MEASURES)
    pegs = integer(certificate["pegs"], "pegs", 1)
    rules = Game(game, pegs)
    colors = integer(certificate["colors"], "colors", rules.least_colors)
    value = integer(certificate["value"], "value")

    lengths = play(items(certificate["nodes"], "nodes", 1, MAX_ANSWERS), every_secret(rules, colors), consistent)
    cost = max(lengths) if objective == "worst" else sum(lengths)
    require(cost == value, f"the strategy costs {cost}, not {value}")
    measure = f"{MEASURES[objective]} of consistent play" if consistent else MEASURES[objective]
    statements = (
        f"In {rules.title} with p = {pegs} and n = {colors}, the least {measure} is at most {value}.",
        "A replay proves the upper bound only: it does not show that no strategy is better.",
    )
    details = {"game": game, "pegs": pegs, "colors": colors, "objective": objective, "upper": value}
    return Verdict("valid", statements, details | stated_rules)


def every_secret(rules: Game, colors: int) -> list[Code]:
    if rules.pegs > MAX_PEGS or rules.secrets(rules.pegs, colors) > MAX_SECRETS:
        raise TooLarge(f"a replay takes at most {MAX_PEGS} pegs and {MAX_SECRETS:,} secrets")
    return list(rules.every_secret(colors))


def play(nodes: list[Any], secrets: list[Code], consistent: bool = False) -> list[int]:
    """For each secret, the number of questions up to the winning one. The nodes must be a tree, with root 0."""
    legal = set(secrets)
    lengths, reached, answers = [], {0}, 0
    waiting = [(0, secrets, 1)]  # a node, the secrets that come to it, and the number of its question
    while waiting:
        index, remaining, asked = waiting.pop()
        question, branches = read_node(nodes[index], f"node {index}")
        require(question in legal, f"node {index} asks a question that the game does not allow")
        answers += len(remaining)
        if answers > MAX_ANSWERS:
            raise TooLarge(f"the replay takes more than {MAX_ANSWERS:,} answers")
        if question in remaining:
            lengths.append(asked)
        else:
            require(not consistent, f"node {index} asks a question that the earlier answers rule out as the secret")
        parts = split(remaining, question)
        require_a_branch_for_each_part(branches, parts, f"node {index}")
        for name, part in parts.items():
            child = integer(branches[name], f"the branch {name} of node {index}", 0, len(nodes) - 1)
            require(child not in reached, f"node {child} is reached twice, so the strategy is not a tree")
            reached.add(child)
            waiting.append((child, part, asked + 1))
    for index in range(len(nodes)):
        require(index in reached, f"node {index} is never reached")
    return lengths


def read_node(node: Any, where: str) -> tuple[Code, dict[str, Any]]:
    ask, branches = fields(node, where, "ask", "then")
    question = tuple(integer(color, f"a color of {where}") for color in items(ask, f"the question of {where}"))
    if not isinstance(branches, dict):
        raise Malformed(f"the branches of {where} must be an object")
    return question, branches


def split(secrets: list[Code], question: Code) -> dict[str, list[Code]]:
    """The secrets that the question does not find, by their answer as "black,white"."""
    parts = defaultdict(list)
    for secret in secrets:
        if secret != question:
            black, white = pegs_earned(secret, question)
            parts[f"{black},{white}"].append(secret)
    return parts


def require_a_branch_for_each_part(branches: dict[str, Any], parts: dict[str, list[Code]], where: str) -> None:
    for name in branches:
        require(name in parts, f"{where} has a branch {name[:40]!a} that no secret takes")
    for name, part in parts.items():
        require(name in branches, f"{where} has no branch for the answer {name}, so {part[0]} is never found")
