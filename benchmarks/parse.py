"""Measures the readers' start-up, and their time and memory on long files and long sums.

Usage: python benchmarks/parse.py [EQUATIONS ...]
Each case runs in a process of its own, so that its peak memory is its own.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path


def equations(count: int) -> Iterator[str]:
    """Lines of the shape that `generate` writes for three pegs, ten for each function."""
    functions = (count + 9) // 10
    for i in range(count):
        own, first, second = i // 10, i * 7 % functions, i * 13 % functions
        calls = f"A{own}(n-3) + A{first}(n-1) + A{second}(n-2)"
        yield f"[MM.3.{own}.{i % 10}] A{own}(n) = {calls} + 3(n-2)(n-3) + {i % 50}  for n >= 3  ask (0,1,a)\n"


def long_sum(count: int) -> Iterator[str]:
    yield "f(n) = " + " + ".join(f"{i}f(n-{i % 300 + 1})" for i in range(count)) + "\n"


def measure(name: str, path: Path, in_columns: bool) -> None:
    began = time.process_time()
    from grammar.large import blocks, reader
    from grammar.parser import parse, read

    imported = time.process_time()
    parse("f(0) = 0")
    ready = time.process_time()
    reader.read(blocks.Text(path.read_bytes(), path.name)) if in_columns else read(path)
    seconds = time.process_time() - ready
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    size = path.stat().st_size / 1e6
    print(f"{name:>30} {size:8.2f} {imported - began:8.3f} {ready - imported:8.3f} {seconds:8.2f} {peak:9.0f}")


def main() -> None:
    counts = [int(argument) for argument in sys.argv[1:]] or [100_000, 1_000_000]
    cases = [(f"{count:,} equations, in columns", equations(count), True) for count in counts]
    cases += [("2,000 equations, one by one", equations(2_000), False)]
    cases += [(f"sum of {count:,} terms", long_sum(count), False) for count in (1_000, 10_000)]
    print(f"{'processor time':>30}  file MB import s  table s   read s  peak MiB", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "system.rec")
        for name, lines, in_columns in cases:
            with path.open("w") as file:
                file.writelines(lines)
            process = multiprocessing.get_context("spawn").Process(target=measure, args=(name, path, in_columns))
            process.start()
            process.join()
            if process.exitcode:
                sys.exit(process.exitcode)


if __name__ == "__main__":
    main()
