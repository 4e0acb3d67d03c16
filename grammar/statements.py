"""From the lines of a file to the syntax trees of its statements, all in the shape that `rec.lark` gives them."""

from collections.abc import Iterable, Iterator

from lark import Token, Tree

from grammar import limits, phrases, spellings, syntax
from grammar.errors import BadInput, Unfinished
from grammar.source import Line
from grammar.syntax import Statement, column


def statements(lines: Iterable[Line]) -> Iterator[Statement]:
    named: dict[str, Statement] = {}  # the equations that wait for a solver to use them
    after_definition = False
    for line, parsed, tokens in _joined(lines):
        if parsed is not None:
            found = [Statement(line, tree, in_core=True) for tree in parsed]
        elif tokens[0].type in ("AND", "WITH") and not after_definition:
            cause = f"'{tokens[0]}' continues no equation here: delete it, or write claim in its place"
            raise Unfinished(cause, line.place(column(tokens[0])))
        else:
            found = _in_dialect(line, tokens)
        for statement in found:
            after_definition = statement.tree.data != "comparison"
            if statement.name is None:
                yield statement
            elif statement.tree.data == "definition":
                if named.setdefault(statement.name, statement) is not statement:
                    raise line.bad(f"{statement.name} already names an equation", statement.column)
            elif statement.name in named:
                yield named.pop(statement.name)._replace(name=None, in_solver=True)
            else:
                raise Unfinished(f"{statement.name} names no equation", statement.place)
    for name, statement in named.items():
        raise Unfinished(f"the equation {name} is given to no solver: delete '{name}:'", statement.place)


def _in_dialect(line: Line, tokens: list[Token]) -> list[Statement]:
    if (tree := syntax.respelled_core(tokens)) is not None:
        return [Statement(line, tree)]
    meant: list[tuple[list[syntax.Node], list[Statement]]] = []
    errors: list[BadInput] = []
    for reading in syntax.readings(line, tokens):
        try:
            found = phrases.arranged(line, reading)
        except phrases.TwoReadings:
            raise
        except BadInput as error:
            errors.append(error)
        else:
            if all(found != other for _, other in meant):
                meant.append((reading, found))
    if not meant:
        raise max(errors, key=lambda error: error.place.column if error.place else 0)
    if len(meant) > 1:
        first, second = (phrases.spelled_out(line, reading) for reading, _ in meant[:2])
        cause = f"this line is ambiguous: it may be {first}, or else {second}"
        raise line.bad(f"{cause}. Write * in a product, `for` before a guard, and one statement a line", 1)
    return meant[0][1]


def _joined(lines: Iterable[Line]) -> Iterator[tuple[Line, list[Tree[Token]] | None, list[Token]]]:
    """Each line with its statement in the core, or else its terminals. LaTeX's cases make one line of several."""
    held: list[tuple[Line, list[Token]]] = []
    depth = count = 0
    for line in lines:
        if not held and (parsed := syntax.in_core(line)) is not None:
            yield line, parsed, []
            continue
        found = spellings.lexemes(line)
        solid = [token for token in found if token.type not in ("GAP", "BLANK")]
        if not solid:
            continue
        if held and not depth and solid[0].type != "CASES":
            break
        held.append((line, found))
        depth += sum((token.type == "CASES") - (token.type == "_END_CASES") for token in solid)
        count += len(solid)
        if depth > 0 and count > limits.MAX_SYMBOLS:
            raise held[0][0].past(f"these cases have more than the limit of {limits.MAX_SYMBOLS:,} symbols", 1)
        if depth <= 0 and solid[-1].type != "EQUALS" and solid[-1] != "min":
            whole, tokens = _as_one(held)
            if tokens:
                yield whole, None, tokens
            held, depth, count = [], 0, 0
    if depth:
        raise Unfinished("this \\begin has no \\end", held[0][0].place(1))
    if held:
        line, found = held[-1]
        raise Unfinished("the statement ends early: expected an expression", line.place(column(found[-1]) + 1))


def _as_one(held: list[tuple[Line, list[Token]]]) -> tuple[Line, list[Token]]:
    whole, tokens = held[0]
    if len(held) > 1:
        parts, tokens, before = [], [], 0
        for line, found in held:
            parts.append((before + 1, line))
            tokens += [Token(token.type, token.value, column=before + column(token)) for token in found]
            before += len(line.text) + 1
        whole = Line(whole.file, whole.number, " ".join(line.text for line, _ in held), tuple(parts))
    return whole, spellings.terminals(whole, tokens)
