"""Spells mathematics, sentences and users' text in LaTeX that needs only the base packages and fonts."""

import re
import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from grammar.formula import Formula
from grammar.number_set import NumberSet
from pegproof.render.statement import Display, Math, Sentence, Statement
from pegproof.render.text import cases
from pegproof.render.written import Stamp, Written

PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage{amsmath}
\usepackage[margin=2.2cm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\newtheorem{theorem}{Theorem}
\begin{document}
\raggedright"""
# All but the theorem environment stays within a group, so a paper's own commands are safe.
FRAGMENT_PREAMBLE = r"""% For \input. It needs \usepackage{amsmath}.
\ifcsname theorem\endcsname\else\newtheorem{theorem}{Theorem}\fi
\begingroup\sloppy"""
COMMANDS = r"""\def\heading#1{\%s*{#1}}
\def\entry#1{\par{\raggedright\leftskip=1.5em \hangindent=2em \hangafter=1 \parskip=2pt #1\par}}
\def\detail#1{\par\nopagebreak{\raggedright\leftskip=3.5em \parskip=0pt \small #1\par}}"""
CHECKED = "This restates a certificate, whose proof was checked when it was written."
UNCHECKED = (
    r"This restates a certificate, and writing it did not check that certificate. "
    r"The command \texttt{pegproof check} does."
)
ROWS_IN_BLOCK = 16
# A formula with more cases is set in smaller type, to fit the page of a journal.
FEW_CASES = 6

_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030c\u0327", "`'^~=u\"vc", strict=True))
_GREEK_NAMES = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon"
)
_GREEK_NAMES += " varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
_GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK_NAMES.split(), strict=True))
_SYMBOLS = {
    ">=": r"\ge ",
    "<=": r"\le ",
    "==": "=",
    "!=": r"\ne ",
    "*": r"\cdot ",
    "..": r",\dots,",
    "mod": r"\bmod ",
    "max": r"\max ",
    "sum": r"\sum ",
    ", ": r",\allowbreak ",
    " over the roots ": r"\allowbreak\mbox{ over the roots }",
    " of ": r"\mbox{ of }",
}
_TOKEN = re.compile("|".join([r"A(\d+)", r"\^(\d+)", r"(\d{16,})", *map(re.escape, _SYMBOLS)]))


def _character(character: str) -> str:
    parts = unicodedata.normalize("NFD", character)
    letter, mark = parts[0], parts[1:]
    if character in _GREEK:
        return rf"\ensuremath{{\{_GREEK[character]}}}"
    if mark in _ACCENTS and letter.isascii() and letter.isalpha():
        return rf"\{_ACCENTS[mark]}{{{letter}}}"
    if not " " <= character <= "~":
        return f"<U+{ord(character):04X}>"
    # The typewriter font has every ASCII character at its own code.
    return character if character.isalnum() else "~" if character == " " else rf"\symbol{{{ord(character)}}}"


def literal(text: str) -> str:
    """A user's text, in typewriter type. A line may break in it, in mathematics too."""
    characters = list(map(_character, text))
    pieces = ("".join(characters[i : i + 4]) for i in range(0, len(characters), 4))
    return "\\allowbreak%\n".join(rf"\texttt{{{piece}}}" for piece in pieces)


def _subscripted(state: int) -> str:
    return f"A_{{{state}}}"


def math(text: str, name: Callable[[int], str] = _subscripted) -> str:
    """Our own plain-text mathematics, never a user's. `A3` stands for the function that `name(3)` spells."""

    def spell(match: re.Match[str]) -> str:
        function, exponent, digits = match.groups()
        if digits:
            return r"\allowbreak ".join(textwrap.wrap(digits, 10))
        return name(int(function)) if function else f"^{{{exponent}}}" if exponent else _SYMBOLS[match[0]]

    text = re.sub(r"(floor|ceil)\((\(.*?\)|n)/(\d+)\)", r"\\l\1 \2/\3 \\r\1", text)
    return f"${_TOKEN.sub(spell, text)}$"


def prose(text: str) -> str:
    """Our own sentences, with their conditions on n set as mathematics."""
    run = r"-?\d+(?:\.\.-?\d+)?"
    conditions = rf"\bn is (?:even|odd)|\b[ndp](?: mod \d+)? [>!]?= {run}(?:, {run})*"
    pattern = rf"{conditions}|(?<=always by )[^;]+|(?<= ){run}(?=[ ,]|$)|\bn\b"
    text = re.sub(pattern, lambda m: f"$n${m[0][1:]}" if " is " in m[0] else math(m[0]), text)
    return re.sub(r"\b[0-9a-f]{64}\b", lambda m: _digest(m[0]), text)


def _digest(sha256: str) -> str:
    return r"\allowbreak ".join(rf"\texttt{{{piece}}}" for piece in textwrap.wrap(sha256, 16))


def sentence(words: Sentence, name: Callable[[int], str] = _subscripted) -> str:
    return "".join(math(part.text, name) if isinstance(part, Math) else prose(part) for part in words.parts)


def display(formula: Display, name: Callable[[int], str] = _subscripted) -> str:
    def bare(text: str) -> str:
        return math(text, name)[1:-1]

    def value(text: str) -> str:
        quotient = re.fullmatch(r"\(([^()]*)\)/(?:\((.*)\)|(\d+))", text)
        return rf"\dfrac{{{bare(quotient[1])}}}{{{bare(quotient[2] or quotient[3])}}}" if quotient else bare(text)

    rows = [(value(text), when and rf"\mbox{{if {prose(when)}}}") for text, when in formula.cases]
    if len(rows) == 1:
        right = r" \quad ".join(filter(None, rows[0]))
    else:
        right = r"\begin{cases}" + "\\\\[2ex]\n".join(map(" & ".join, rows)) + r"\end{cases}"
    whole = f"{bare(f'{formula.left} {formula.relation}')} {right}"
    return rf"\[ {whole} \]" if len(rows) <= FEW_CASES else rf"\[ \mbox{{\footnotesize ${whole}$}} \]"


def statement(blocks: Statement, name: Callable[[int], str] = _subscripted) -> list[str]:
    return [display(block, name) if isinstance(block, Display) else sentence(block, name) for block in blocks]


def entry(text: str) -> str:
    return rf"\entry{{{text}}}"


def detail(text: str) -> str:
    return rf"\detail{{{text}}}"


def values(function: str, pairs: Iterable[tuple[int, object]], name: Callable[[int], str] = _subscripted) -> str:
    """Each value is a group, so that a line breaks between values, unless one is too long for that."""
    spelled = (math(f"{function}({n}) = {value}", name) for n, value in pairs)
    return ",\n".join(text if r"\allowbreak" in text else rf"\mbox{{{text}}}" for text in spelled)


def formula_phrase(formula: Formula) -> str:
    """A function with no name, in a sentence."""
    tail = ", ".join(math(text) + (when and f" if {prose(when)}") for text, when in cases(formula))
    tail += prose(f"{',' * (' if ' in tail)} for n >= {formula.threshold}")
    if not formula.table:
        return tail
    numbers = NumberSet(tuple(range(formula.start, formula.threshold)), formula.threshold, 1, ())
    return f"{math(', '.join(map(str, formula.table)))} for {math(numbers.text())}; {tail}"


def section(title: str) -> str:
    return rf"\heading{{{title}}}"


def label(kind: str, name: str = "") -> str:
    """`Document` puts the certificate's name for the @, so that a paper can hold several."""
    return rf"\label{{{kind}:@{name and ':'}{name}}}"


def theorem(lines: Iterable[str], name: str = "") -> list[str]:
    """A document with several theorems gives each a `name`."""
    return [r"\begin{theorem}" + label("thm", name), *lines, r"\end{theorem}"]


def caption(name: str, text: str) -> str:
    """That of a table which does not float: a float would land in the middle of a strategy's table."""
    numbered = rf"\refstepcounter{{table}}{label('tab', name)}\tablename~\thetable: {text}"
    return rf"\par\medskip{{\centering\noindent{numbered}\par}}\nobreak\smallskip"


def table(name: str, title: str, heads: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """A long one is cut into blocks, which stand side by side as far as they fit."""
    blocks = max(1, -(-len(rows) // ROWS_IN_BLOCK))
    length = max(1, -(-len(rows) // blocks))
    lines = [caption(name, title), r"{\centering\parskip=0pt\lineskip=1em\clubpenalty=0 \widowpenalty=0"]
    for first in range(0, len(rows), length):
        lines += [
            rf"\begin{{tabular}}[t]{{{'r' * len(heads)}}} \hline {' & '.join(heads)} \\ \hline",
            *(" & ".join(row) + r" \\" for row in rows[first : first + length]),
            r"\hline \end{tabular}\quad",
        ]
    return [*lines, r"\par}\medskip"]


@dataclass(frozen=True)
class Document(Written):
    """The `body` says what holds, and the `argument` why. A `fragment` has no preamble and no title."""

    title: str
    body: Sequence[str]
    argument: Sequence[str] = ()
    fragment: bool = False

    def lines(self, stamp: Stamp) -> list[str]:
        head = [f"% Written by pegproof from the certificate with SHA-256 {stamp.sha256}."]
        about = f"{CHECKED if stamp.checked else UNCHECKED} Its SHA-256 is {_digest(stamp.sha256)}."
        notice = rf"{{\footnotesize {about}\par}}"
        missing = "; and ".join(self.left_out).replace("--", "-{}-")  # an option keeps its two hyphens
        omitted = [f"This leaves out {missing}."] if missing else []
        if self.fragment:
            parts = [*head, FRAGMENT_PREAMBLE, COMMANDS % "subsection", *self.body, *self.argument]
            parts += [r"\par\medskip\noindent" + notice, *(rf"{{\footnotesize {text}\par}}" for text in omitted)]
            parts.append(r"\par\endgroup")
        else:
            title = rf"{{\Large\bfseries\boldmath {self.title}\par}}\medskip"
            parts = [*head, PREAMBLE, COMMANDS % "section", title, notice, *self.body, *self.argument]
            parts += [*(section("Left out") + text for text in omitted), r"\end{document}"]
        text = re.sub(r"(?<=\\label\{\w{3}:)@", stamp.name, "\n".join(parts))
        return [piece for line in text.split("\n") for piece in _short_lines(line)]


def document(title: str, body: list[str], left_out: list[str], argument: Sequence[str] = ()) -> Document:
    return Document(title, body, argument, left_out=tuple(left_out))


def _short_lines(line: str) -> list[str]:
    """TeX reads a line into a buffer of fixed size. A break at a space changes nothing."""
    return textwrap.wrap(line, 200, break_long_words=False, break_on_hyphens=False)
