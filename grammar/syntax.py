"""The two parsers: LALR for `rec.lark`, and Earley for a line that needs `dialects.lark`. It words their errors."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import islice
from pathlib import Path
from typing import Any, Literal, NamedTuple

from lark import Lark, Token, Tree, UnexpectedEOF, UnexpectedInput, UnexpectedToken
from lark.lexer import Lexer

from grammar import limits
from grammar.errors import BadInput, Place
from grammar.source import Line
from grammar.spellings import RESERVED, UNBRACKETED, WORDS

Node = Tree[Token] | Token
# A row of cases, or of a minimum of cases; or the first or a later branch of an `if`.
RowKind = Literal["cases", "min", "if", "else"]

# What the parser would have taken, as one phrase for each telling terminal.
_WANTED = {
    "EQUALS": "'='",
    "_CLOSE": "')'",
    "_NEVER": "'never'",
    "_HELPS": "'helps'",
    "_PEGS": "'pegs'",
    "_OBJECTIVE": "'objective'",
    "_END_CASES": "the end of the cases",
    "STOP": "the end of the statement",
}
_OPERANDS = {"NUMBER": "a number", "NAME": "a name", "OPEN": "'('"}
_CUTS = ("STOP", "BREAK", "_COMMA", "GAP", "COLUMN", "AND", "WITH")
# A closing one of these is skipped.
_CLOSING = ("STOP", "_COMMA", "BREAK")


class Statement(NamedTuple):
    """A tree in the shape that rec.lark gives a statement, whatever the dialect.

    `name` is that of an equation for a solver, or of the one that a solver's argument refers to.
    """

    line: Line
    tree: Tree[Token]
    in_core: bool = False
    row: RowKind | None = None
    in_solver: bool = False
    name: str | None = None

    @property
    def column(self) -> int:
        return column(self.tree)

    @property
    def place(self) -> Place:
        return self.line.place(self.column)


def kind_of(node: Node) -> str:
    return node.data if isinstance(node, Tree) else node.type


def is_a(node: Node, kind: str) -> bool:
    return (node.data if isinstance(node, Tree) else node.type) == kind


def made(kind: str, text: str, at: Node) -> Token:
    return Token(kind, text, column=column(at))


def unexpected(line: Line, node: Node, wanted: str) -> BadInput:
    first = next(part for part in walk(node) if isinstance(part, Token))
    return line.bad(f"unexpected '{first[:40]}': expected {wanted}", column(first))


def parts_of(node: Node) -> list[Node]:
    return node.children if isinstance(node, Tree) else []


def column(node: Node) -> int:
    """Where the node's first token stands."""
    while isinstance(node, Tree):
        node = node.children[0]
    return node.column or 1


def arguments_of(call: Node) -> list[Node]:
    """Those of a call, without its name, its bracket, and the word before a range."""
    marks = ("CALL", "FOR", "COLON", "BAR")
    return [part for part in parts_of(call)[1:] if isinstance(part, Tree) or part.type not in marks]


def walk(*nodes: Node) -> Iterator[Node]:
    """Each of the nodes and all their parts, from left to right."""
    work = list(reversed(nodes))
    while work:
        yield (node := work.pop())
        work += reversed(parts_of(node))


def _grammar(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


@cache
def _core() -> Lark:
    return Lark(_grammar("rec.lark"), parser="lalr")


def _finished(parser: Any) -> list[Tree[Token]]:
    return list(parser.feed_eof().children)


def in_core(line: Line) -> list[Tree[Token]] | None:
    """The line's statement if it has one, by rec.lark alone. None if it is not written in the core."""
    parser, depth, needs_call = _core().parse_interactive(line.text), 0, False
    try:
        for token in parser.iter_parse():
            depth += (token.type in ("OPEN", "CALL")) - (token.type == "_CLOSE")
            if (needs_call and token.type != "CALL") or depth > limits.MAX_NESTING:
                return None
            called = line.text.startswith("(", token.end_pos) and token.lower() not in RESERVED
            if token.type == "NAME" and (len(token) > limits.MAX_NAME or (token.lower() in WORDS and not called)):
                return None
            needs_call = token.type == "NAME" and ("_" in token or token in UNBRACKETED)
        return None if needs_call else _finished(parser)
    except UnexpectedInput:
        return None


def respelled_core(tokens: list[Token]) -> Tree[Token] | None:
    """The statement, if it differs from the core only in how its tokens are spelled."""
    parser = _core().parse_interactive()
    end = len(tokens) - (tokens[-1].type in _CLOSING)
    try:
        for token in tokens[:end]:
            if token.type != "BLANK":  # in the core it can only be a product
                parser.feed_token(Token("_AND", token) if token.type == "AND" else token)
        statements = _finished(parser)
    except UnexpectedInput:
        return None
    return statements[0] if statements else None


class _Terminals(Lexer):
    """Reads the names of terminals. A token's value is its index, so one parse serves all lines of that shape."""

    def __init__(self, configuration: Any) -> None:
        pass

    def lex(self, text: str) -> Iterator[Token]:  # type: ignore[override]
        return (Token(kind, str(index)) for index, kind in enumerate(text.split()))


@cache
def _dialects() -> Lark:
    grammar = _grammar("rec.lark") + _grammar("dialects.lark")
    return Lark(grammar, start="line", parser="earley", ambiguity="explicit", lexer=_Terminals)


@lru_cache(maxsize=1024)
def _forest(shape: str) -> Tree[Token]:
    return _dialects().parse(shape)


def readings(line: Line, tokens: list[Token]) -> list[list[Node]]:
    """Each way to read the tokens, as a list of phrases and separators. Raises BadInput if there is none."""
    if (equations := _core_equations(tokens)) is not None:
        return [equations]
    if len(tokens) > limits.MAX_SYMBOLS:
        cause = f"outside the core, a line may not have more than the limit of {limits.MAX_SYMBOLS:,} symbols"
        raise line.past(cause, column(tokens[limits.MAX_SYMBOLS]))
    if len(blanks := [token for token in tokens if token.type == "BLANK"]) > limits.MAX_BLANKS:
        cause = f"a line has more than the limit of {limits.MAX_BLANKS} wide spaces between two operands"
        raise line.past(cause, column(blanks[limits.MAX_BLANKS]))
    try:
        forest = _forest(" ".join(token.type for token in tokens))
    except UnexpectedToken as error:
        raise _syntax_error(line, tokens, int(error.token), set(error.expected)) from None
    except UnexpectedEOF as error:
        raise _syntax_error(line, tokens, len(tokens), set(error.expected)) from None
    found = list(islice(_choices([forest], tokens), limits.MAX_READINGS + 1))
    if len(found) > limits.MAX_READINGS:
        cause = f"this line has more than the limit of {limits.MAX_READINGS} readings"
        raise line.past(f"{cause}: put each statement on a line of its own", 1)
    return found


def _core_equations(tokens: list[Token]) -> list[Node] | None:
    """The one reading of `f(0) = 1, f(1) = 2, ...`, which the Earley parser would be slow to find."""
    found: list[Node] = []
    start = depth = 0
    for index, token in enumerate([*tokens, Token("STOP", "")]):
        depth += (token.type in ("OPEN", "CALL")) - (token.type == "_CLOSE")
        if token.type in ("GAP", "BLANK") or depth < 0:
            return None
        if depth == 0 and token.type in _CLOSING and start < len(tokens):
            tree = respelled_core(tokens[start:index]) if index > start else None
            if tree is None or tree.data != "definition" or len(tree.children) != 3:
                return None
            found += [Tree("chain", tree.children), Tree("comma", []) if token.type == "_COMMA" else token]
            start = index + 1
    return found[:-1] if depth == 0 else None


def _choices(nodes: list[Node], tokens: list[Token]) -> Iterator[list[Node]]:
    """The nodes with one alternative of each ambiguity, with their real tokens, and with lists made flat.

    It works from right to left, with a stack in place of recursion, since lists nest as deep as they are long.
    """
    work: list[tuple[list[Node], list[Node]]] = [(list(nodes), [])]
    while work:
        waiting, done = work.pop()
        while waiting:
            node = waiting.pop()
            if isinstance(node, Token):
                token = tokens[int(node)]
                done.append(made("LABEL", token, token) if token.type == "TAG" else token)
            elif node.data in ("line", "clause"):
                waiting += node.children
            elif node.data == "_ambig":
                work += [([*waiting, other], list(done)) for other in node.children[1:]]
                waiting.append(node.children[0])
            else:
                first, *others = islice(_choices(node.children, tokens), limits.MAX_READINGS + 1)
                work += [(list(waiting), [*done, Tree(node.data, other)]) for other in others]
                done.append(Tree(node.data, first))
        yield done[::-1]


def _syntax_error(line: Line, tokens: list[Token], index: int, accepted: set[str]) -> BadInput:
    if tokens[0].type in ("GAME", "PATTERN"):
        index, accepted = _fault_in_core(tokens)
    if index < len(tokens) and tokens[index].type in ("GAP", "BLANK"):
        index += 1
    if index == len(tokens):
        if accepted >= {"EQUALS", "TIMES"} and not any(token.type in ("EQUALS", "ORDER") for token in tokens):
            return line.bad("an expression is not a statement: add = 0 if that is meant", column(tokens[0]))
        if accepted >= {"EQUALS", "TIMES"} and (cuts := [t for t in tokens if t.type in _CUTS]):
            return line.bad("what follows here is neither a statement nor a guard", column(cuts[-1]))
        end = min(column(tokens[-1]) + len(tokens[-1]), len(line.text) + 1)
        return line.bad(f"the statement ends early: expected {_wanted(accepted)}", end)
    found = tokens[index]
    if index == 0:
        return line.bad(
            "expected a statement, such as f(0) = 1, f(n) = f(n-1) + n or claim f(n) >= n", column(found)
        )
    if tokens[index - 1].type == "_END_CASES":
        return line.bad("cases are the whole right side: write this in each row", column(found))
    if found.type == "EQUALS" and "TIMES" in accepted:
        return line.bad("in a = b = c, both a and b are calls: put a comma between two statements", column(found))
    return unexpected(line, found, _wanted(accepted))


def _fault_in_core(tokens: list[Token]) -> tuple[int, set[str]]:
    """The index of the first token that rec.lark does not take, and what it would take there."""
    parser = _core().parse_interactive()
    for index, token in enumerate(tokens):
        if token.type not in (accepted := parser.accepts()):  # type: ignore[no-untyped-call]
            return index, accepted
        parser.feed_token(token)
    return len(tokens), parser.accepts()  # type: ignore[no-untyped-call]


def _wanted(accepted: set[str]) -> str:
    if accepted >= {"NUMBER", "NAME", "SIGN"} and "TIMES" not in accepted:
        return "an expression"
    phrases = [phrase for terminal, phrase in _WANTED.items() if terminal in accepted]
    if "TIMES" in accepted:
        phrases.insert(0, "an operator")
    elif "STOP" not in accepted:
        phrases[:0] = [phrase for terminal, phrase in _OPERANDS.items() if terminal in accepted]
    *others, last = phrases or ["the end of the statement"]
    return f"{', '.join(others)} or {last}" if others else last
