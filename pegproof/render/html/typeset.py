"""Typesets the plain-text formulas that `show` prints.

It writes HTML and not MathML, because browsers do not break a long line of MathML to fit a phone.
"""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache

from pegproof.render.html.markup import Html, join, tag
from pegproof.render.statement import Display, Math, Sentence, Statement

_SIGNS = {">=": "≥", "<=": "≤", "==": "=", "!=": "≠", "-": "\N{MINUS SIGN}", "*": "·", "..": "…"}
_QUOTIENT = re.compile(r"(?:\(([^()]+)\)|([^() ]+))/(?:\((.+)\)|(\d+))")
_ROUNDED = re.compile(r"(floor|ceil)\((.+/\d+)\)(.*)")
_OVER_ROOTS = re.compile(r"(.*?)sum\((.+?) over the roots \w of ((?:[^()]|\([^()]*\))+)\)(.*)")


def name(text: str) -> Html:
    """A function or a variable. `A4` and `A_{2,4}` get their subscripts, and any other name stays as it is."""
    if match := re.fullmatch(r"([A-Za-z])(?:(\d+)|_\{([\d,]+)\})", text):
        return join([tag("i", match[1]), tag("sub", match[2] or match[3])])
    return tag("i", text)


@lru_cache(maxsize=256)
def _tokens(names: frozenset[str]) -> re.Pattern[str]:
    known = "|".join(map(re.escape, sorted(names, key=lambda text: (-len(text), text))))
    return re.compile(
        rf"(?<![A-Za-z])(?P<name>{known}|A\d+)(?![A-Za-z])|\^(?P<power>\d+|{known})"
        r"|(?P<sign>[<>=!]=|\*|\.\.|(?<!SHA)(?:(?<![a-z]{2})-|-(?![a-z]{2})))"
    )


@lru_cache(maxsize=4096)
def _piece(kind: str | None, text: str) -> Html:
    if kind == "power":
        return tag("sup", text if text.isdecimal() else name(text))
    return name(text) if kind == "name" else Html(_SIGNS[text])


def inline(text: str, names: Iterable[str] = ("n",)) -> Html:
    """A formula, or a sentence with formulas in it. No sign inside one of the `names` is touched."""
    parts, end = [], 0
    for match in _tokens(frozenset(names)).finditer(text):
        parts += [text[end : match.start()], _piece(match.lastgroup, match[match.lastgroup or 0])]
        end = match.end()
    return join([*parts, text[end:]])


def math(text: str, names: Iterable[str] = ("n",)) -> Html:
    return tag("span", inline(text, names), class_="math")


def display(text: str, names: Iterable[str] = ("n",)) -> Html:
    """Like `inline`, with a quotient stacked. Its unseen brackets serve a screen reader and a copy of the text."""
    if rounded := _ROUNDED.fullmatch(text):
        way, inside, after = rounded.groups()
        brackets = tag("span", tag("u", f"{way}("), display(inside, names), tag("u", ")"), class_=way)
        return join([brackets, inline(after, names)])
    if found := _OVER_ROOTS.fullmatch(text):
        before, term, polynomial, after = found.groups()
        roots = tag("span", tag("u", " over "), inline(f"{polynomial} = 0", names), tag("u", " of "))
        sign = tag("span", "∑", roots, class_="sum")
        return join([inline(before, names), sign, inline(term, names), display(after, names)])
    if quotient := _QUOTIENT.fullmatch(text):
        above, below = (inline(quotient[i] or quotient[i + 1], names) for i in (1, 3))
        rows = tag("span", tag("u", "("), above, tag("u", ")/")), tag("span", tag("u", "("), below, tag("u", ")"))
        return tag("span", *rows, class_="frac")
    return inline(text, names)


def case(left: str, right: Html, condition: Html) -> Html:
    """One line of a theorem. The script builds the same shape for a state."""
    sides = tag("span", tag("span", left, class_="left"), " ", tag("span", right), class_="math sides")
    return tag("div", sides, " ", tag("span", condition, class_="when"), class_="case")


def sentence(words: Sentence, names: Collection[str] = ("n",)) -> Html:
    """`names` are those of its `Math`, and the first of them is the variable, which the words may use too."""
    variable = list(names)[:1]
    return join(
        math(part.text, names) if isinstance(part, Math) else inline(part, variable) for part in words.parts
    )


def statement(blocks: Statement, names: Collection[str] = ("n",)) -> list[Html]:
    parts = []
    for block in blocks:
        if isinstance(block, Display):
            left = inline(f"{block.left} {block.relation}", names)
            parts += [
                case(left, display(text, names), inline(when and f"if {when}", names)) for text, when in block.cases
            ]
        else:
            parts.append(tag("p", sentence(block, names)))
    return parts


def pattern(text: str) -> Html:
    return tag("code", text.replace("|", " | "), class_="pattern")
