"""Gives the equations in a call of sympy's or Maple's `rsolve`, Maxima's `solve_rec` or Mathematica's `RSolve`."""

from lark import Tree

from grammar import names
from grammar.source import Line
from grammar.syntax import Node, arguments_of, is_a, kind_of, made, parts_of, unexpected


def sides(equation: Node) -> list[Node]:
    """Its sides, with a relation between each two. sympy's `Eq(a, b)` is `a = b`."""
    if not is_a(equation, "eq"):
        return parts_of(equation)
    left, right = arguments_of(equation)
    return _equation(left, right)


def equations(line: Line, call: Node) -> list[list[Node]]:
    """The sides of each, or just the name of an equation that stands elsewhere.

    The first argument holds equations. Each other one gives values, or names a function or the variable.
    """
    first, *others = arguments_of(call)
    found = []
    for given in _members(first):
        if names.is_bare(given):
            found.append([given])
        else:
            found.append(sides(given) if _is_equation(given) else _equation(given, made("NUMBER", "0", given)))
    unknown = next((argument for argument in others if is_a(argument, "call")), None)
    # RecurrenceTable's last argument is the range of its table.
    for argument in others[: -1 if str(parts_of(call)[0]).lower() == "recurrencetable" else None]:
        for index, given in enumerate(_members(argument)):
            if _is_equation(given):
                found.append(sides(given))
            elif unknown is not None and parts_of(argument)[:1] == ["["]:  # sympy's list of y(0), y(1), ...
                name, bracket = parts_of(unknown)[:2]
                head = [made("NAME", str(name), given), made("CALL", str(bracket), given)]
                found.append(_equation(Tree("call", [*head, made("NUMBER", str(index), given)]), given))
            elif not _is_unknown(given, first):
                raise unexpected(line, given, "a function of the equation, its variable, or start values")
    return found


def _equation(left: Node, right: Node) -> list[Node]:
    return [left, made("EQUALS", "=", right), right]


def _is_equation(node: Node) -> bool:
    return kind_of(node) in ("given", "eq")


def _members(argument: Node) -> list[Node]:
    listed = is_a(argument, "listed") or (is_a(argument, "group") and parts_of(argument)[0] != "(")
    return parts_of(argument)[1:] if listed else [argument]


def _is_unknown(node: Node, given: Node) -> bool:
    """Whether it is `y(n)`, `y` or `n`, for a y and an n of the given equations."""
    single = is_a(node, "NAME") or (is_a(node, "call") and all(map(names.is_bare, arguments_of(node))))
    used = {*names.called(given), *names.in_arguments(given)}
    return single and (names.is_bare(given) or {*names.called(node), *names.bare(node)} <= used)
