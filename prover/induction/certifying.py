"""From a file, and its solved translation if it has one, to the body of its certificate."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from checker.document import FILE_VERSION
from checker.induction.interface import TRANSLATION_FIELDS, Comparison, Definition, Link, Outcome, translation
from checker.verdict import Progress, Refusal
from grammar.errors import PastLimit
from grammar.formula import rational_json
from grammar.polynomial import Rational
from grammar.program import Program
from prover.exact.values import Values
from prover.induction import closed_forms, definitions, remarks, stating
from prover.induction.claims import Decider
from prover.induction.links import Linker, Translated
from prover.induction.workbench import Failure, Workbench

# The CPU time that sympy may take for one function: if a verdict depends on it, and if all claims are decided.
SYMPY_SECONDS, SPARE_SECONDS = 20, 1
MOST_SOLVED = 50  # functions
HOLE_REACH, HOLE_STEPS = 20_000, 1_000_000
SETUP_STEPS = 2_000_000_000


@dataclass(frozen=True)
class Certified:
    """`on_claims` says why a claim is undecided, by its index. No checker confirms that, or the `notes`."""

    body: dict[str, Any]
    notes: tuple[str, ...]
    on_claims: dict[int, str]


def certify(program: Program, translated: Translated | None, deadline: float, progress: Progress) -> Certified:
    """Raises the checker's Refusal if the file is past its limits. The search gives up at the deadline."""
    stated = stating.file_json(program)
    bench = Workbench(stating.file_of(stated), None if translated is None else translated.plain, deadline)
    linker = None if translated is None else Linker(bench, translated)
    progress("induction", 0, 0)
    with bench.allowing(SETUP_STEPS):
        decider = Decider(bench, linker)
        decider.glance()
        decider.undefined = definitions.define(bench, decider.invariants())
    _require_no_hole(program, list(decider.undefined))
    if linker is not None:
        with suppress(Refusal):
            linker.link()
    links = [] if linker is None else linker.links
    decider.quickly()
    progress("closed forms", 0, 0)
    settled = bool(decider.outcomes) and all(outcome.verdict != "undecided" for outcome in decider.outcomes)
    forms, notes = _closed_forms(bench, links, decider.undefined, SPARE_SECONDS if settled else SYMPY_SECONDS)
    progress("claims", 0, 0)
    decider.thoroughly()
    linked = [bench.position(translation.link_statement(link, bench.plain)) for link in links if bench.plain]
    body = {
        "version": FILE_VERSION,
        "kind": "system",
        "file": stated,
        "translation": translated and {name: translated.document[name] for name in TRANSLATION_FIELDS},
        "links": [{"function": f, "offset": offset, "parts": list(map(list, parts))} for f, offset, parts in links],
        "inductions": bench.inductions_json([*decider.wanted, *forms, *(i for i in linked if i is not None)]),
        "outcomes": list(map(_outcome_json, decider.outcomes)),
    }
    on_claims = {i: note for i, note in decider.notes.items() if decider.outcomes[i].verdict == "undecided"}
    return Certified(body, () if decider.outcomes else notes, on_claims)


def _require_no_hole(program: Program, functions: list[str]) -> None:
    """Raises BadInput if a function that is not shown to be defined soon lacks a value."""
    values = Values(program, HOLE_STEPS)
    with suppress(PastLimit):
        for offset in range(HOLE_REACH):
            for name in functions:
                values.value(name, values.start(name) + offset)


def _closed_forms(
    bench: Workbench, links: list[Link], undefined: dict[str, Failure], seconds: float
) -> tuple[list[int], tuple[str, ...]]:
    """The positions of their lemmas, and a note for each function that has none. Callees come first."""
    solutions = {} if bench.plain is None else bench.plain.solutions
    solved = {link.function for link in links if all(solutions[part].exact for _, part in link.parts)}
    defined = [s.function for lemma in bench.lemmas[bench.given :] if isinstance(s := lemma.statement, Definition)]
    found, notes = (
        [],
        list(dict.fromkeys(f"{remarks.failure_text(bench, failure)}." for failure in undefined.values())),
    )
    for name in [name for name in defined if name not in solved][:MOST_SOLVED]:
        positions = _stated_form(bench, name) or closed_forms.solve(bench, name, seconds)
        found += positions
        notes += [f"No closed form for {name} was found and proved."] * (not positions)
    return found, tuple(notes)


def _stated_form(bench: Workbench, function: str) -> list[int]:
    """A claim that is proved may be one."""
    for position in definitions.helpers(bench):
        statement = bench.lemmas[position].statement
        if isinstance(statement, Comparison) and statement.solves == function and statement.guard.period == 1:
            return [position]
    return []


def _number(value: Rational | None) -> int | str | None:
    return None if value is None else rational_json(value)


def _outcome_json(outcome: Outcome) -> dict[str, Any]:
    example = outcome.counterexample
    return {
        "verdict": outcome.verdict,
        "from": outcome.first,
        "counterexample": example
        and example._asdict() | {"left": _number(example.left), "right": _number(example.right)},
        "constants": [[name, rational_json(value)] for name, value in outcome.constants],
        "factor": _number(outcome.factor),
    }
