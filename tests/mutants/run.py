"""Runs the mutants of `checker/` against the tests marked `corpus`, and fails on a survivor that is not listed.

pytest collects the corpus once. Each mutant then gets a fork, in which the tests that reach its statement run
until one fails. `docs/proofs/audit.md` has the method, and the format of the lists in `survivors/`.
"""

import argparse
import gc
import hashlib
import json
import os
import resource
import signal
import subprocess
import sys
import threading
import time
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

# Before NumPy is loaded: a fork must not leave threads behind.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import pytest
from _pytest.runner import runtestprotocol
from generating import CONSTANT, Mutant, install, live_functions, mutants_of

ROOT = Path(__file__).resolve().parents[2]
CHECKER, TESTS = ROOT / "checker", ROOT / "tests" / "checker"
LISTS, RESULTS = Path(__file__).parent / "survivors", ROOT / "build" / "mutants"
SHARED = "shared"  # the files directly in checker/
FOLDERS = [
    SHARED,
    *sorted("-".join(path.parent.relative_to(CHECKER).parts) for path in CHECKER.glob("*/**/__init__.py")),
]
MAX_MEMORY = 2 << 30
MAX_WAIT = 60  # seconds on the clock, for a mutant that blocks and so uses no CPU
SURVIVED = "survived"


@dataclass(frozen=True)
class Test:
    item: pytest.Item
    seconds: float
    lines: dict[str, set[int]]  # those that it runs, by file

    def reaches(self, mutant: Mutant) -> bool:
        """Any test may depend on a constant."""
        run = self.lines.get(str(mutant.path), set())
        return mutant.function.startswith(CONSTANT) or not run.isdisjoint(mutant.lines)


def in_a_fork(work) -> tuple[list, int]:
    """Runs `work(report)` in a child process. Returns all that it reported, and its wait status."""
    reading, writing = os.pipe()
    sys.stdout.flush()
    if (child := os.fork()) == 0:
        status = 3
        try:
            silence = os.open(os.devnull, os.O_WRONLY)
            os.dup2(silence, 1)
            os.dup2(silence, 2)
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
            work(lambda value: os.write(writing, json.dumps(value).encode() + b"\n"))
            status = 0
        finally:
            os._exit(status)
    os.close(writing)
    with open(reading) as pipe:
        reports = [json.loads(line) for line in pipe]
    return reports, os.waitpid(child, 0)[1]


def measure(item: pytest.Item) -> Test:
    """Runs one test on the true code, in a process of its own so that no cache hides a line from it."""

    def work(report):
        lines = defaultdict(set)

        def trace(frame, event, argument):
            if not frame.f_code.co_filename.startswith(str(CHECKER)):
                return None
            lines[frame.f_code.co_filename].add(frame.f_lineno)
            return trace

        threading.settrace(trace)
        sys.settrace(trace)
        start = time.process_time()
        runtestprotocol(item, log=False)
        sys.settrace(None)
        report([time.process_time() - start, {file: list(numbers) for file, numbers in lines.items()}])

    reports, status = in_a_fork(work)
    if status:
        raise SystemExit(f"{item.nodeid} fails without a mutant")
    seconds, lines = reports[0]
    return Test(item, seconds, {file: set(numbers) for file, numbers in lines.items()})


def first_killer(mutant: Mutant | None, tests: list[Test], functions) -> str:
    """The first test that fails, crashes or takes ten times too long. Otherwise SURVIVED."""

    def work(report):
        if mutant is not None:
            if mutant.function.startswith(CONSTANT):
                report("the import")  # a changed constant may fail to be computed
            install(mutant, functions)
        for test, following in zip(tests, [*(test.item for test in tests[1:]), None], strict=True):
            report(test.item.nodeid)
            signal.setitimer(signal.ITIMER_PROF, 0.5 + 10 * test.seconds)
            signal.alarm(MAX_WAIT)
            runtestprotocol(test.item, log=False, nextitem=following)

    if not tests:
        return SURVIVED
    started, status = in_a_fork(work)
    if not started:
        raise SystemExit(f"cannot install {mutant.name}")
    return started[-1] if status else SURVIVED


def listed_survivors(folder: str) -> set[str]:
    """A list has paragraphs: a reason in lines that start with #, and then the mutants that it covers."""
    path, names = LISTS / f"{folder}.txt", set()
    for paragraph in path.read_text().strip().split("\n\n") if path.exists() else ():
        if paragraph and not paragraph.startswith("# "):
            raise SystemExit(f"{path}: no reason stands before {paragraph.splitlines()[0]}")
        names.update(line for line in paragraph.splitlines() if not line.startswith("#"))
    return names


class Run:
    """A pytest plugin that takes the place of its loop over the tests."""

    def __init__(self, folder: str, options: argparse.Namespace) -> None:
        self.folder, self.options, self.passed = folder, options, False
        place = "" if folder == SHARED else folder.replace("-", "/")
        self.sources = sorted((CHECKER / place).glob("*.py"))
        self.test_files = sorted((TESTS / place).glob("test_*.py"))
        inputs = [*CHECKER.glob("*.py"), *self.sources, *self.test_files, *(ROOT / "tests/helpers").glob("*.py")]
        self.digest = hashlib.sha256(b"".join(map(Path.read_bytes, sorted(inputs)))).hexdigest()[:16]
        self.log = RESULTS / f"{folder}.jsonl"
        # The last result of each mutant. One of another digest only hints at the test to try first.
        rows = map(json.loads, self.log.read_text().splitlines()) if self.log.exists() else ()
        self.results = {name: (digest, killer) for name, digest, killer in rows}

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if call.excinfo is not None and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(1)

    def pytest_runtestloop(self, session):
        if session.testsfailed or not session.items:
            raise SystemExit(f"{self.folder}: its tests marked `corpus` are missing, or cannot be collected")
        for source in self.sources:
            __import__(".".join(source.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"))
        mutants = [mutant for source in self.sources for mutant in mutants_of(source)]
        listed, functions = listed_survivors(self.folder), live_functions(CHECKER)
        chosen = [mutant for mutant in mutants if self.options.only in mutant.name]
        if self.options.unsettled:
            chosen = [mutant for mutant in chosen if mutant.name not in listed and not self.killer(mutant)]
        gc.freeze()
        self.try_all([m for m in chosen if self.results.get(m.name, [None])[0] != self.digest], session, functions)
        self.passed = self.summarize(mutants, chosen, listed)
        return True

    def killer(self, mutant: Mutant) -> str | None:
        found = self.results.get(mutant.name, (None, SURVIVED))[1]
        return None if found == SURVIVED else found

    def try_all(self, mutants: list[Mutant], session: pytest.Session, functions) -> None:
        if not mutants:
            return
        tests = [measure(item) for item in session.items]
        if (failing := first_killer(None, tests, functions)) != SURVIVED:
            raise SystemExit(f"{failing} fails without a mutant, once other tests have run")
        print(f"{self.folder}: {len(mutants)} mutants to try, {len(tests)} tests", flush=True)
        kills = defaultdict(Counter)  # [function][test]
        RESULTS.mkdir(parents=True, exist_ok=True)
        with self.log.open("a", buffering=1) as log:
            for mutant in mutants:
                hint, record = self.killer(mutant), kills[mutant.function]
                reaching = [test for test in tests if test.reaches(mutant)]
                reaching.sort(key=lambda t: (t.item.nodeid != hint, -record[t.item.nodeid], t.seconds))
                killer = first_killer(mutant, reaching, functions)
                record[killer] += 1
                self.results[mutant.name] = self.digest, killer
                print(json.dumps([mutant.name, self.digest, killer]), file=log)

    def summarize(self, mutants: list[Mutant], chosen: list[Mutant], listed: set[str]) -> bool:
        survivors = [mutant.name for mutant in chosen if not self.killer(mutant)]
        unlisted = [name for name in survivors if name not in listed]
        gone = listed - {mutant.name for mutant in mutants}
        stale = sorted(gone | {mutant.name for mutant in chosen if mutant.name in listed and self.killer(mutant)})
        for title, names in ("survive, and are not listed", unlisted), ("are listed, and do not survive", stale):
            if names:
                print(f"{self.folder}: these {len(names)} {title}:", *names, sep="\n")
        print(
            f"{self.folder}: {len(chosen)} of {len(mutants)} mutants, {len(chosen) - len(survivors)} killed, "
            f"{len(survivors) - len(unlisted)} listed survivors, {len(unlisted)} unlisted"
        )
        return not unlisted and not stale


def run_folder(folder: str, options: argparse.Namespace) -> bool:
    os.chdir(ROOT)
    run = Run(folder, options)
    if not run.test_files:
        raise SystemExit(f"{folder}: it has no tests")
    unused = [f"-pno:{plugin}" for plugin in ("cacheprovider", "xdist", "faulthandler", "logging")]
    pytest.main(["-qq", "-s", "-m", "corpus", *unused, *map(str, run.test_files)], [run])
    return run.passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", metavar="FOLDER", help=f"of {', '.join(FOLDERS)} (default: all)")
    parser.add_argument("--only", default="", metavar="TEXT", help="just the mutants whose name holds this text")
    parser.add_argument("--unsettled", action="store_true", help="skip those that are listed, or were once killed")
    options = parser.parse_args()
    if unknown := set(options.folders) - set(FOLDERS):
        parser.error(f"checker/ has no folder {unknown.pop()}")
    sys.path.insert(0, str(ROOT))
    if len(options.folders) == 1:
        return 0 if run_folder(options.folders[0], options) else 1
    # pytest runs once in a process.
    flags = [f"--only={options.only}", *(["--unsettled"] if options.unsettled else [])]
    statuses = [subprocess.call([sys.executable, __file__, name, *flags]) for name in options.folders or FOLDERS]
    return 1 if any(statuses) else 0


if __name__ == "__main__":
    sys.exit(main())
