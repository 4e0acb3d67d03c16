"""Measures `pegproof solve` and `pegproof check` as whole processes, on the standard recurrences of the tests.

Usage: python benchmarks/induction.py [FILE.rec ...]
"""

import sys
import tempfile
from pathlib import Path

from solve import COLUMNS, measure

CASES = Path(__file__).parent.parent / "tests" / "data" / "cases" / "claims"


def main() -> None:
    print(f"{'':26}{'solve':>23}{'check':>23}\n{'':26}{COLUMNS}{COLUMNS}")
    with tempfile.TemporaryDirectory() as folder:
        for path in list(map(Path, sys.argv[1:])) or sorted(CASES.glob("*.rec")):
            out = Path(folder) / f"{path.stem}.json"
            solved = measure("solve", path, "--out", out, statuses=(0, 1))
            print(f"{path.stem:26}{solved}{measure('check', out, statuses=(0, 1))}", flush=True)


if __name__ == "__main__":
    main()
