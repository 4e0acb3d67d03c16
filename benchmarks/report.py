"""Measures the time to write a report, to open it in headless Chromium at its last state, and to search it.

Usage: python benchmarks/report.py [CERT ...]
Writing is one run of the command, start-up included. The browser's times are medians, each run in a new page.
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

PROOFS = Path(__file__).parent.parent / "proofs"
RUNS = 3
PAINTED = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def browse(browser: Browser, out: Path, state: int) -> tuple[float, float]:
    page = browser.new_page()
    began = time.perf_counter()
    page.goto(f"{out.as_uri()}#state-{state}")
    page.locator(f"#state-{state} h3").wait_for()
    page.evaluate(PAINTED)
    opened = time.perf_counter()
    page.locator("#search").fill("(0,*")
    page.evaluate(PAINTED)
    searched = time.perf_counter()
    page.close()
    return opened - began, searched - opened


def main() -> None:
    certificates = list(map(Path, sys.argv[1:])) or [PROOFS / "mm2.json", *sorted(PROOFS.glob("??3*.json.gz"))]
    program = shutil.which("chromium") or sys.exit("chromium is not on PATH")
    print(f"{'certificate':>20}  states  page MB  write s  processor s  open s  search s", flush=True)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser, out = playwright.chromium.launch(executable_path=program), Path(folder, "report.html")
        for certificate in certificates:
            command = [sys.executable, "-m", "pegproof", "report", str(certificate), "--out", str(out), "--json"]
            before = os.times()
            written = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
            _, _, user, system, elapsed = (b - a for a, b in zip(before, os.times(), strict=True))
            runs = [browse(browser, out, written["states"] - 1) for _ in range(RUNS)]
            opened, searched = map(statistics.median, zip(*runs, strict=True))
            sizes = f"{certificate.name:>20} {written['states']:7,} {written['bytes'] / 1e6:8.2f}"
            print(f"{sizes} {elapsed:8.1f} {user + system:12.1f} {opened:7.2f} {searched:9.2f}", flush=True)


if __name__ == "__main__":
    main()
