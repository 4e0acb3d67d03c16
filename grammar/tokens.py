"""Splits a line into the terminals of `rec.lark`. ASCII, Unicode and LaTeX spellings all end here.

No step changes the length of the line, so a token's column is its column in the user's file.
"""

import re
import unicodedata
from collections.abc import Iterator

from lark import Token

from grammar.limits import MAX_NAME, MAX_NESTING
from grammar.source import Line

_LOOKALIKES = {
    "-": "\u2010\u2011\u2012\u2013\u2014\u2212\ufe63",
    "*": "\u00b7\u00d7\u2217\u2219\u22c5",
    "/": "\u00f7\u2044\u2215",
    " ": "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff",
    "'": "\u2019\u2032",
    "≤": "\u2266\u2a7d",
    "≥": "\u2267\u2a7e",
}
_PLAIN = {ord(other): plain for plain, others in _LOOKALIKES.items() for other in others}
# Full-width forms, and the italic letters of equation editors (whose h stands apart).
_PLAIN |= {
    code: unicodedata.normalize("NFKC", chr(code))
    for code in (*range(0xFF01, 0xFF5F), *range(0x1D434, 0x1D468), 0x210E)
}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵏᵐ", "0123456789+-()nkm")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
# Latin, Greek and Cyrillic. A general \w would take in the ² of n².
_LETTER = "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u0391-\u03c9\u0400-\u045f"

# Each kind of lexeme, in the order tried. `&`, `%` and `\\` are layout only where they cannot be operators.
_LEXEMES = {
    "NAME": rf"[{_LETTER}][{_LETTER}0-9]*(?:_[{_LETTER}0-9]+)*(?:_\{{[^{{}}]*\}}|[₀-₉]+(?:,[₀-₉]+)*)?'*",
    "NUMBER": r"[0-9]+(?:\.[0-9]+)?",
    "TAG": r"\\tag\*?\s*\{[^{}]*\}|\([A-Za-z]+(?:\.[0-9]+)+\)",
    "SYMBOL": r"\*\*|[<>=:]=|\.(?!\.)|\\[{}]|[-+*/^(){},;=<>≤≥]",
    "COMMENT": r"\#.*|%\s*$",
    "LABEL": r"\[[^\[\]]*\]",
    "RAISED": f"[{''.join(map(chr, _RAISED))}]+",
    "FONT": r"\\(?:text(?:normal|rm|it|bf)?|mbox|math(?:rm|it|bf)|operatorname)\s*\{",
    "LAYOUT": r"""
        (?: \\(?:begin|end)\{(?:equation|align|aligned|eqnarray|gather|displaymath)\*?\}
          | \\label\{[^{}]*\} | \$ | \\[\[\]()]
        ) (?:\s*%.*)?
        | \\\\(?=\s*(?:$|[%\#]|\\end))(?:\s*%.*)?
        | \\item(?:\[\])? | \\[,;:!\ ] | ~
        | \\(?:left|right|[bB]igg?[lr]?|q?quad|nonumber|notag|displaystyle)(?![A-Za-z])
        | (?<==)&|&&?(?=\s*(?:[=<>≤≥]|\\[lg]e|\\text|\\mbox|\\q?quad|for\b))
    """,
    "COMMAND": r"\\[A-Za-z]+",
    "OTHER": r"\S",
}
_ANY_LEXEME = "|".join(f"(?P<{kind}>{shape})" for kind, shape in _LEXEMES.items())
_LEXEME = re.compile(rf"\s*(?:{_ANY_LEXEME})", re.VERBOSE)
_SUBSCRIPT = re.compile(rf"\s*[{_LETTER}0-9]+\s*(?:,\s*[{_LETTER}0-9]+\s*)*")

# A terminal, its value, and the spellings besides the value itself.
_SYMBOLS = (
    ("SIGN", "+", ""),
    ("SIGN", "-", ""),
    ("TIMES", "*", r"\cdot \times \ast"),
    ("OVER", "/", r"\div"),
    ("POWER", "^", "**"),
    ("_OPEN", "(", ""),
    ("_CLOSE", ")", ""),
    ("_BEGIN", "{", r"\{"),
    ("_END", "}", r"\}"),
    ("_COMMA", ",", ""),
    ("_STOP", ".", ";"),
    ("_EQUALS", "=", "== :="),
    ("ORDER", "<=", r"≤ \le \leq \leqslant"),
    ("ORDER", ">=", r"≥ \ge \geq \geqslant"),
    ("ORDER", "<", r"\lt"),
    ("ORDER", ">", r"\gt"),
    ("FRAC", r"\frac", r"\dfrac \tfrac"),
    ("MAX", "max", r"\max"),
    ("MIN", "min", r"\min"),
    ("FOR", "for", r"if \forall"),
    ("ASK", "ask", ""),
    ("_CLAIM", "claim", ""),
)
_TERMINALS = {text: (kind, value) for kind, value, others in _SYMBOLS for text in (value, *others.split())}
# The paper's macro for the additional color.
_TERMINALS[r"\ac"] = ("NAME", "a")
# These are keywords only where no bracket follows, so they remain free as names of functions.
_SOFT_KEYWORDS = {"additional", "never", "helps", "all", "game", "pegs", "objective", "pattern"}
_BRACKET_AHEAD = re.compile(r"\s*(?:\\left\s*)?\(")
_HINTS = {
    "\ufffd": "this character is not valid UTF-8: save the file as UTF-8, or write it in ASCII",
    "\x1b": "this is a terminal's escape code: save the text without colors",
    "%": "there is no remainder operator: write a periodic term with (-1)^n, and start a comment with #",
    "[": "a label is written [like.this] at the start of its line; use round brackets in an expression",
}


def tokens(line: Line) -> list[Token]:
    """The line's terminals; none for a comment or for bare LaTeX layout."""
    text = line.text if line.text.isascii() else line.text.translate(_PLAIN)
    if text.lstrip().startswith("%"):
        return []
    found: list[Token] = []
    for kind, value, column in _without_fonts(line, _lexemes(line, text, 1)):
        if kind == "LABEL" and found:
            raise line.bad(_HINTS["["], column)
        found.append(Token("LABEL" if kind == "TAG" else kind, value, column=column))
        if kind == "_EQUALS" and found[0].type == "_PATTERN":
            written = line.text[text.index("=", column - 1) :].lstrip("=").partition("#")[0]
            note = " ".join("".join(c if c.isprintable() else " " for c in written).split())
            return [*found, Token("TEXT", note, column=column + 1)]
    _mark_variable(found)
    return found


def _lexemes(line: Line, text: str, first_column: int) -> Iterator[tuple[str, str, int]]:
    # Trailing space would be scanned again from each of its characters.
    for match in _LEXEME.finditer(text.rstrip()):
        kind = match.lastgroup or ""
        value, column = match[kind], first_column + match.start(kind)
        if kind == "SYMBOL" or (kind == "COMMAND" and value in _TERMINALS):
            yield *_TERMINALS[value], column
        elif kind == "NAME":
            word = value.lower()
            if word in _TERMINALS:
                yield *_TERMINALS[word], column
            elif word in _SOFT_KEYWORDS and not _BRACKET_AHEAD.match(text, match.end()):
                yield f"_{word.upper()}", word, column
            else:
                yield kind, _name(line, value, column), column
        elif kind in ("NUMBER", "FONT"):
            yield kind, value, column
        elif kind in ("LABEL", "TAG"):
            written = line.text[column - 1 : column - 1 + len(value)]
            yield kind, _label(line, written[value.index("{") if value[0] == "\\" else 0 :], column), column
        elif kind == "RAISED":
            yield "POWER", "^", column
            yield "_BEGIN", "{", column
            yield from _lexemes(line, value.translate(_RAISED), column)
            yield "_END", "}", column + len(value) - 1
        elif kind == "COMMAND":
            raise line.bad(f"the LaTeX command {value[:MAX_NAME]} is not part of the language here", column)
        elif kind == "OTHER":
            shown = f"'{value}'" if value.isascii() and value.isprintable() else f"U+{ord(value):04X}"
            raise line.bad(_HINTS.get(value, f"unexpected character {shown}"), column)


def _without_fonts(line: Line, lexemes: Iterator[tuple[str, str, int]]) -> Iterator[tuple[str, str, int]]:
    """Drops each `\\text{` with the brace that closes it, and bounds the depth of all brackets."""
    opened: list[str] = []
    for lexeme in lexemes:
        kind = lexeme[0]
        if kind in ("_OPEN", "_BEGIN", "FONT"):
            opened.append(kind)
            if len(opened) > MAX_NESTING:
                raise line.past(f"brackets are nested deeper than the limit of {MAX_NESTING}", lexeme[2])
        elif kind in ("_CLOSE", "_END") and opened and opened.pop() == "FONT" and kind == "_END":
            continue
        if kind != "FONT":
            yield lexeme


def _name(line: Line, text: str, column: int) -> str:
    """One spelling for each name: no spaces, and braces only around a subscript with a comma."""
    if len(text) > MAX_NAME:
        raise line.past(f"a name is longer than the limit of {MAX_NAME} characters", column)
    if text.isascii() and "{" not in text:
        return text
    braced = re.sub("[₀-₉][₀-₉,]*", lambda digits: f"_{{{digits[0].translate(_LOWERED)}}}", text)
    stem, brace, rest = braced.partition("_{")
    if not brace:
        return text
    subscript, _, primes = rest.partition("}")
    if not _SUBSCRIPT.fullmatch(subscript):
        raise line.bad(f"a subscript is part of a name: write an argument in brackets, as in {stem}(n-1)", column)
    subscript = "".join(subscript.split())
    return f"{stem}_{{{subscript}}}{primes}" if "," in subscript else f"{stem}_{subscript}{primes}"


def _label(line: Line, bracketed: str, column: int) -> str:
    label = " ".join(bracketed[1:-1].split())
    if "\ufffd" in label:
        raise line.bad(_HINTS["\ufffd"], column + bracketed.index("\ufffd"))
    if not label or not label.isprintable() or "[" in label or "]" in label:
        raise line.bad("a label needs printable text, without square brackets", column)
    if len(label) > MAX_NAME:
        raise line.past(f"a label is longer than the limit of {MAX_NAME} characters", column)
    return label


def _mark_variable(found: list[Token]) -> None:
    """The variable is the first bare name that opens an argument, or else the first bare name."""
    if not found or found[0].type in ("_GAME", "_PATTERN"):
        return
    kinds = [token.type for token in found] + [""]
    bare = [i for i, kind in enumerate(kinds) if kind == "NAME" and kinds[i + 1] != "_OPEN"]
    if bare:
        first = next((i for i in bare if kinds[i - 2 : i] == ["NAME", "_OPEN"]), bare[0])
        variable = found[first].value
        for token in found:
            if token.value == variable and token.type == "NAME":
                token.type = "VARIABLE"
