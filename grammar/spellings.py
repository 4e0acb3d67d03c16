"""Spells a line of any dialect as terminals of the two grammars. Each table respells one token, or skips it.

A token's column is its column in the user's line.
"""

import re
from collections.abc import Iterator

from lark import Token

from grammar.limits import MAX_NAME, MAX_NESTING
from grammar.source import TWINS, Line

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵏᵐ", "0123456789+-()nkm")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉₊₋ₙₖₘₜᵢⱼ", "0123456789+-nkmtij")
# Latin, Greek and Cyrillic. A general \w would take in the ² of n².
_LETTER = "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u0391-\u03c9\u0400-\u045f"
# A word that is directly followed by a bracket or a subscript is a name, as in odd(n).
_UNCALLED = r"(?![\w'(\[])"
_WHOLE = rf"(?:integer|number)s?{_UNCALLED}"

# Each kind of lexeme, in the order tried. The manual lists all that SKIPPED, GAP and FONT match.
_LEXEMES = {
    "SKIPPED": r"""
        \#.* | (?<![0-9])(?<![0-9]\s)%\s*$ | \\item(?:\[\])? | \\[,;:!\ ] | ~
        | -\s_[^_]+_,\s[A-Z][a-z]{2}\s[0-9]{1,2}\s[0-9]{4}(?=\s*(?:\#|$))
        | load\s*\(\s*"?solve_rec"?\s*\)\s*[;$]
        | \\(?:left(?!\s*(?:\\\{|\\lbrace)\s*(?:\\begin|\#|$))|right(?!\s*\.))(?![A-Za-z])
        | \\(?:[bB]igg?[lr]?|nonumber|notag|displaystyle|limits|enspace)(?![A-Za-z])
        | (?<==)& | &&?(?=\s*(?:[=<>≤≥]|\\[lg]e))
    """,
    "GAP": r"""
        (?: \\(?:begin|end)\{(?:equation|align|aligned|eqnarray|gather|displaymath)\*?\}
          | \\label\{[^{}]*\} | \$ | \\[\[\]()]
        ) (?:\s*%.*)?
        | \\q?quad(?![A-Za-z]) | \\hspace\{[^{}]{0,20}\}
    """,
    "FONT": r"\\(?:text(?:normal|rm|it|bf)?|mbox|math(?:rm|it|bf)|operatorname)\s*\{",
    "FOR": rf"""(?i:
        (?:(?:for|if)(?![\w']) | when(?:ever)?{_UNCALLED} | \\forall | ∀)
        (?:\s+(?:all|any|each|every){_UNCALLED})? (?:\s+(?:an?\s+)?{_WHOLE}(?=\s+[\w$]))?
    )""",
    "PARITY": rf"(?i:(?:is\s+)?(?:an\s+)?(?:even|odd)(?![\w'\[]|\s*\()(?:\s+{_WHOLE})?)",
    "DIVISIBLE": rf"(?i:(?:is\s+)?(?:divisible\s+by|(?:a\s+)?multiple\s+of){_UNCALLED})",
    "DOMAIN": rf"""
        (?:\\in(?![A-Za-z])|∈)\s* (?:\\(?:mathbb|Bbb|mathbf)\s*)? (?:\{{[NZ]\}}|[NZ\u2115\u2124](?![A-Za-z]))
        (?:_0|_\{{0\}}|\^?[+*]|\^\{{[+*]\}})? | (?i:(?:is\s+)?(?:an\s+)?integer{_UNCALLED}(?=\s*(?:[^\w\s]|$|and)))
    """,
    "NAME": rf"""
        [{_LETTER}][{_LETTER}0-9]* (?:_[{_LETTER}0-9]+)*
        (?: _\{{\s*[{_LETTER}0-9]+\s*(?:,\s*[{_LETTER}0-9]+\s*)*\}} | [₀-₉]++(?:,[₀-₉]+)*(?![₊₋ₙₖₘₜᵢⱼ]) )? '*
    """,
    "NUMBER": r"[0-9]+(?:\.[0-9]+)?",
    "TAG": r"\\tag\*?\s*\{[^{}]*\}|\([A-Za-z]+(?:\.[0-9]+)+\)",
    "DOTS": r"\.\.\.?|[…⋯]|\\[lc]?dots[bc]?(?![A-Za-z])",
    "RAISED": f"[{''.join(map(chr, _RAISED))}]+",
    "LOWERED": f"[{''.join(map(chr, _LOWERED))}]+",
    "CASES": r"\\left\s*(?:\\\{|\\lbrace) | \\begin\{(?:d?cases\*?|matrix|array(?:\}\{[lcr\ ]*)?)\}(?:\s*%.*)?",
    "_END_CASES": r"\\right\s*\. | \\end\{(?:d?cases\*?|array|matrix)\}(?:\s*%.*)?",
    "BREAK": r"\\\\(?:\[[0-9.]{1,5}[a-z]{2}\])?(?:\s*%.*)?",
    "SHORT_FRAC": r"\\[dt]?frac(?:\s*[0-9]|\s+[a-z])\s*[0-9a-z](?![0-9])",
    "SYMBOL": r"""
        \*\* | // | [<>=:!]= | && | \|\| | _[{(\]] | \.(?![\w(\[{]|\\[a-z]*frac)
        | \\log_(?:[0-9]|\{[0-9]+\}) | \\not\s*(?:=|\\equiv) | \\[A-Za-z]+ | \\[{}%] | [^\s.]
    """,
    "DOT": r"\.",
}
_LEXEME = re.compile(r"\s*(?:" + "|".join(f"(?P<{kind}>{shape})" for kind, shape in _LEXEMES.items()) + ")", re.X)
_LABEL = re.compile(r"\[[^\[\]]*\]")
_BRACKET = re.compile(r"(?:\\left)?[(\[_]")
_COMMENT = re.compile("#.*")

# A terminal, its value, and the spellings besides the value itself.
_SYMBOLS = (
    *(("SIGN", sign, "") for sign in "+-"),
    ("TIMES", "*", r"\cdot \times \ast"),
    ("OVER", "/", r"\div"),
    ("MOD", "//", ""),
    ("MOD", "%", r"\%"),
    ("MOD", "mod", r"modulo \bmod \mod"),
    ("_PMOD", r"\pmod", ""),
    ("BANG", "!", ""),
    ("POWER", "^", "**"),
    *(("OPEN", bracket, "") for bracket in ("(", "[", "{", r"\{", "_{", "_(")),
    ("OPEN", "⌊", r"\lfloor"),
    ("OPEN", "⌈", r"\lceil"),
    ("_CLOSE", ")", ""),
    ("_CLOSE", "]", "_]"),
    ("_CLOSE", "}", r"\}"),
    ("_CLOSE", "⌋", r"\rfloor"),
    ("_CLOSE", "⌉", r"\rceil"),
    ("_COMMA", ",", ""),
    ("STOP", ".", ";"),
    ("BREAK", r"\cr", r"\newline"),
    ("COLUMN", "&", ""),
    ("COLON", ":", r"\colon"),
    ("BAR", "|", r"\mid"),
    ("EQUALS", "=", r"== := \coloneqq"),
    ("EQUALS", "≡", r"\equiv"),
    ("ORDER", "!=", r"≠ \ne \neq \not="),
    ("ORDER", "≢", r"\not\equiv"),
    ("ORDER", "<=", r"≤ \le \leq \leqslant"),
    ("ORDER", ">=", r"≥ \ge \geq \geqslant"),
    ("ORDER", "<", r"\lt"),
    ("ORDER", ">", r"\gt"),
    ("IN", "in", r"\in ∈"),
    ("FRAC", r"\frac", r"\dfrac \tfrac"),
    ("FRAC", r"\binom", r"\dbinom \tbinom"),
    ("AND", "and", r"&& \land \wedge"),
    ("_OR", "or", r"|| \lor \vee"),
    ("WITH", "with", "where given"),
    ("THEN", "then", ""),
    ("OTHERWISE", "otherwise", "else"),
    ("CLAIM", "claim", ""),
    ("ASK", "ask", ""),
    ("GAME", "game", ""),
    ("PATTERN", "pattern", ""),
    *((f"_{word.upper()}", word, "") for word in ("additional", "never", "helps", "pegs", "objective")),
)
_TERMINALS = {text: (kind, value) for kind, value, others in _SYMBOLS for text in (value, *others.split())}
_COMMANDS = "max min sum prod sqrt log lg ln exp sin cos alpha beta gamma delta lambda mu rho phi theta Theta Omega"
# \ac is the paper's macro for the additional color.
_NAMES = {f"\\{word}": word for word in _COMMANDS.split()} | {r"\ac": "a", "∑": "sum", "∏": "prod"}
_HINTS = {
    "\ufffd": "this character is not valid UTF-8: save the file as UTF-8, or write it in ASCII",
    "\x1b": "this is a terminal's escape code: save the text without colors",
    ".": "this dot may be a product or a full stop: write * for the one, or a space after the other",
}

RESERVED = {"claim", "ask", "for", "if"}
# The words that the core would take for constants.
WORDS = {word for word in _TERMINALS if word.isalpha()} | RESERVED | {"when", "whenever", "even", "odd"}
RANGED = {"sum": "sum", "Σ": "sum", "add": "sum", "prod": "product", "Π": "product", "product": "product"}
# LaTeX lets these go without brackets, as in \log_2 n.
UNBRACKETED = {"sqrt", "log", "log2", "log_2", "log10", "log_10", "lg", "ln"}
_SOLVERS = {"rsolve", "solve_rec", "recurrencetable"}
_CLOSERS = {"(": ")", "_(": ")", "[": "]", "⌊": "⌋", "⌈": "⌉", "{": "}", r"\{": "}", "_{": "}"}
_OPERAND_ENDS = {
    "NUMBER",
    "NAME",
    "_CLOSE",
    "BANG",
    "PARITY",
    "OTHERWISE",
    "DOMAIN",
    "DOTS",
    "_END_CASES",
    "_HELPS",
}
_OPERAND_STARTS = {"NUMBER", "NAME", "CLAIM", "FRAC"}
_WIDE = re.compile("\t|   ")
_SHIFTED = re.compile(r"[-+][0-9]+(?![0-9.^*/(a-zA-Z])")
_LETTER_SUBSCRIPT = re.compile(r"[^_]+_[0-9]*[^\W\d_]")


def lexemes(line: Line) -> list[Token]:
    """The terminals of one line of the file, with its fonts and gaps. There are none for a comment."""
    text = line.text.translate(TWINS).rstrip()
    if text.lstrip().startswith("%"):
        return []
    found: list[Token] = []
    at, begun = 0, False
    while match := _LEXEME.match(text, at):
        kind = match.lastgroup or ""
        start, at = match.span(kind)
        if not begun and (label := _LABEL.match(text, start)):
            at = label.end()
            found.append(Token("LABEL", line.text[start:at], column=start + 1))
        elif kind != "SKIPPED":
            if _WIDE.search(text, match.start(), start):
                found.append(Token("BLANK", " ", column=start))
            found += (Token(*pair, column=start + 1) for pair in _respelled(line, match))
        begun = begun or kind not in ("SKIPPED", "GAP", "FONT")
        if kind == "SYMBOL" and found[-1].type == "EQUALS" and any(t.type == "PATTERN" for t in found[:3]):
            return [*found, Token("TEXT", line.text[at : len(_COMMENT.sub("", text))], column=at + 1)]
    _require_clear_subscripts(line, text, found)
    return found


def _respelled(line: Line, match: re.Match[str]) -> Iterator[tuple[str, str]]:
    kind = match.lastgroup or ""
    text, column = match[kind], match.start(kind) + 1
    if kind == "NAME":
        word = text.lower()
        called = word not in RESERVED and _BRACKET.match(match.string, match.end())
        yield _TERMINALS[word] if word in _TERMINALS and not called else (kind, _name(line, text, column))
    elif kind in ("SYMBOL", "DOT"):
        yield from _symbol(line, "".join(text.split()), column, kind == "DOT")
    elif kind in ("RAISED", "LOWERED"):
        yield from (("POWER", "^"), ("OPEN", "(")) if kind == "RAISED" else (("OPEN", "_("),)
        for inner in _LEXEME.finditer(text.translate(_RAISED if kind == "RAISED" else _LOWERED)):
            yield from _respelled(line, inner)
        yield "_CLOSE", ")"
    elif kind == "SHORT_FRAC":
        yield "FRAC", r"\frac"
        for part in text[:-1].rstrip()[-1], text[-1]:
            yield from (("OPEN", "{"), ("NUMBER" if part.isdigit() else "NAME", part), ("_CLOSE", "}"))
    elif kind == "TAG":
        written = line.text[column - 1 : match.end()]
        yield kind, written[text.index("{") if text[0] == "\\" else 0 :]
    elif kind == "FOR":
        yield kind, "if" if text.lower().startswith(("if", "when")) else "for"
    elif kind == "PARITY":
        yield kind, "even" if "even" in text.lower() else "odd"
    elif kind == "DOMAIN":
        natural = "N" in text.partition("integer")[0] or "\u2115" in text or "0" in text
        yield kind, "positive" if text.rstrip("}")[-1] in "+*" else "natural" if natural else "whole"
    else:
        yield kind, text


def _symbol(line: Line, text: str, column: int, refused: bool) -> Iterator[tuple[str, str]]:
    if text.startswith(r"\log_"):
        yield "NAME", f"log_{text[5:].strip('{}')}"
    elif text in _NAMES:
        yield "NAME", _NAMES[text]
    elif text in _TERMINALS and not refused:
        kind, value = _TERMINALS[text]
        if value in ("⌊", "⌈"):
            yield "NAME", "floor" if value == "⌊" else "ceil"
        yield kind, value
    elif len(text) > 1:
        raise line.bad(f"the LaTeX command {text[:MAX_NAME]} is not part of the language here", column)
    else:
        shown = f"'{text}'" if text.isascii() and text.isprintable() else f"U+{ord(text):04X}"
        raise line.bad(_HINTS.get(text, f"unexpected character {shown}"), column)


def _name(line: Line, text: str, column: int) -> str:
    """One spelling for each name: no spaces, and braces only around a subscript with a comma."""
    if len(text) > MAX_NAME:
        raise line.past(f"a name is longer than the limit of {MAX_NAME} characters", column)
    braced = re.sub("[₀-₉][₀-₉,]*", lambda digits: f"_{{{digits[0].translate(_LOWERED)}}}", "".join(text.split()))
    return braced if "," in braced else braced.replace("{", "").replace("}", "")


def _require_clear_subscripts(line: Line, text: str, found: list[Token]) -> None:
    """Whoever writes a_{n-1} on a line means a(n) - 1 by a_n-1. On any other line it may be either."""
    names = [token for token in found if token.type == "NAME" and _LETTER_SUBSCRIPT.fullmatch(token)]
    ends = [(token.column or 1) - 1 + len(token) for token in names]
    braced = any(not text.startswith(name, end - len(name)) for name, end in zip(names, ends, strict=True))
    if braced or any(token in ("_{", "_(") for token in found):
        return
    for name, end in zip(names, ends, strict=True):
        if shift := _SHIFTED.match(text, end):
            stem, _, subscript = name.partition("_")
            both = f"{stem}_{{{subscript}{shift[0]}}} or {name} {shift[0][0]} {shift[0][1:]}"
            raise line.bad(f"{name}{shift[0]} is ambiguous: write {both}", name.column or 1)


def terminals(line: Line, found: list[Token]) -> list[Token]:
    """The lexemes of a line, or of the lines of a `cases`, with the terminals that depend on a neighbor."""
    found = _without_idle_gaps(line, list(_without_fonts(line, found)))
    for token, after in zip(found, [*found[1:], Token("", "")], strict=False):
        if token.type != "NAME":
            continue
        word = token.lower() if len(token) > 1 else str(token)
        takes_braces = word in ("max", "min") or token in UNBRACKETED
        if after.type == "OPEN" and (takes_braces or after not in ("{", r"\{")):
            after.type = "CALL"
        if after in ("_{", "_(") and (word in RANGED or word in ("max", "min")):
            token.type = "RANGED"
        elif after.type == "CALL" and (word in _SOLVERS or token == "Eq"):
            token.type = "EQ" if token == "Eq" else "SOLVER"
        elif after.type in ("NAME", "NUMBER") and token in UNBRACKETED:
            token.type = "UNBRACKETED"
    return found


def _without_fonts(line: Line, found: list[Token]) -> Iterator[Token]:
    """Drops each `\\text{` with the brace that closes it, pairs the brackets, and bounds their depth."""
    opened: list[Token] = []
    for token in found:
        column = token.column or 1
        if token.type in ("OPEN", "FONT", "CASES"):
            opened.append(token)
            if len(opened) > MAX_NESTING:
                raise line.past(f"brackets are nested deeper than the limit of {MAX_NESTING}", column)
        elif token.type in ("_CLOSE", "_END_CASES") and opened:
            opener = opened.pop()
            wanted = "}" if opener.type == "FONT" else _CLOSERS.get(opener)
            if wanted != (token if token.type == "_CLOSE" else None):
                raise line.bad(f"unexpected '{token}': expected '{wanted or 'the end of the cases'}'", column)
            if opener.type == "FONT":
                continue
        if token.type != "FONT":
            yield token
    if font := next((token for token in opened if token.type == "FONT"), None):
        raise line.bad("this brace is never closed", font.column or 1)


def _without_idle_gaps(line: Line, found: list[Token]) -> list[Token]:
    """Layout is a separator only between two operands. There a wide space may also be a product."""
    solid = [index for index, token in enumerate(found) if token.type not in ("GAP", "BLANK")]
    result: list[Token] = []
    for place, index in enumerate(solid):
        token, following = found[index], found[solid[place + 1]].type if place + 1 < len(solid) else ""
        if place and result[-1].type in _OPERAND_ENDS:
            gaps = {gap.type: gap for gap in found[solid[place - 1] + 1 : index]}
            starts = token.type in _OPERAND_STARTS or (token.type, following) == ("PARITY", "NAME")
            column = token.column or 1
            # In `f(n) = 2n n > 1`, one space is enough.
            lone = (
                token.type == "NAME" and following in ("ORDER", "PARITY") and line.character(column - 1).isspace()
            )
            if "GAP" in gaps and (starts or token.type == "OPEN"):
                result.append(gaps["GAP"])
            elif starts and (gaps or lone):
                result.append(Token("BLANK", " ", column=column))
        result.append(token)
    return result
