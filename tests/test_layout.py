"""The packages import each other one way, no module is in a cycle, and no function takes a crowd of arguments."""

import ast
from graphlib import TopologicalSorter

from support import ROOT

MAY_IMPORT = {
    "checker": set(),
    "grammar": set(),
    "generator": {"grammar"},
    "prover": {"grammar", "checker"},
    "pegproof": {"grammar", "generator", "prover", "checker"},
}
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text())
    for package in MAY_IMPORT
    for path in (ROOT / package).rglob("*.py")
}


def imported(tree):
    """The modules that it imports anywhere, in functions too."""
    statements = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    names = {
        name for node in statements for alias in node.names for name in (node.module, f"{node.module}.{alias.name}")
    }
    return names & TREES.keys()


def test_the_packages_import_one_way():
    for module, tree in TREES.items():
        package = module.partition(".")[0]
        assert {name.partition(".")[0] for name in imported(tree)} <= {package, *MAY_IMPORT[package]}, module


def test_solving_has_no_cycle_of_imports():
    own = {name for name in TREES if name.startswith(("grammar.", "prover.", "pegproof.systems."))}
    assert len(list(TopologicalSorter({name: imported(TREES[name]) & own for name in own}).static_order())) == len(
        own
    )


def test_no_function_takes_more_than_eight_arguments_by_position():
    functions = [node for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    assert [function.name for function in functions if len(function.args.args) > 8] == []
