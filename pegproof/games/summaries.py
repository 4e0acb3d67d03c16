"""What `show` says about a game's certificate, as lines of text and as JSON."""

from collections import Counter
from typing import Any

from generator.equations.notation import call_text, label
from generator.rules.patterns import tuple_text
from pegproof.errors import InputError
from pegproof.games import explanation, wording
from pegproof.games.certificate import GameCertificate
from pegproof.games.explanation import GameEquation, Part
from pegproof.games.recurrence import equation_rules
from pegproof.render.text import MAX_LISTED, Summary, formula_data, formula_lines, formula_text, plural
from pegproof.tables.wording import first_questions


def summary(certificate: GameCertificate, state: str | None, equation: str | None, everything: bool) -> Summary:
    index = None if state is None else certificate.state_named(state)
    if equation is None:
        return _overview(certificate) if index is None else _state(certificate, index, everything)
    if index is not None and equation.isdecimal() and len(equation) < 10:
        equation = label(certificate.game, index, int(equation))
    found = explanation.equation(certificate, equation)
    if index not in (None, found.state):
        raise InputError(f"{found.label} is an equation of state {found.state}, not of state {index}")
    return _equation(certificate, found)


def game_data(certificate: GameCertificate) -> dict[str, Any]:
    stated = {name: value for name, value in certificate.document.items() if name in ("rules", "long_sha256")}
    return {
        "game": certificate.game.name,
        "pegs": certificate.game.pegs,
        "objective": certificate.objective,
        **stated,
        "theorem": {rules: formula_data(formula) for rules, formula in certificate.theorem.items()},
        "gaps": {name: numbers.to_json() for name, numbers in certificate.gaps.items()},
        "helps": [{"state": state, "n": numbers.to_json()} for state, numbers in certificate.helps.items()],
    }


def equation_data(equation: GameEquation, with_slack: bool = True) -> dict[str, Any]:
    data = {
        "label": equation.label,
        "state": equation.state,
        "question": tuple_text(equation.question),
        "equation": equation.text,
        "guard": equation.guard,
        "finding": equation.kind,
        "same_as": equation.same_as,
        "optimal": equation.optimal.to_json(),
    }
    return data | {"slack": formula_data(equation.slack), "reason": equation.reason} if with_slack else data


def _overview(certificate: GameCertificate) -> Summary:
    sizes = {
        "patterns": certificate.patterns,
        "star_free_sets": certificate.states - certificate.patterns,
        "formulas": len(certificate.document["formulas"]),
    }
    formulas = plural(sizes["formulas"], "distinct formula")
    if not certificate.short:
        sizes["questions"] = certificate.questions
        formulas += f" and {plural(sizes['questions'], 'question')} to try"
    size = (
        f"It lists {plural(sizes['patterns'], 'pattern')} and "
        f"{plural(sizes['star_free_sets'], 'star-free set')}, with {formulas}."
    )
    asked = ((tuple_text(question), numbers.text()) for question, numbers in certificate.best_questions(0).items())
    lines = [*wording.result_lines(certificate), "", *first_questions(asked), "", size]
    return lines, game_data(certificate) | sizes


def layers(certificate: GameCertificate) -> list[tuple[str, str, int]]:
    """Each way to play a state: its name, its rules, and its dead colors at hand."""
    if certificate.game.consistent:
        return [("consistent", "consistent", 0)]
    most = certificate.game.most_dead
    ways = [(f"standard, {dead or 'no'} dead at hand", "standard", dead) for dead in range(max(most, 1))]
    return [*ways, (f"additional (or standard, {most} or more dead)", "additional", 0), ("live", "live", 0)]


def _state(certificate: GameCertificate, state: int, everything: bool) -> Summary:
    pattern, equations = certificate.pattern(state), explanation.equations(certificate, state)
    secrets = wording.size_text(pattern.secrets(certificate.game), pattern.colors)
    lines = [f"State {state}: {pattern.indexed_text()}", f"Secrets: {secrets}"]
    groups: dict[tuple[str, ...], list[str]] = {}
    for name, rules, dead in layers(certificate):
        block = formula_lines(f"A{state}", certificate.formula(state, rules, dead))
        best = certificate.best_questions(state, rules, dead)
        block += [f"  ask {tuple_text(question)} for {numbers.text()}" for question, numbers in best.items()]
        groups.setdefault(tuple(block), []).append(name)
    for group, names in groups.items():
        title = wording.rules_title(names, len(groups) == 1)
        lines += ["", f"{title}:" if len(groups) == 1 else title, *group]
    if state in certificate.helps:
        lines += ["", f"The additional color helps for {certificate.helps[state].text()}."]
    if equations:
        lines += ["", f"Equations ({equation_rules(certificate)} rules):"]
    shown = (
        equations if everything or len(equations) <= MAX_LISTED else [e for e in equations if e.kind == "optimal"]
    )
    for e in shown:
        slack = f", slack {formula_text(e.slack)}" if e.kind == "never optimal" else ""
        lines += [f"  [{e.label}] {e.text}  ask {tuple_text(e.question)}", f"      {e.finding}{slack}"]
    if len(shown) < len(equations):
        others = Counter(e.kind for e in equations if e.kind != "optimal")
        counts = ", ".join(f"{kind}: {count}" for kind, count in sorted(others.items()))
        lines.append(f"  and {len(equations) - len(shown)} more ({counts}); --all lists them")
    data = {
        "state": state,
        "pattern": pattern.indexed_text(),
        "secrets": secrets,
        "formulas": {rules: formula_data(certificate.formula(state, rules)) for rules in certificate.rules},
        "best": {
            rules: [
                {"question": tuple_text(question), "n": numbers.to_json()}
                for question, numbers in certificate.best_questions(state, rules).items()
            ]
            for rules in certificate.rules
        },
        "equations": [equation_data(e, with_slack=False) for e in equations],
    }
    return lines, data


def part_meaning(part: Part) -> str:
    if part.cost is None:
        return call_text(part.state or 0, part.shift)
    return (
        "won" if part.cost == 0 else f"cost {part.cost}" + ("" if part.state is None else f" (state {part.state})")
    )


def _equation(certificate: GameCertificate, equation: GameEquation) -> Summary:
    parts = explanation.parts(certificate, equation.state, equation.question)
    lines = [f"{equation.label}: in state {equation.state}, {certificate.pattern(equation.state).indexed_text()}"]
    lines.append(f"Question: {tuple_text(equation.question)}")
    lines += [f"  {part.answer} -> {part.text}  =>  {part_meaning(part)}" for part in parts]
    lines += [
        f"Equation: {equation.text}  for n >= {equation.guard}",
        f"Slack against the optimum ({equation_rules(certificate)} rules):",
    ]
    lines += [*formula_lines("slack", equation.slack), equation.reason]
    split = [
        {"answer": p.answer, "pattern": p.text, "state": p.state, "shift": p.shift, "cost": p.cost} for p in parts
    ]
    return lines, {**equation_data(equation), "split": split}
