"""Finds which names of a file are its variable, its functions and its constants, and respells tokens to match."""

from collections.abc import Iterator

from lark import Token

from grammar import phrases, syntax
from grammar.clauses import Statement
from grammar.errors import Place
from grammar.phrases import kind_at, made
from grammar.source import Line
from grammar.syntax import column, is_a, parts_of
from grammar.term_reader import BUILT_IN

Placed = tuple[Line, Statement]


class FileNames:
    def __init__(self, statements: list[Placed]) -> None:
        definitions = [(line, s) for line, s in statements if s.tree.data == "definition"]
        named = [(line, s) for line, s in definitions if constant_named(s) is None]
        self.constants = {name for _, s in definitions if (name := constant_named(s)) is not None}
        found = [pair for _, s in named if (pair := own_variable(s, self.constants)) is not None]
        claimed = [
            t for _, s in statements if s.tree.data == "comparison" for t in s.tokens if t.type == "VARIABLE"
        ]
        usual = [str(token) for token, stretched in found if not stretched]
        claimed_names = [str(token) for token in claimed if token not in self.constants and len(token) == 1]
        self.variable = next(iter([*usual, *(str(token) for token, _ in found), *claimed_names[-1:]]), "n")
        # Each function with the place of its first definition.
        self.functions: dict[str, Place] = {}
        for line, statement in reversed(named):
            self.functions |= {str(token): line.place(column(token)) for token in _defined(statement)}
        for name in list(self.functions):
            if name in self.constants or (name[0] == self.variable and self._is_glued(name, named)):
                del self.functions[name]

    def _is_glued(self, name: str, named: list[Placed]) -> bool:
        """In `nf(n) = f(n-1)`, the name nf is a product, unless it has a base value."""
        own = [s for _, s in named if any(token == name for token in _defined(s))]
        return all(own_variable(s, self.constants) and name[1:] in s.tokens for s in own) and all(
            name[1:] not in map(str, _defined(s)) or not own_variable(s, self.constants) for _, s in named
        )

    def _call(self, token: Token) -> list[Token]:
        """`a_n` as a call, if the file defines a."""
        call = phrases.subscript_call(token)
        if call is None or call[0] not in self.functions:
            return []
        return [call[0], *(made("VARIABLE", part, part) if part.type == "NAME" else part for part in call[1:])]

    def respelled(self, line: Line, statement: Statement) -> Statement:
        """Reads `c(n-1)`, `a_n(1-a_n)`, `a_ka_{n-k}` and `nf(n-1)` as products, unless they are functions."""
        bare = {self.variable, *self.constants, *(t.value for t in statement.tokens if t.type == "VARIABLE")}
        found: list[Token] = []
        for token in statement.tokens:
            spaced = line.text[column(token) + 2 : column(token) + 3].isspace()
            if token.type == "NAME" and token == "mod" and token not in self.functions and spaced:
                found.append(made("MOD", "mod", token))
            elif token.type != "NAME" or token in self.functions or token.lower() in BUILT_IN:
                found.append(token)
            elif token in self.constants or token == self.variable:
                found.append(made("VARIABLE", token, token))
            elif call := self._call(token):
                found += call
            elif token[3:] in self.functions and (call := self._call(made("NAME", token[:3], token))):
                found += [*call, Token("NAME", token[3:], column=column(token) + 3)]
            elif token[0] in bare and token[1:] in self.functions:
                found += [made("VARIABLE", token[0], token), Token("NAME", token[1:], column=column(token) + 1)]
            else:
                found.append(token)
        if [token.type for token in found] == [token.type for token in statement.tokens]:
            return statement
        return Statement(found, syntax.statement(line, found), statement.row)


def constant_named(statement: Statement) -> str | None:
    """The c of `c = 3`."""
    left = next(part for part in parts_of(statement.tree) if not is_a(part, "LABEL"))
    return str(left) if is_a(left, "VARIABLE") else None


def own_variable(statement: Statement, constants: set[str]) -> tuple[Token, bool] | None:
    """The first name in an argument, left of the last `=` if there is a call. And whether it is the k of a(2k)."""
    found, inside = _left_side(statement), 0
    for index, depth, token in phrases.with_depths(found):
        if token.type == "_OPEN" and kind_at(found, index - 1) == "NAME" and not inside:
            inside = depth + 1
        elif depth < inside:
            inside = 0
        elif inside and token.type == "VARIABLE" and token not in constants:
            return token, kind_at(found, index - 1) in ("NUMBER", "TIMES")
    return None


def _left_side(statement: Statement) -> list[Token]:
    """All before the last `=` that is not in a guard, or if that calls nothing, all before the guards."""
    found, end = statement.tokens, 0
    outer = [index for index, depth, _ in phrases.with_depths(found) if depth == 0]
    stop = next((index for index in outer if found[index].type in ("FOR", "ASK", "_COMMA")), len(found))
    end = max((index for index in outer if index < stop and found[index].type == "_EQUALS"), default=stop)
    return found[: end if any(token.type == "NAME" for token in found[:end]) else stop]


def _defined(statement: Statement) -> Iterator[Token]:
    """A built-in name is the file's own only if a left side is just a call of it."""
    sides = [part for part in parts_of(statement.tree) if is_a(part, "call")]
    alone = [parts_of(side)[0] for side in sides]
    for token in _left_side(statement):
        if token.type == "NAME" and (token.lower() not in BUILT_IN or any(token is name for name in alone)):
            yield token
