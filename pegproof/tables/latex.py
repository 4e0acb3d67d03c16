"""A strategy's table in LaTeX. Each row is a line of boxes, so the table breaks across pages with no package."""

from collections.abc import Iterable

from checker.verdict import TooLarge
from generator.equations.notation import answer_text, n_minus
from pegproof.render import tex
from pegproof.tables import wording
from pegproof.tables.model import Branch, Link, Move, State, StrategyTable

# About 500 pages.
MAX_MOVES = 20_000
MOST_CLAUSES = 40

_RULE = r"\par\nointerlineskip\kern1.5pt\hrule height %spt\nobreak\kern1.5pt"
# In em: the width of a digit, that of the column of conditions, and the space between columns.
DIGIT, CONDITION, GAP = 0.55, 7.5, 1.0


def section(table: StrategyTable) -> list[str]:
    if len(table.moves) > MAX_MOVES:
        raise TooLarge(f"its strategy has more than the {MAX_MOVES:,} moves that fit LaTeX: use `show --strategy`")
    columns = _columns(table)
    lines = [tex.section("The strategy"), tex.prose(wording.size_sentence(table))]
    lines += map(tex.sentence, wording.legend(table, _relabelling))
    lines += [
        "Colors and pegs are written without commas, and a number of several digits is underlined.",
        tex.caption("strategy", "The strategy" if table.whole else "The strategy for large $n$"),
        r"\begingroup\footnotesize\parskip=0pt",
        _row_command("move", list(columns.values())),
        _row_command("pattern", [columns["State"]]),
        _RULE % 0.8 + _row([*columns, "Answers"]) + r"\nobreak" + _RULE % 0.4,
    ]
    for state in table.states.values():
        lines += [*_state_rows(state, "For" in columns), r"\nobreak" + _RULE % 0.2 + r"\penalty0"]
    return [*lines, r"\endgroup\medskip"]


def _columns(table: StrategyTable) -> dict[str, float]:
    """The width in em of each column but the last, which takes the rest of the line."""
    name = max(5, *map(len, table.states))
    question = max(
        3, *(sum(1 if c is None or c < 10 else len(str(c)) + 0.5 for c in m.question) for m in table.moves)
    )
    condition = {"For": CONDITION} if table.colors is None else {}
    return {"State": DIGIT * name, **condition, "Ask": DIGIT * question}


def _row_command(name: str, widths: list[float]) -> str:
    rest = rf"\dimexpr\linewidth-{sum(widths) + GAP * len(widths) + 0.05:.2f}em\relax"
    cells = {f"#{number}": width for number, width in enumerate([*(f"{w:.2f}em" for w in widths), rest], 1)}
    boxes = (rf"\parbox[t]{{{width}}}{{\raggedright\strut {cell}\strut}}" for cell, width in cells.items())
    line = rf"\kern{GAP}em".join(boxes)
    return rf"\def\{name}{''.join(cells)}{{\par\hbox to\linewidth{{{line}\hss}}}}"


def _row(cells: Iterable[str]) -> str:
    return r"\move" + "".join(f"{{{cell}}}" for cell in cells)


def _state_rows(state: State, has_conditions: bool) -> list[str]:
    name, rows = f"${_name(state.name)}$", []
    if state.clauses:
        few = len(state.clauses) <= MOST_CLAUSES
        pattern = " ".join(_code(c, "{*}") for c in state.clauses) if few else f"{len(state.clauses):,} clauses"
        rows.append(rf"\pattern{{{name}}}{{{pattern}}}\nobreak")
        name = ""
    for move in state.moves:
        condition = [tex.prose(wording.condition_text(move))] if has_conditions else []
        rows.append(_row([name, *condition, _code(move.question), _answers(move)]))
        name = ""
    return rows


def _answers(move: Move) -> str:
    if move.link is not None:
        return f"as in {_link(move.link)}"
    return "; ".join(map(_branch, move.branches))


def _branch(branch: Branch) -> str:
    target = ", ".join(map(_code, branch.secrets)) if branch.link is None else _link(branch.link)
    return rf"\textsf{{\scriptsize {answer_text(branch.answer)}:}}~{target}"


def _link(link: Link) -> str:
    argument = "" if link.shift is None else f"({n_minus(link.shift).replace('-', '{-}')})"
    relabelling = _relabelling(link)
    return rf"\mbox{{${_name(link.state)}{argument}$}}" + (relabelling and rf"\,{relabelling}")


def _name(state: str) -> str:
    return f"{state[0]}_{{{state[1:]}}}"


def _digits(colors: Iterable[int | None], blank: str = "a") -> str:
    return "".join(
        blank if c is None else str(c) if c < 10 else rf"\mkern1.5mu\underline{{{c}}}\mkern1.5mu" for c in colors
    )


def _code(colors: Iterable[int | None], blank: str = "a") -> str:
    return f"${_digits(colors, blank)}$"


def _relabelling(link: Link) -> str:
    if link.colors is None:
        return ""
    pegs = f";{_digits(link.pegs or ())}" if wording.moves_pegs(link) else ""
    return f"$[{_digits(link.colors)}{pegs}]$"
