"""Finds the factors of a product that has no sign between them, and refuses the spellings that mean two things."""

import re
from collections.abc import Collection
from fractions import Fraction

from lark import Token, Tree

from grammar import algebra, limits, names
from grammar.names import Names
from grammar.polynomial import Rational
from grammar.source import Line
from grammar.syntax import Node, column, is_a, kind_of, parts_of, unexpected

# Few would write a decimal with a last 0 and just three places, but many write thousands so.
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{2}0")
_SQUARE = "square brackets here may be a label or a floor: put a label first, and write (n/2) or floor(n/2)"


def of(line: Line, run: Node, known: Names, scope: Collection[str]) -> list[Node]:
    """Each factor is a token, a group, a fraction, a true call, the head of a range, a power or a factorial.

    What follows the head of a range stays as it is, since its factors depend on the index.
    """
    found: list[Node] = []
    parts = [part for part in parts_of(run) if not is_a(part, "BLANK")] if is_a(run, "run") else [run]
    for index, part in enumerate(parts):
        own = _suffixed(line, part, known, scope) if is_a(part, "factor") else _atoms(part, known, scope)
        for factor in own:
            _require_group(line, found[-1] if found else None, factor)
            found.append(factor)
        if limits_of(own[0]) is not None:
            return found + parts[index + 1 :]
    return found


def _atoms(atom: Node, known: Names, scope: Collection[str]) -> list[Node]:
    atom = atom if isinstance(atom, Token) and atom in scope else names.as_call(atom)
    return known.split(atom, scope) if is_a(atom, "call") else [atom]


def _suffixed(line: Line, factor: Node, known: Names, scope: Collection[str]) -> list[Node]:
    """In n(n-1)^2 and 2^n(n-1), a power takes only the factor that is next to it."""
    atom, *suffixes = parts_of(factor)
    found, waiting = _atoms(atom, known, scope), iter(suffixes)
    for suffix in waiting:
        last = found.pop()
        if is_a(last, "power"):
            raise line.bad("a power of a power is ambiguous, as is a^b!: add brackets", column(suffix))
        if is_a(last, "factorial") and is_a(suffix, "BANG"):
            cause = "n!! is ambiguous: write (n!)!, or a recurrence for the double factorial"
            raise line.bad(cause, column(suffix))
        if is_a(suffix, "BANG"):
            found.append(Tree("factorial", [last]))
            continue
        exponent = next(waiting)
        sign = parts_of(exponent)[:1] if is_a(exponent, "signed") else []
        first, *after = _atoms(parts_of(exponent)[1] if sign else exponent, known, scope)
        if is_a(first, "group") and parts_of(first)[0] == "[":
            _require_group(line, None, first)
        found += [Tree("power", [last, suffix, Tree("signed", [*sign, first]) if sign else first]), *after]
    return found


def limits_of(factor: Node) -> Node | None:
    """The head of a range, which may have its upper limit as an exponent."""
    head = parts_of(factor)[0] if is_a(factor, "power") else factor
    return head if is_a(head, "limits") else None


def _require_group(line: Line, before: Node | None, factor: Node) -> None:
    """Square brackets may also be a floor or a label. LaTeX does not show braces, so 2{n+1} looks like 2n+1."""
    while kind_of(factor) in ("power", "factorial"):
        factor = parts_of(factor)[0]
    if not is_a(factor, "group") or parts_of(factor)[0] == "(":
        return
    bracket, inside = parts_of(factor)
    if bracket == "[":
        if before is not None and is_a(before, "call") and parts_of(before)[1] == "[":
            raise line.bad("a function of two variables is outside", column(bracket))
        if _has_quotient(inside) or not names.called(inside):
            raise line.bad(_SQUARE, column(bracket))
    else:
        single = kind_of(inside) in ("NAME", "group", "call", "fraction", "factor")
        if bracket != "{" or not (single or (before is None and is_a(inside, "NUMBER"))):
            raise unexpected(line, bracket, "round brackets, as braces may mean a set or a fractional part")


def _has_quotient(node: Node) -> bool:
    """Outside all brackets."""
    if isinstance(node, Token):
        return node.type in ("OVER", "FRAC") or "." in node
    return node.data not in ("call", "group") and any(map(_has_quotient, node.children))


def listed(line: Line, items: list[Node]) -> list[Node]:
    """The items after `=` or `in`, without the braces of a set."""
    if not is_a(items[0], "OPEN"):
        only_set = len(items) == 1 and is_a(items[0], "group") and str(parts_of(items[0])[0]).endswith("{")
        return parts_of(items[0])[1:] if only_set else items
    if not str(items[0]).endswith("{") and not any(is_a(item, "DOTS") for item in items):
        raise line.bad("this may be an interval or a list: write a..b, or {a, b}", column(items[0]))
    if items[0] == "(":
        raise unexpected(line, items[0], "braces around a set")
    return items[1:]


def literal(line: Line, token: Token) -> Rational:
    text, at = token.value, column(token)
    if len(text) > limits.MAX_DIGITS:
        raise line.past(algebra.TOO_MANY_DIGITS, at)
    if "." in text:
        if _THOUSANDS.fullmatch(text):
            raise line.bad(f"{text} is ambiguous: write {text.replace('.', '')} or {Fraction(text)}", at)
        return Fraction(text)
    if len(text) == 3 and text[0] == "0" and line.character(at - 1) == ",":
        raise line.bad("write a number without commas between its digits", at - 1)
    return int(text)


def require_no_percentage(line: Line, operator: Node, divisor: Node) -> None:
    at = column(operator)
    spaced = line.character(at + 1 + (line.character(at) == "\\")).isspace()
    if is_a(divisor, "signed") or (line.character(at - 1).isdigit() and spaced):
        raise line.bad("this % is ambiguous: write 5/100 for a percentage, or mod(a, m) for a remainder", at)


def require_product(line: Line, before: Node, after: Node) -> None:
    """Refuses two factors side by side that a reader could take for something other than their product."""
    at, inner, first = column(after), parts_of(after), after
    while kind_of(first) in ("power", "factorial"):
        first = parts_of(first)[0]
    if is_a(first, "NUMBER"):
        raise unexpected(line, first, "an operator before this number")
    if is_a(after, "group") and is_a(inner[1], "NUMBER") and line.character(at - 1) not in "0123456789)":
        raise line.bad("this may be an equation's number: delete it, or write * before it", at)
    if is_a(after, "fraction") and inner[0] == r"\frac" and is_a(before, "NUMBER"):
        if all(is_a(parts_of(part)[1], "NUMBER") for part in inner[1:]):
            raise line.bad("this may be a mixed number: write + or * before the fraction", at)
    elif is_a(before, "power"):
        base, _, exponent = parts_of(before)
        digits = is_a(parts_of(exponent)[1] if is_a(exponent, "signed") else exponent, "NUMBER")
        # n^2(n-1) and (n-1)^2(n-2) are everyday products. 2^2n and 2^2(n-1) may be meant as powers of 4.
        if digits and (is_a(after, "NAME") or (is_a(base, "NUMBER") and is_a(after, "group"))):
            raise line.bad("a^bc is ambiguous: write a^(bc) or a^b*c", at)
