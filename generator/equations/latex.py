"""Writes a game's system as the paper's LaTeX listing."""

import re
from collections.abc import Iterable, Iterator

from generator.equations.explorer import Explorer
from generator.equations.listing import Listed
from generator.equations.notation import label, n_minus
from generator.rules.game import Game
from generator.rules.patterns import Pattern, split, tuple_text

PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage{amsmath,amssymb}
\usepackage[margin=2cm]{geometry}
\newcommand{\ans}[2]{{#1}\mbox{B}{#2}\mbox{W}}
\newcommand{\ac}{\mbox{a}}
\begin{document}
\raggedright
"""
KEY = r"""An answer leaves the pattern after $\rightarrow$. Where they differ from it, its normalized form follows
$\Rightarrow$, and the isomorphic pattern in the queue follows $\Rrightarrow$.
"""


def _pattern(pattern: Pattern, taken: int) -> str:
    return pattern.text(f"*_{{{n_minus(taken)}}}", r" \mid ") or r"\emptyset"


def _right_side(game: Game, text: str) -> str:
    return re.sub(r"A(\d+)", rf"A_{{{game.pegs},\1}}", text).replace("max", r"\max")


def latex_text(explorer: Explorer, entries: Iterable[Listed]) -> Iterator[str]:
    game = explorer.game
    title = f"The system of {game.title}, $p = {game.pegs}${', in consistent play' * game.consistent}"
    yield f"{PREAMBLE}\\section*{{{title}}}\n{KEY}\\begin{{itemize}}\n"
    for entry in entries:
        pattern = entry.pattern
        lines = [rf"  \item[] $M_{{{game.pegs},{entry.state}}} = {_pattern(pattern, pattern.colors)}$"]
        lines.append(r"    \begin{itemize}")
        for index, question in enumerate(entry.questions):
            taken, tag = entry.guards[index], label(game, entry.state, index + 1)
            lines += [r"      \item[] $" + tuple_text(question, r"\ac") + "$", r"        \begin{itemize}"]
            parts = split(game, pattern, question).items()
            for ((black, white), part), child in zip(parts, entry.children[index].tolist(), strict=True):
                chain = rf"\ans{{{black}}}{{{white}}} \rightarrow {_pattern(part, taken)}"
                if child >= 0 and (normal := part.normalized()) != part:
                    chain += rf" \Rightarrow {_pattern(normal, taken)}"
                if child >= 0 and explorer.patterns[child] != normal:
                    chain += rf" \Rrightarrow {_pattern(explorer.patterns[child], taken)}"
                lines.append(rf"          \item[] ${chain}$")
            equation = _right_side(game, f"A{entry.state}(n) = {entry.rights[index]}")
            marks = rf"\tag{{{tag}}} \label{{eq:{tag.lower()}}}"
            lines += [
                rf"            \begin{{equation}} {equation} {marks} \end{{equation}}",
                r"        \end{itemize}",
            ]
        yield "\n".join([*lines, r"    \end{itemize}", ""])
    yield "\\end{itemize}\n\\end{document}\n"
