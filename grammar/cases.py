"""Joins the lines of a LaTeX `cases` into one."""

import re
from collections.abc import Iterator

from grammar import source
from grammar.errors import BadInput
from grammar.limits import MAX_LINE
from grammar.source import Line
from grammar.tokens import tokens

BEGIN_CASES = re.compile(r"\\begin\{(?:d?cases|array|matrix)")
_END_CASES = re.compile(r"\\end\{(?:d?cases|array|matrix)")
# A line that `cases` may continue, a line that may continue it, and a comment on one of them.
_UNFINISHED = re.compile(r"(?:=|\\min|\\left\s*\\\{)\s*$")
_CONTINUING = re.compile(r"\s*(?:\\left\s*\\\{|\\begin\{(?:d?cases|array|matrix))")
_COMMENT = re.compile(r"#.*|(?:^|(?<=\\\\)|(?<=cases\})|(?<=[0-9][a-z]{2}\]))\s*%.*")


def lines(text: str, file: str) -> Iterator[Line]:
    """The lines that are not empty. A LaTeX `cases` is one line, with the left side that it belongs to."""
    single = source.lines(text, file)
    return _with_cases_joined(single) if "\\begin{" in text else single


def _with_cases_joined(single: Iterator[Line]) -> Iterator[Line]:
    held: list[Line] = []
    inside = False
    for line in single:
        code = _without_comment(line)
        if held and not inside and not _CONTINUING.match(code):
            yield from held
            held = []
        held.append(line)
        inside = inside or (BEGIN_CASES.search(code) is not None and not _only_mentions_cases(line))
        if inside and _END_CASES.search(code):
            yield _joined(held)
            held, inside = [], False
        elif not inside and not _UNFINISHED.search(code.rstrip()[-20:]):
            yield from held
            held = []
    if inside:
        raise held[0].bad("this \\begin has no \\end", 1)
    yield from held


def _only_mentions_cases(line: Line) -> bool:
    """Whether its `\\begin` is mere text, as in a label or in the note on a pattern."""
    try:
        return all(token.type != "CASES" for token in tokens(line))
    except BadInput:
        return False


def _without_comment(line: Line) -> str:
    return _COMMENT.sub("", line.text)


def _joined(held: list[Line]) -> Line:
    texts, parts, column = [], [], 1
    for line in held:
        texts.append(_without_comment(line))
        parts.append((column, line))
        column += len(texts[-1]) + 1
    if column > MAX_LINE:
        raise held[0].past(f"these cases are longer than the limit of {MAX_LINE:,} characters", 1)
    return Line(held[0].file, held[0].number, " ".join(texts), tuple(parts), has_cases=True)
