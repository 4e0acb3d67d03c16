"""Measures `pegproof solve` and `pegproof check` as whole processes: small systems, a late change, large systems.

Usage: python benchmarks/solve.py [EQUATIONS ...]
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

EXAMPLES = Path(__file__).parent.parent / "examples"
EQUATIONS_PER_FUNCTION = 100


def large_system(count: int) -> Iterator[str]:
    """Each function calls itself and one of ten others. No two right sides are equal, which is the hard case."""
    for i in range(count):
        own, k = divmod(i, EQUATIONS_PER_FUNCTION)
        if k == 0:
            yield f"A{own}(0) = 0\n"
        call = f" + A{k % 10}(n)" if own >= 10 else ""
        yield f"A{own}(n) = A{own}(n-{k % 3 + 1}){call} + {k % 7 + 1}n + {own + 100 - k}\n"


def measure(*arguments: str | Path) -> str:
    """Processor time and peak memory, child processes included."""
    process = subprocess.Popen([sys.executable, "-m", "pegproof", *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"pegproof {arguments[0]} ended with status {process.returncode}")
    peak = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return f"{usage.ru_utime + usage.ru_stime:8.2f} {peak:8.0f}"


def main() -> None:
    counts = [int(argument) for argument in sys.argv[1:]] or [10_000, 100_000]
    cases = {name: (EXAMPLES / name).read_text() for name in ("one_color.rec", "fibonacci.rec", "packs.rec")}
    cases["change at 100,000"] = "A(0) = 0\nA(n) = A(n-1) + n\nA(n) = A(n-1) + 100000\n"
    cases |= {f"{count:,} equations": "".join(large_system(count)) for count in counts}
    print(f"{'processor time':>20}  solve s      MiB  check s      MiB", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        source, certificate = Path(folder, "system.rec"), Path(folder, "system.json")
        for name, text in cases.items():
            source.write_text(text)
            solving = measure("solve", source, "--out", certificate, "--timeout", "3600")
            print(f"{name:>20} {solving} {measure('check', certificate)}", flush=True)


if __name__ == "__main__":
    main()
