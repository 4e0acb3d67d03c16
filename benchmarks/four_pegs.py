"""Shows how the number of four-peg patterns grows, until the time is up.

Usage: python benchmarks/four_pegs.py [SECONDS]
"""

import resource
import sys
import time

import pegproof


def main() -> None:
    seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 600
    began, shown = time.monotonic(), 0

    def note(phase: str, expanded: int, found: int) -> None:
        nonlocal shown
        elapsed = time.monotonic() - began
        if elapsed >= shown * seconds / 10:
            shown = int(10 * elapsed / seconds) + 1
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
                1 << 20 if sys.platform == "darwin" else 1 << 10
            )
            print(f"{elapsed:7.0f} {expanded:9,} {found:12,} {peak:7.0f}", flush=True)
        if elapsed >= seconds:
            sys.exit()

    print("seconds  expanded        found     MiB")
    pegproof.count("mm", 4, max_patterns=10**9, progress=note)


if __name__ == "__main__":
    main()
