"""`pegproof solve`: closed forms and claims of the system in a `.rec` file."""

import argparse
import sys
import textwrap
from collections import Counter
from typing import Any

from checker.induction.interface import wording
from grammar.formula import rational_json
from grammar.printer import equation_text
from pegproof.cli.common import STATUS, Outcome, add_out, kept_lines, of_several, seconds
from pegproof.errors import InputError, PegproofError
from pegproof.progress import terminal_progress
from pegproof.systems.certificate import Finding, Positions, Solution
from pegproof.systems.file_certificate import FileCertificate
from pegproof.systems.large_certificate import Findings
from pegproof.systems.result import SolveResult
from pegproof.systems.solving import DEFAULT_TIMEOUT, solve
from pegproof.systems.summaries import helped_lines

MAX_LISTED = 200
# The JSON lists the equations up to here. Three pegs would take gigabytes.
MAX_IN_JSON = 500_000


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE.rec", help="the systems, or - for standard input")
    add_out(parser, "the certificate", "CERT")
    parser.add_argument(
        "--timeout",
        type=seconds,
        default=DEFAULT_TIMEOUT,
        metavar="S",
        help=f"end as undecided after S seconds for a file (default: {DEFAULT_TIMEOUT:g}, and 1 more for each MB)",
    )


def run(options: argparse.Namespace) -> Outcome:
    if len(options.files) == 1:
        return _solve_one(options.files[0], options)
    if options.out is not None:
        raise InputError("--out takes the certificate of one file, and there are several")
    return of_several([_one_of_several(path, options) for path in options.files])


def _solve_one(path: str, options: argparse.Namespace) -> Outcome:
    with terminal_progress() as progress:
        result = solve(path, out=options.out, timeout=options.timeout, progress=progress)
    if options.json:
        return Outcome("", _data(result, options.out), STATUS[result.verdict])
    text = _reading_text(result) + _text(result, options.out)
    return Outcome(text, {"verdict": result.verdict}, STATUS[result.verdict])


def _one_of_several(path: str, options: argparse.Namespace) -> dict[str, Any]:
    """Prints as it goes, since the next file may take a while."""
    try:
        outcome = _solve_one(path, options)
    except PegproofError as error:
        print(f"pegproof: {error}", file=sys.stderr)
        return {"verdict": error.verdict, "file": path, "error": str(error)}
    if not options.json:
        print(f"==> {path} <==", outcome.text, "", sep="\n", flush=True)
    return {"file": path, **outcome.data}


def _reading_text(result: SolveResult) -> str:
    if result.reading is None:
        return ""
    return f"The file was read as:\n{textwrap.indent(result.reading, '  ')}\n"


def _text(result: SolveResult, out: str | None) -> str:
    notes, verdict = [f"Note: {note}" for note in result.notes], f"Verdict: {result.verdict}"
    if not result.statements:
        return "\n".join([*result.notes, verdict])
    if isinstance(result.findings, Findings) or not isinstance(result.certificate, FileCertificate):
        what = (
            "formulas" if all(solution.exact for solution in result.solutions.values()) else "formulas and bounds"
        )
        how = f"the {what} against the base values, and by exact substitution for every {result.variable}"
        blocks = [_stated_lines(result), _findings_lines(result) + _helps_lines(result)]
    else:
        how = "each formula and each decided claim against the file's own definitions"
        blocks = [[*result.answers, *(claim.text for claim in result.claims)], _choices_lines(result)]
    closing = [f"The checker verified {how}.", *(kept_lines(out) if out else []), verdict]
    return "\n\n".join("\n".join(block) for block in (*blocks, notes, closing) if block)


def _stated_lines(result: SolveResult) -> list[str]:
    """The checker's lines, with its word about games only where they come up."""
    if isinstance(result.findings, Findings):
        return _first_function_lines(result)
    certificate = result.certificate
    assert certificate is not None
    about_games = certificate.frame.header is not None or any(f.equation.ask for f in result.findings)
    lines = result.statements[0 if about_games else 1 : len(result.statements) - len(result.claims)]
    return [*lines, *(claim.text for claim in result.claims)]


def _choices_lines(result: SolveResult) -> list[str]:
    """The findings of a plain system beside an induction, if some function has a choice of equations."""
    if len({finding.equation.function for finding in result.findings}) == len(result.findings):
        return []
    heading = ["These findings are about the file's translation into a plain system."] if result.translation else []
    return [*heading, *_findings_lines(result), *(f"  {line}" for line in result.legend), *_helps_lines(result)]


def _first_function_lines(result: SolveResult) -> list[str]:
    """Of a large system's many functions, only the first."""
    if len(result.solutions) <= MAX_LISTED:
        return list(result.statements)
    first, claims = next(iter(result.solutions)), len(result.claims)
    own = [line for line in result.statements if line.startswith(f"{first}(")]
    others = f"... and {len(result.solutions) - 1:,} more functions, which --json and `pegproof check` list"
    return [result.statements[0], *own, others, *result.statements[len(result.statements) - claims :]]


def _counts(result: SolveResult) -> dict[str, int]:
    if isinstance(result.findings, Findings):
        return dict(result.findings.counts)
    return dict(sorted(Counter(finding.kind for finding in result.findings).items()))


def _findings_lines(result: SolveResult) -> list[str]:
    if len(result.findings) > MAX_LISTED:
        counts = ", ".join(f"{count:,} {kind}" for kind, count in _counts(result).items())
        lister = "--json" if len(result.findings) <= MAX_IN_JSON else "`pegproof show CERT --state NAME`"
        return [f"Equations: {counts}. {lister} lists them."]
    slacks = any(finding.kind == "never optimal" and finding.slack for finding in result.findings)
    lines = ["Equations (a slack is the exact difference of checked formulas):" if slacks else "Equations:"]
    for finding in result.findings:
        number = f"{finding.index + 1}. " if finding.equation.label is None else ""
        lines += [f"  {number}{equation_text(finding.equation, result.variable)}", f"      {finding.text}"]
    return lines


def _helps_lines(result: SolveResult) -> list[str]:
    if isinstance(result.findings, Findings):
        using = result.findings.with_additional
    else:
        using = frozenset(finding.equation.function for finding in result.findings if finding.equation.additional)
    lines = helped_lines(
        [solution for name, solution in result.solutions.items() if name in using], result.variable
    )
    if len(lines) > MAX_LISTED:
        lines[10:] = [f"... and {len(lines) - 10:,} more functions, which --json lists"]
    return lines


def _data(result: SolveResult, out: str | None) -> dict[str, Any]:
    data: dict[str, Any] = {"verdict": result.verdict}
    if result.counterexample is not None:
        data["counterexample"] = result.counterexample
    return data | {
        "statements": list(result.statements),
        "functions": {name: _function_data(result, solution) for name, solution in result.solutions.items()}
        | _induced_data(result),
        "claims": [
            {"verdict": c.verdict, "text": c.text, "counterexample": c.counterexample, "checked": c.checked}
            for c in result.claims
        ],
        "equations": list(map(_finding_data, result.findings)) if len(result.findings) <= MAX_IN_JSON else None,
        "findings": _counts(result),
        "notes": list(result.notes),
        "reading": result.reading,
        "translation": result.translation,
        "legend": list(result.legend),
        "answers": list(result.answers),
        "certificate": out if result.statements else None,
    }


def _function_data(result: SolveResult, solution: Solution) -> dict[str, Any]:
    formula = result.formulas.get(solution.function)
    data = {"start": solution.start, "threshold": solution.threshold, "exact": solution.exact}
    if solution.exact:
        found = {"closed_form": list(solution.lower), "formula": formula and formula.to_json()}
    else:
        found = {"lower": list(solution.lower) or None, "upper": list(solution.upper) or None}
    return {**data, **found, "table": list(map(rational_json, solution.table)), "helped": _rows(solution.helped)}


def _induced_data(result: SolveResult) -> dict[str, Any]:
    """The functions of the file that have no solution in a plain system, with their closed forms by induction."""
    certificate, found = None if isinstance(result.findings, Findings) else result.certificate, {}
    if isinstance(certificate, FileCertificate):
        for name in (name for name in certificate.functions if name not in result.solutions):
            forms = [] if name in certificate.whole.file.loose else certificate.whole.closed_forms[name]
            found[name] = {
                "exact": certificate.whole.is_solved(name) and name not in certificate.whole.file.loose,
                "closed_form": [wording.text(form.right, result.variable) for form in forms],
                "statements": list(certificate.function_statements(name)),
            }
    return found


def _finding_data(finding: Finding) -> dict[str, Any]:
    return {
        "function": finding.equation.function,
        "label": finding.equation.label,
        "finding": finding.kind,
        "text": finding.text,
        "optimal": _rows(finding.optimal),
        "same_as": finding.same_as,
        "slack": finding.slack and finding.slack.to_json(),
    }


def _rows(positions: Positions | None) -> list[list[int]] | None:
    return None if positions is None else list(map(list, positions.rows))
