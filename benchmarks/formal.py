"""Measures a Coq build from nothing: the export, the soundness proofs, the checkers' runs and the audit.

Usage: python benchmarks/formal.py [formal|formal-ci|formal-long]
       python benchmarks/formal.py --sample MM4Lost15In8 [--batches K] [--build DIR]

The first form runs the make target once, in a temporary build folder. The memory is that of the largest single
process. The second, after `make formal-ci`, checks K evenly spaced batches of one refutation and estimates all.
"""

import argparse
import resource
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent


def processor_seconds(command: list[str | Path]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, cwd=ROOT, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def largest_process() -> str:
    return f"{resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e3:.0f} MB in one process"


def measure_target(target: str) -> None:
    subprocess.run(["make", "--silent", ".venv/ready"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as build:
        began = time.perf_counter()
        processor = processor_seconds(["make", "--silent", target, f"BUILD={build}"])
        elapsed = time.perf_counter() - began
        disk = sum(path.stat().st_size for path in Path(build).rglob("*") if path.is_file())
    print(f"make {target}: {elapsed:.0f} s, {processor:.0f} processor s, ", end="")
    print(f"{largest_process()}, {disk / 1e6:.0f} MB on disk")


def measure_sample(refutation: str, count: int, build: Path) -> None:
    batches = list(build.glob(f"data/*/{refutation}Batch*.v"))
    if not batches:
        raise SystemExit(f"{build} has no batch of {refutation}")
    folder, count = batches[0].parent.relative_to(build), min(count, len(batches))

    def compiled(module: str) -> float:
        return processor_seconds([ROOT / "proofs" / "coq" / "compile.sh", build, folder / f"{module}.vo"])

    compiled(f"{refutation}Claims")
    seconds = []
    for place in range(count):
        module = f"{refutation}Batch{(2 * place + 1) * len(batches) // (2 * count)}"
        (build / folder / f"{module}.vo").unlink(missing_ok=True)
        seconds.append(compiled(module))
        print(f"{module}: {seconds[-1]:.0f} processor s", flush=True)
    hours = sum(seconds) / count * len(batches) / 3600
    print(f"{count} of {len(batches)} batches, {largest_process()}: about {hours:.1f} processor hours for all")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("target", nargs="?", default="formal")
    parser.add_argument("--sample", metavar="REFUTATION")
    parser.add_argument("--batches", type=int, default=4)
    parser.add_argument("--build", type=Path, default=ROOT / "build" / "coq")
    options = parser.parse_args()
    if options.sample is None:
        measure_target(options.target)
    else:
        measure_sample(options.sample, options.batches, options.build.resolve())


if __name__ == "__main__":
    main()
