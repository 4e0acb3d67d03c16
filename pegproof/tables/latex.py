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

_RULE = r"\par\nointerlineskip\hrule height %spt"
# The widths of the columns, as parts of the line.
_EVERY_N = {"State": 0.11, "For": 0.17, "Ask": 0.09, "Answers": 0.63}
_ONE_SIZE = {"State": 0.09, "Ask": 0.13, "Answers": 0.78}


def section(table: StrategyTable) -> list[str]:
    if len(table.moves) > MAX_MOVES:
        raise TooLarge(f"its strategy has more than the {MAX_MOVES:,} moves that fit LaTeX: use `show --strategy`")
    columns = _EVERY_N if table.colors is None else _ONE_SIZE
    legend = [tex.sentence(sentence) for sentence in wording.legend(table, _plain_relabelling)]
    notation = "Colors are written without commas, and one of two digits stands in parentheses."
    lines = [tex.section("The strategy"), tex.prose(wording.size_sentence(table)), *legend, notation + r"\par"]
    caption = "The strategy" if table.whole else "The strategy for large $n$"
    lines += [
        r"\begingroup\footnotesize\parskip=0pt",
        _row_command("move", list(columns.values())),
        _row_command("pattern", [columns["State"], 1 - columns["State"]]),
        r"\medskip\refstepcounter{table}" + tex.label("tab", "strategy"),
        rf"\centerline{{\normalsize\tablename~\thetable: {caption}}}\nobreak\smallskip" + _RULE % 0.8,
        r"\nobreak" + _row(columns) + r"\nobreak",
    ]
    for state in table.states.values():
        lines += [_RULE % 0.2 + r"\penalty0", *_state_rows(state, table.colors is None)]
    return [*lines, _RULE % 0.8, r"\endgroup"]


def _row_command(name: str, widths: list[float]) -> str:
    cells = {f"#{number}": width for number, width in enumerate(widths, 1)}
    boxes = (
        rf"\parbox[t]{{{width:.2f}\linewidth}}{{\raggedright\strut {cell}\strut}}" for cell, width in cells.items()
    )
    return rf"\def\{name}{''.join(cells)}{{\par\noindent\hbox to\linewidth{{{''.join(boxes)}\hss}}\par}}"


def _row(cells: Iterable[str]) -> str:
    return r"\move" + "".join(f"{{{cell}}}" for cell in cells)


def _state_rows(state: State, has_conditions: bool) -> list[str]:
    name, rows = f"${_name(state.name)}$", []
    if state.clauses:
        shown = [_code(clause, "{*}") for clause in state.clauses]
        pattern = " ".join(shown) if len(shown) <= MOST_CLAUSES else f"{len(shown):,} clauses"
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
    return rf"{{\scriptsize {answer_text(branch.answer)}}}~{target}"


def _link(link: Link) -> str:
    argument = "" if link.shift is None else f"({n_minus(link.shift).replace('-', '{-}')})"
    relabelling = _plain_relabelling(link)
    return rf"\mbox{{${_name(link.state)}{argument}$}}" + (relabelling and rf"\,\mbox{{{relabelling}}}")


def _name(state: str) -> str:
    return f"{state[0]}_{{{state[1:]}}}"


def _digits(colors: Iterable[int | None], blank: str = "a") -> str:
    return "".join(blank if color is None else str(color) if color < 10 else f"({color})" for color in colors)


def _code(colors: Iterable[int | None], blank: str = "a") -> str:
    return f"${_digits(colors, blank)}$"


def _plain_relabelling(link: Link) -> str:
    if link.colors is None:
        return ""
    return f"[{_digits(link.colors)}" + (f";{_digits(link.pegs or ())}]" if wording.moves_pegs(link) else "]")
