"""`pegproof eval`: one value of a certificate's function or a `.rec` file's, or a table. It checks no proof."""

import argparse
import csv
import io
import sys
from typing import Any

from checker.game.interface import RULES
from grammar.formula import rational_json
from pegproof.certificates import evaluations
from pegproof.cli.common import Outcome, add_certificate, whole_number
from pegproof.errors import InputError, LimitError
from pegproof.kinds import Evaluation

MAX_ROWS = 100_000


def _numbers(text: str) -> int | range:
    if ".." not in text:
        return whole_number(text)
    first, last = map(whole_number, text.split("..", 1))
    if last < first:
        raise argparse.ArgumentTypeError(f"the range {text} is empty: the smaller number comes first")
    return range(first, last + 1)


def declare(parser: argparse.ArgumentParser) -> None:
    add_certificate(parser, or_file=True)
    parser.add_argument(
        "n", type=_numbers, metavar="N", help="the number of colors, or the argument; A..B gives a table"
    )
    parser.add_argument("--function", metavar="NAME", help="a state such as A4, or a function of a system")
    parser.add_argument(
        "--rules",
        choices=(*RULES, "consistent"),
        help="which questions are legal (default: standard, or the certificate's own)",
    )
    parser.add_argument("--csv", action="store_true", help="print the table as comma-separated values")


def run(options: argparse.Namespace) -> Outcome:
    if options.csv and options.json:
        raise InputError("give --csv or --json, not both")
    numbers = options.n if isinstance(options.n, range) else range(options.n, options.n + 1)
    if numbers.stop - numbers.start > MAX_ROWS:
        raise LimitError(f"a table may have at most {MAX_ROWS:,} rows")
    found, notes = evaluations(options.certificate, numbers, options.function, options.rules)
    sys.stderr.writelines(f"pegproof: note: {note}\n" for note in notes)
    if isinstance(options.n, int) and not options.csv:
        return Outcome(found[options.n].text, _data(options.n, found[options.n]))
    rows = [["n", *found[numbers[-1]].columns], *([str(n), *row.columns.values()] for n, row in found.items())]
    data = {"rows": [_data(n, row) for n, row in found.items()], "checked": False}
    return Outcome(_csv(rows) if options.csv else _aligned(rows), data)


def _data(n: int, found: Evaluation) -> dict[str, Any]:
    value = None if found.value is None or "value" in found.fields else rational_json(found.value)
    return {"value": value, "n": n, "checked": False, **found.fields}


def _csv(rows: list[list[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().removesuffix("\n")


def _aligned(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)) for row in rows)
