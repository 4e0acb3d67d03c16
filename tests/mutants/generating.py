"""Lists the mutants of a source file, and puts one in place in the running process.

The operators are mutmut's. Its own runner skips decorated functions and starts pytest anew for each mutant, so
this file applies them itself, to constants too. It adds two: a statement that only calls or raises is left out,
and an integer type of NumPy is cut to 8 bits.
"""

import __future__

import ast
import gc
import re
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from types import CodeType, FunctionType

import libcst as cst
import libcst.matchers as match
from libcst.metadata import MetadataWrapper, PositionProvider
from mutmut.mutation.mutators import mutation_operators

# One change to a string is enough, and its case decides nothing here.
UNUSED_OPERATORS = ("string.lower", "string.upper")
CONTEXT = 30
# The `function` of a mutant of a constant begins so, and the name of a mutant of a type ends so.
CONSTANT, TYPE = "constant ", " (type)"
BINDINGS = ast.ImportFrom | ast.Assign | ast.AnnAssign
WIDE_TYPE = re.compile(r"(u?int)(16|32|64|p)")


@dataclass(frozen=True)
class Mutant:
    name: str  # the file, the function, and the change as `git diff --word-diff` writes it
    path: Path
    function: str  # its qualified name
    lines: range  # those of the statement that is changed
    definition: range  # the lines of the function, with its decorators
    source: str  # of the changed function, or constant


def mutants_of(path: Path) -> list[Mutant]:
    wrapper = MetadataWrapper(cst.parse_module(path.read_text()))
    module, places = wrapper.module, wrapper.resolve(PositionProvider)
    found, seen = [], Counter()
    for name, function in _functions(module.body, ""):
        before = module.code_for_node(function)
        is_constant = name.startswith(CONSTANT)
        first = min(places[node].start.line for node in (function, *getattr(function, "decorators", ())))
        definition = range(first, places[function].end.line + 1)
        for node, statement in _nodes(function.value if is_constant else function.body, function):
            lines = range(places[statement].start.line, places[statement].end.line + 1)
            for changed, ending in [*((c, "") for c in _changes(node)), *((c, TYPE) for c in _narrowed(node))]:
                after = module.code_for_node(function.deep_replace(node, changed))
                title = f"{path.name} {name}: {_word_diff(before, after)}{ending}"
                mutant = Mutant(title, path, name, lines, definition, after)
                seen[title] += 1
                found.append(mutant if seen[title] == 1 else replace(mutant, name=f"{title} ({seen[title]})"))
    return found


def _functions(body, prefix: str) -> Iterator[tuple[str, cst.CSTNode]]:
    """Each function with its qualified name, and each assignment to names in capitals at the top of the file."""
    for node in body:
        if not prefix and match.matches(node, match.SimpleStatementLine([match.Assign() | match.AnnAssign()])):
            (assignment,) = node.body
            target = assignment.targets[0].target if isinstance(assignment, cst.Assign) else assignment.target
            if (names := cst.Module([]).code_for_node(target)).isupper():
                yield CONSTANT + names, assignment
        elif isinstance(node, cst.FunctionDef):
            yield prefix + node.name.value, node
        elif isinstance(node, cst.ClassDef):
            yield from _functions(node.body.body, f"{prefix}{node.name.value}.")


def _nodes(node, statement) -> Iterator[tuple[cst.CSTNode, cst.CSTNode]]:
    """Each node with its statement, but for annotations and the wording of a refusal."""
    if isinstance(node, cst.Annotation):
        return
    statement = node if isinstance(node, cst.BaseStatement) else statement
    yield node, statement
    if match.matches(node, match.Call(func=match.Name("require"))):
        yield from _nodes(node.args[0], statement)
    elif not isinstance(node, cst.Raise):
        for child in node.children:
            yield from _nodes(child, statement)


def _changes(node) -> Iterator[cst.CSTNode]:
    if match.matches(node, match.Raise() | match.Expr(value=match.Call())):
        yield cst.Pass()
    for node_type, kind, operator in mutation_operators:
        if isinstance(node, node_type) and kind not in UNUSED_OPERATORS:
            for changed in operator(node):
                # This operator also turns each argument into None, which crashes or garbles a message.
                if kind != "argument.removal" or len(changed.args) < len(node.args):
                    yield changed


def _narrowed(node) -> Iterator[cst.CSTNode]:
    if match.matches(node, match.Attribute(match.Name("np"))) and (wide := WIDE_TYPE.fullmatch(node.attr.value)):
        yield node.with_changes(attr=cst.Name(f"{wide[1]}8"))
    if match.matches(node, match.Call(match.Attribute(match.Name("np"), match.Name("min_scalar_type")))):
        yield cst.parse_expression("np.uint8")


def _shared_start(old: list[str], new: list[str]) -> int:
    shorter = min(len(old), len(new))
    return next((index for index in range(shorter) if old[index] != new[index]), shorter)


def _word_diff(before: str, after: str) -> str:
    old, new = (re.findall(r"\w+|[<>=!]=|\s+|.", text) for text in (before, after))
    head = _shared_start(old, new)
    tail = _shared_start(old[head:][::-1], new[head:][::-1])
    left = "".join(old[:head]).rpartition("\n")[2][-CONTEXT:]
    right = "".join(old[len(old) - tail :]).partition("\n")[0][:CONTEXT]
    removed, added = (" ".join("".join(words[head : len(words) - tail]).split()) for words in (old, new))
    return f"{left}[-{removed[: 2 * CONTEXT]}-]{{+{added[: 2 * CONTEXT]}+}}{right}".strip()


def live_functions(root: Path) -> list[FunctionType]:
    """Every function of this process whose source lies under `root`, whatever has wrapped it."""
    functions = (item for item in gc.get_objects() if type(item) is FunctionType)
    return [function for function in functions if function.__code__.co_filename.startswith(str(root))]


def install(mutant: Mutant, functions: list[FunctionType]) -> None:
    if mutant.function.startswith(CONSTANT):
        _install_constant(mutant)
        return
    *classes, _ = mutant.function.split(".")
    (function,) = (
        function
        for function in functions
        if function.__code__.co_filename == str(mutant.path)
        and function.__code__.co_qualname == mutant.function
        and function.__code__.co_firstlineno in mutant.definition
    )
    source = mutant.source
    if "__class__" in function.__code__.co_freevars:  # the new code must keep that cell, even with no `super()`
        source += "\n    __class__"
    for name in reversed(classes):
        source = f"class {name}:\n{textwrap.indent(source, '    ')}"
    flags = function.__code__.co_flags & __future__.annotations.compiler_flag
    code = compile(source, str(mutant.path), "exec", flags)
    for name in mutant.function.split("."):
        code = next(inner for inner in code.co_consts if isinstance(inner, CodeType) and inner.co_name == name)
    function.__code__ = code


def _install_constant(mutant: Mutant) -> None:
    """Assigns it, and then repeats each import and assignment that depends on it, in the checker and its tests.

    `sys.modules` lists each module after those that it imports.
    """
    changed: set[str] = set()
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] != "checker" and not name.rpartition(".")[2].startswith("test_"):
            continue
        for statement in ast.parse(Path(module.__file__).read_text()).body:
            if module.__file__ == str(mutant.path) and statement.lineno == mutant.definition.start:
                (statement,) = ast.parse(mutant.source).body
            elif not isinstance(statement, BINDINGS) or changed.isdisjoint(_names(statement, ast.Load)):
                continue
            exec(compile(ast.Module([statement], []), module.__file__, "exec"), vars(module))
            changed |= {name for name in _names(statement, ast.Store) if name.isupper()}


def _names(statement: ast.stmt, use: type) -> set[str]:
    """Those that it reads, or assigns. An import reads the names that it lists."""
    if isinstance(statement, ast.ImportFrom):
        return {alias.name for alias in statement.names} if use is ast.Load else set()
    return {node.id for node in ast.walk(statement) if isinstance(node, ast.Name) and isinstance(node.ctx, use)}
