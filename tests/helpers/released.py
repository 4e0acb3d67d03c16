"""Lists what a user's program can rely on: the public names with their arguments, the flags, and the JSON fields.

`python tests/helpers/released.py` prints the listing. That of each release is frozen in `data/frozen/`.
"""

import dataclasses
import inspect
import json
import re
import tempfile

from support import DATA, ROOT, run

import pegproof
from pegproof.cli import COMMANDS

FROZEN = DATA / "frozen"
GAME, SYSTEM = FROZEN / "game-v1.json", FROZEN / "system-v1.json"
BOUND, STRATEGY, LARGE = FROZEN / "bound-v1.json", FROZEN / "strategy-v1.json", FROZEN / "system-v2.json.gz"
RECURRENCES = DATA / "recurrences"
RUNS = {
    "prove": ["prove", "ab", "--pegs", 2],
    "generate": ["generate", "ab", "--pegs", 1],
    "generate --count": ["generate", "ab", "--pegs", 1, "--count"],
    "generate --out": ["generate", "ab", "--pegs", 1, "--out", "out.rec"],
    "solve": ["solve", FROZEN / "generated-v1-worst.rec"],
    "solve, with bounds": ["solve", ROOT / "examples" / "packs.rec"],
    "solve, refuted": ["solve", ROOT / "examples" / "too_hopeful.rec"],
    "check, a game": ["check", GAME],
    "check, a system": ["check", FROZEN / "system-v1-refuted.json"],
    "check, several": ["check", FROZEN / "strategy-v1.json", "missing.json"],
    "eval, a game": ["eval", GAME, 5],
    "eval, a system": ["eval", SYSTEM, 5],
    "eval, an error": ["eval", "missing.json", 5],
    "show, a game": ["show", GAME],
    "show, a state": ["show", GAME, "--state", 1],
    "show, a game's equation": ["show", GAME, "--state", 1, "--equation", 2],
    "show, a system": ["show", SYSTEM],
    "show, a function": ["show", SYSTEM, "--state", 0],
    "show, a system's equation": ["show", SYSTEM, "--equation", 1],
    "report": ["report", GAME, "--out", "out.html"],
    "export": ["export", GAME, "--format", "smt2", "--out", "out.smt2"],
    "play": ["play", GAME, 5, "--secret", "3,1"],
    "optimum": ["optimum", "mm", "--pegs", 2, "--colors", 3],
    "optimum, worst": ["optimum", "ab", "--pegs", 2, "--colors", 4, "--objective", "worst", "--out", "out.json"],
    "list": ["list"],
    "bound": ["bound", "mm", "--pegs", 2, "--out", "out.json"],
    "prove, worst": ["prove", "mm", "--pegs", 1, "--objective", "worst", "--no-check"],
    "solve, translated": ["solve", RECURRENCES / "floor.rec"],
    "solve, by exact values": ["solve", RECURRENCES / "halving.rec"],
    "solve, with constants": ["solve", RECURRENCES / "named_constants.rec"],
    "eval, a table": ["eval", GAME, "3..5"],
    "eval, a file": ["eval", RECURRENCES / "floor.rec", 9],
    "eval, a bound": ["eval", BOUND, 5],
    "eval, a strategy": ["eval", STRATEGY, json.loads(STRATEGY.read_text())["colors"]],
    "check, a bound": ["check", BOUND],
    "check, a large system": ["check", LARGE],
    "show, checked": ["show", GAME, "--check"],
    "show, a bound": ["show", BOUND],
    "show, a bound's state": ["show", BOUND, "--state", 0],
    "show, a strategy": ["show", STRATEGY],
    "show, a large system": ["show", LARGE],
    "report, a bound": ["report", BOUND, "--out", "out.html"],
    "export, coq": ["export", GAME, "--format", "coq", "--out", "out"],
    "play, a bound": ["play", BOUND, 5, "--secret", "3,1"],
}


def parameters(function):
    """[name, kind, default] of each. A default that is no plain value is just "optional"."""

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        return repr(value) if value is None or isinstance(value, int | float | str | tuple) else "optional"

    return [[p.name, p.kind.name, default(p.default)] for p in inspect.signature(function).parameters.values()]


def public_names():
    """The parameters of each function, constructor and method, and None for any other attribute."""
    names = {}
    for name in pegproof.__all__:
        value = getattr(pegproof, name)
        is_error = inspect.isclass(value) and issubclass(value, Exception)
        names[name] = parameters(value) if callable(value) and not is_error else None
        if inspect.isclass(value):
            fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
            for member in {*dir(value), *(field.name for field in fields)} - set(dir(Exception)):
                found = getattr(value, member, None)
                if not member.startswith("_"):
                    names[f"{name}.{member}"] = parameters(found) if inspect.isfunction(found) else None
    for certificate in map(pegproof.load, (GAME, SYSTEM, BOUND, STRATEGY)):
        for member in vars(certificate):
            if not member.startswith("_"):
                names.setdefault(f"{type(certificate).__name__}.{member}", None)
    return names


def flags(command):
    return sorted(set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", run(command, "--help").stdout)))


def paths(value, path=""):
    """Each field of a JSON value with its type, such as `.helps[].state: int`."""
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in paths(item, f"{path}.{key}")}
    if isinstance(value, list):
        return {f"{path}: list", *(found for item in value for found in paths(item, f"{path}[]"))}
    return {f"{path}: {type(value).__name__}"}


def json_fields(name):
    with tempfile.TemporaryDirectory() as folder:
        done = run(*RUNS[name], "--json", cwd=folder)
    return sorted({f"status {done.returncode}", *paths(json.loads(done.stdout))})


if __name__ == "__main__":
    listing = {
        "names": public_names(),
        "flags": {command: flags(command) for command in COMMANDS},
        "json": {name: json_fields(name) for name in RUNS},
    }
    parts = (
        f'"{part}": {{\n' + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in sorted(rows.items())) + "\n}"
        for part, rows in listing.items()
    )
    print("{\n" + ",\n".join(parts) + "\n}")
