"""Runs before all other imports: lets Ctrl-C end a command quietly, and finds a module that hides one of ours."""

import json
import os
import signal
import sys
from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("grammar", "generator", "prover", "checker")


def _hider(package: str) -> str | None:
    """The file or folder that Python finds in place of the package."""
    spec = find_spec(package)
    if spec is None:
        return None
    own = Path(__file__).parent.parent / package / "__init__.py"
    found = spec.origin or next(iter(spec.submodule_search_locations or ()), package)
    return None if Path(found).resolve() == own.resolve() else found


def _is_the_command_line() -> bool:
    """While `python -m` imports a package, the program's name is "-m"."""
    program = sys.argv[0] if sys.argv else ""
    return Path(program).name == "pegproof" or (
        program == "-m" and sys.orig_argv[-len(sys.argv)].endswith("pegproof")
    )


def _require_own_packages() -> None:
    for package in PACKAGES:
        if (hider := _hider(package)) is not None:
            message = (
                f"{hider} hides pegproof's own package `{package}`. "
                "Rename it, or run from a folder and with a PYTHONPATH that do not hold it."
            )
            if not _is_the_command_line():
                raise ImportError(message, name=package, path=hider)
            print(f"pegproof: {message}", file=sys.stderr)
            if "--json" in sys.argv:
                print(json.dumps({"verdict": "error", "error": message}))
            raise SystemExit(2)


def _interrupted(number: int, frame: object) -> None:
    """Nothing needs to be undone until the command line has put its own handler in place of this one."""
    print("pegproof: interrupted", file=sys.stderr, flush=True)
    os._exit(128 + number)


if _is_the_command_line() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, _interrupted)
_require_own_packages()
