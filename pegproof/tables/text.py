"""A strategy's table as the text and the JSON of `show --strategy`."""

import textwrap

from generator.equations.notation import answer_text
from pegproof.render.text import WIDTH, Summary, wrapped
from pegproof.tables import wording
from pegproof.tables.model import Branch, Link, State, StrategyTable


def summary(table: StrategyTable, only: str | None) -> Summary:
    """`only` names the one state to list."""
    states = list(table.states.values()) if only is None else [table.state_named(only)]
    size = wording.size_sentence(table) + ("" if table.whole else " --all lists them.")
    lines = textwrap.wrap(size, WIDTH)
    for sentence in wording.legend(table):
        lines += textwrap.wrap(f"- {sentence}", WIDTH, subsequent_indent="  ")
    for state in states:
        lines += ["", *_state_lines(state)]
    return lines, table.to_json(states)


def _state_lines(state: State) -> list[str]:
    clauses = " | ".join(wording.code_text(clause, "*") for clause in state.clauses)
    lines = textwrap.wrap(f"{state.name}: {clauses}", WIDTH, subsequent_indent=" " * (len(state.name) + 2))
    for move in state.moves:
        condition = wording.condition_text(move)
        asked = f"  ask {wording.code_text(move.question)}" + (condition and f" for {condition}")
        lines.append(asked if move.link is None else f"{asked}, as in {_link_text(move.link)}")
        lines += [line for branch in move.branches for line in _branch_lines(branch)]
    return lines


def _branch_lines(branch: Branch) -> list[str]:
    lead = f"    {answer_text(branch.answer)} -> "
    if branch.link is not None:
        return [lead + _link_text(branch.link)]
    first, *rest = wrapped(list(map(wording.code_text, branch.secrets)), " " * len(lead))
    return [lead + first.lstrip(), *rest]


def _link_text(link: Link) -> str:
    return f"{wording.target_text(link)} {wording.relabelling_text(link)}".rstrip()
