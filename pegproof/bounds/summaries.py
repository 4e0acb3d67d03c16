"""What `show` says about a certificate of bounds, as lines of text and as JSON."""

from dataclasses import asdict
from typing import Any

from pegproof.bounds import wording
from pegproof.bounds.certificate import BoundCertificate
from pegproof.errors import InputError
from pegproof.render.text import MAX_LISTED, Summary
from pegproof.tables.wording import code_text, first_questions


def summary(certificate: BoundCertificate, state: str | None, equation: str | None, everything: bool) -> Summary:
    if equation is not None:
        raise InputError("a certificate of bounds has no equations: --state shows a state of its opening")
    if state is None:
        return _overview(certificate)
    return _state(certificate, certificate.state_named(state), everything)


def bound_data(certificate: BoundCertificate) -> dict[str, Any]:
    """The theorem. `lower` and `upper` are as in the file, with the formula in words."""
    document, pegs = certificate.document, certificate.game.pegs
    bounds = {
        name: {**document[name], "closed_form": wording.formula_text(document[name]["deficit"], pegs)}
        for name in ("lower", "upper")
    }
    return {
        "game": certificate.game.name,
        "pegs": pegs,
        "objective": "worst",
        "start": certificate.start,
        "threshold": certificate.threshold,
        **bounds,
        "exact_residues": certificate.exact_residues,
    }


def _overview(certificate: BoundCertificate) -> Summary:
    start = certificate.state(0)
    asked = ((code_text(ask, "a"), numbers.text()) for ask, numbers in wording.questions_of(start).items())
    lines = [
        *wording.theorem_lines(certificate),
        "",
        *first_questions(asked),
        "",
        wording.size_sentence(certificate),
    ]
    lines += [f"  {wording.refuted_text(game)}" for game in certificate.refuted]
    lines += wording.missing_lines(certificate)
    sizes = {"states": certificate.states, "nodes": certificate.nodes}
    refutations = [asdict(game) for game in certificate.refuted]
    return lines, {"kind": certificate.kind, **bound_data(certificate), **sizes, "refutations": refutations}


def _state(certificate: BoundCertificate, index: int, everything: bool) -> Summary:
    state = certificate.state(index)
    formula, first = wording.state_bound(certificate, index, state)
    lines = wording.state_lines(certificate, index, None if everything else MAX_LISTED)
    if not everything and len(state.clauses) > MAX_LISTED:
        lines.append("--all lists every clause.")
    data = {
        "state": index,
        "pattern": wording.pattern_text(state, None),
        "upper": {"closed_form": formula, "threshold": first},
        "questions": [
            {"n": n, "question": code_text(ask, "a")} for n, ask in enumerate(state.questions, state.start)
        ],
        "tail": {
            "threshold": state.end,
            "question": code_text(state.fresh_question, "a"),
            "children": [
                {"answer": answer, "state": child, "shift": shift}
                for answer, child, shift in wording.child_calls(certificate, state)
            ],
        },
    }
    return lines, data
