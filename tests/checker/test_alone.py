"""The checker stands alone: it imports nothing of the rest, and the rest knows only its named interfaces."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[2]
SHARED = {
    "checker",
    *(f"checker.{name}" for name in ("checkpoint", "document", "formulas", "pieces", "rules", "verdict")),
}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in (ROOT / "checker").rglob("*.py")
}


def imports(file):
    """The modules that a file imports, at any depth. `from checker import document` gives `checker.document`."""
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                yield inner if inner in MODULES else node.module


def test_the_checker_imports_only_the_standard_library_and_numpy():
    allowed = {*sys.stdlib_module_names, "numpy", "checker"} - {"importlib"}
    for file in (ROOT / "checker").rglob("*.py"):
        assert {name.split(".")[0] for name in imports(file)} <= allowed, file
        names = {node.id for node in ast.walk(ast.parse(file.read_text())) if isinstance(node, ast.Name)}
        assert not names & {"eval", "exec", "__import__"}, file


def test_no_verdict_depends_on_an_interface():
    for file in (ROOT / "checker").rglob("*.py"):
        assert file.name == "interface.py" or not any(name.endswith(".interface") for name in imports(file)), file


def test_the_rest_imports_only_the_named_interfaces():
    packages = "pegproof", "grammar", "generator", "prover", "benchmarks"
    inside = {
        (str(file.relative_to(ROOT)), name)
        for package in packages
        for file in (ROOT / package).rglob("*.py")
        for name in imports(file)
        if name in MODULES - SHARED and not name.endswith(".interface")
    }
    assert sorted(inside) == []


@pytest.fixture(scope="module")
def referee(tmp_path_factory):
    """Runs a copy of checker/ in a Python that has the standard library, NumPy, and nothing else."""
    folder, libraries = tmp_path_factory.mktemp("referee"), tmp_path_factory.mktemp("libraries")
    shutil.copytree(ROOT / "checker", folder / "checker", ignore=shutil.ignore_patterns("__pycache__"))
    for part in Path(np.__file__).parents[1].glob("numpy*"):
        (libraries / part.name).symlink_to(part)

    def python(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(libraries)}
        command = [sys.executable, "-S", *map(str, arguments)]
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)

    return python


def test_the_referee_has_nothing_else(referee):
    probe = "import importlib.util as u; print([u.find_spec(name) for name in ('pegproof', 'grammar', 'sympy')])"
    assert referee("-c", probe).stdout == "[None, None, None]\n"


def test_a_lone_copy_checks_every_kind(referee):
    frozen = ROOT / "tests" / "data" / "frozen"
    files = [frozen / f"{kind}-v1.json" for kind in ("game", "system", "strategy")]
    files += sorted(frozen.glob("bound-*"))
    done = referee("-m", "checker", *files)
    assert (done.returncode, done.stderr) == (0, "")
    assert [line for line in done.stdout.splitlines() if line.startswith("/")] == [f"{f}: valid" for f in files]
    assert "(8n^3 + 51n^2 - 74n + 48)/24" in done.stdout


def test_a_lone_copy_refuses_a_false_formula(referee, tmp_path):
    text = (ROOT / "proofs" / "ab2.json").read_text()
    (tmp_path / "c.json").write_text(text.replace('"table":[0,3]', '"table":[0,4]'))
    done = referee("-m", "checker", tmp_path / "c.json")
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout.startswith(f"{tmp_path / 'c.json'}: invalid: state ")
