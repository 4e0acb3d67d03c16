"""Tells which names of a file are its variable, its functions and its constants, and so what is a call."""

import re
from collections.abc import Collection

from lark import Token, Tree

from grammar.errors import Place
from grammar.spellings import RANGED
from grammar.syntax import Node, Statement, arguments_of, column, is_a, kind_of, made, parts_of, walk

# Each built-in function with its number of arguments. A function of the file goes before one of these.
ARITIES = {"floor": 1, "ceil": 1, "mod": 2, "abs": 1, "factorial": 1, "binomial": 2, "power": 2}
SPELLINGS = {"ceiling": "ceil", "binom": "binomial", "choose": "binomial", "c": "binomial", "pow": "power"}
LOG_BASES = {"lg": 2, "log2": 2, "log_2": 2, "log_3": 3, "log_4": 4, "log10": 10, "log_10": 10}
IRRATIONAL = {"log", "ln", "exp", "sin", "cos", "tan"}
BUILT_IN = {*ARITIES, *SPELLINGS, *LOG_BASES, *IRRATIONAL, *RANGED, "sqrt", "max", "min"} - {"c"}
# What `claim f(n) = O(g(n))` and its like say, by the name before the bracket.
ASYMPTOTIC: dict[str, tuple[str, ...]] = {
    "O": ("O",),
    **dict.fromkeys(("Omega", "Ω"), ("Omega",)),
    **dict.fromkeys(("Theta", "theta", "Θ", "θ"), ("O", "Omega")),
}
NO_CONGRUENCE = "a congruence gives no value: write mod(a, m) for the remainder of a"

_SUBSCRIPTED = re.compile(r"([^_]+)_([0-9]*)([^\W\d_]?)")


def as_call(node: Node) -> Node:
    """`a_n`, `a_2` or `a_2n` as a call. Any other node stays."""
    match = _SUBSCRIPTED.fullmatch(node) if isinstance(node, Token) and node.type == "NAME" else None
    if match is None:
        return node
    inside: list[Node] = [
        made(kind, text, node) for kind, text in (("NUMBER", match[2]), ("NAME", match[3])) if text
    ]
    argument = inside[0] if len(inside) == 1 else Tree("run", inside)
    return Tree("call", [made("NAME", match[1], node), made("CALL", "_{", node), argument])


def is_bare(node: Node) -> bool:
    return is_a(node, "NAME") and as_call(node) is node and "," not in str(node)


def _names(*nodes: Node) -> list[tuple[Token, bool, bool]]:
    """Each name, whether it is called, and whether it stands in an argument."""
    found, work = [], [(node, False) for node in reversed(nodes)]
    while work:
        node, inside = work.pop()
        # A name such as n_1 may be the variable, inside an argument.
        node = node if inside and isinstance(node, Token) and node[-1].isdigit() else as_call(node)
        if is_a(node, "call"):
            found.append((parts_of(node)[0], True, inside))
            work += [(part, True) for part in reversed(arguments_of(node))]
        elif is_a(node, "NAME"):
            found.append((node, False, inside))
        elif not is_a(node, "ask"):
            work += [(part, inside) for part in reversed(parts_of(node))]
    return found  # type: ignore[return-value]


def called(*nodes: Node) -> list[Token]:
    return [name for name, is_called, _ in _names(*nodes) if is_called]


def bare(*nodes: Node) -> list[Token]:
    return [name for name, is_called, _ in _names(*nodes) if not is_called]


def in_arguments(*nodes: Node) -> list[Token]:
    return [name for name, is_called, inside in _names(*nodes) if inside and not is_called]


def sides_of(statement: Statement) -> list[Node]:
    """Its sides, with the relations between them."""
    return [part for part in statement.tree.children if kind_of(part) not in ("LABEL", "CLAIM", "guard", "ask")]


def constant_named(statement: Statement) -> str | None:
    """The c of `c = 3`."""
    left = sides_of(statement)[0] if statement.tree.data == "definition" else None
    return str(left) if left is not None and is_bare(left) else None


def _left_side(definition: Statement) -> list[Node]:
    """Both sides, if the left one calls nothing."""
    left, _, right = sides_of(definition)
    return [left] if called(left) else [left, right]


def own_variable(definition: Statement, constants: Collection[str]) -> tuple[Token, bool] | None:
    """The first name in an argument on the left, and whether it is the k of a(2k)."""
    left = _left_side(definition)
    name = next((name for name in in_arguments(*left) if name not in constants), None)
    if name is None:
        return None
    nodes = walk(*map(as_call, left))
    products = [node for node in nodes if is_a(node, "run") or is_a(node, "product")]
    return name, any(name in parts[1:] and parts[0] not in ("0", "1") for parts in map(parts_of, products))


class Names:
    """The names of a file. `functions` has each with the place of its first definition.

    With no statements they are `presumed`, as those of a plain system are: all that is called is a function.
    """

    def __init__(self, statements: list[Statement]) -> None:
        self.presumed = not statements
        self.constants = {name for statement in statements if (name := constant_named(statement))}
        equations = [s for s in statements if s.tree.data == "definition" and not constant_named(s)]
        owned = [own_variable(statement, self.constants) for statement in equations]
        claimed = bare(*(statement.tree for statement in statements if statement.tree.data == "comparison"))
        candidates = [own[0] for own in owned if own and not own[1]] + [own[0] for own in owned if own]
        candidates += [name for name in claimed if name not in self.constants and len(name) == 1][-1:]
        self.variable = str(candidates[0]) if candidates else "n"
        self.functions: dict[str, Place] = {}
        certain, recurring = set[str](), set[str]()
        for statement, own in zip(equations, owned, strict=True):
            for name in self._defined(statement):
                self.functions.setdefault(str(name), statement.line.place(column(name)))
                glued = own and name[0] == self.variable and name[1:] in called(statement.tree)
                certain |= set() if glued else {name}
                recurring |= {name} if own else set()
        # In nf(n) = f(n-1), the name nf is a product, unless it has a base value or f has an equation.
        for name in self.functions.keys() - certain:
            if name[1:] not in recurring:
                del self.functions[name]

    def _defined(self, definition: Statement) -> list[Token]:
        """The variable, or a built-in name, is a function only if a side is just a call of it."""
        alone = {called(side)[0] for side in sides_of(definition) if is_a(as_call(side), "call")}
        factors = {*self.constants, *bare(*sides_of(definition))}
        return [
            name
            for name in called(*_left_side(definition))
            if name not in factors and name.lower() not in ("max", "min")
            if name in alone or not (name.lower() in BUILT_IN or name == self.variable)
        ]

    def split(self, call: Node, factors: Collection[str]) -> list[Node]:
        """`c(n-1)`, `a_n(1-a_n)`, `a_ka_{n-k}` and `nf(n-1)` as two factors, unless they are functions.

        `factors` are the names that stand for numbers here.
        """
        name, bracket, *arguments = parts_of(call)
        assert isinstance(name, Token)
        if name in self.functions and name not in factors:
            return [call]
        if len(arguments) == 1 and bracket in ("(", "[") and (name in factors or self._is_call(name)):
            return [name if name in factors else as_call(name), Tree("group", [bracket, *arguments])]
        for length in () if name.lower() in BUILT_IN else (3, 1):
            first, second = made("NAME", name[:length], name), name[length:]
            if second in self.functions and (first in factors or self._is_call(first)):
                rest = [Token("NAME", second, column=column(name) + length), bracket, *arguments]
                return [as_call(first), Tree("call", rest)]
        return [call]

    def _is_call(self, name: Token) -> bool:
        return any(function in self.functions for function in called(name))


def may_define(left: Node, order: Node) -> bool:
    """Whether an inequality has the form of a rule."""
    return order in ("<=", ">=") and is_a(as_call(left), "call")


def not_a_rule(relation: object) -> str:
    return f"expected '=': to compare with {relation}, begin the statement with claim"


def unknown_function(function: str, defined: Collection[str]) -> str:
    near = next((name for name in defined if _skeleton(name) == _skeleton(function)), None)
    hint = f"did you mean {near}?" if near else "it has no base value and no equation"
    return f"unknown function {function}: {hint}"


def _skeleton(name: str) -> str:
    return "".join(filter(str.isalnum, name)).lower()
