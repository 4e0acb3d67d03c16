"""Puts the theorem of a certificate of bounds into words, once for every format."""

from checker.bound.interface import MAX_REFUTED_COLORS
from generator.equations.notation import answer_text, call_text
from grammar.number_set import NumberSet
from pegproof.bounds.certificate import BoundCertificate, Code, LostGame, OpeningState
from pegproof.render import text
from pegproof.render.statement import Display, Math, Sentence, Statement
from pegproof.render.text import enumeration, plural
from pegproof.tables.wording import code_text

NAMES = ("n", "W")
MOST_REFUTED = max(MAX_REFUTED_COLORS.values())
REFUTATION_HEADS = ("colors", "questions too few", "rules", "positions")


def heading(certificate: BoundCertificate) -> str:
    title, pegs = certificate.game.title, plural(certificate.game.pegs, "peg")
    return f"{title[0].upper()}{title[1:]} with {pegs} and n colors, bounds on the worst case"


def formula_text(deficit: int, pegs: int) -> str:
    above = f"n{deficit:+}" if deficit else "n"
    if pegs == 1:
        return above
    return f"ceil(({above})/{pegs})" if deficit else f"ceil(n/{pegs})"


def theorem(certificate: BoundCertificate) -> Statement:
    pegs, exact = certificate.game.pegs, certificate.exact_residues
    lower = formula_text(certificate.lower_deficit, pegs)
    upper = formula_text(certificate.upper_deficit, pegs)
    lead = Sentence(
        f"In the real game with n >= {certificate.threshold} colors, the least number of questions ",
        Math("W(n)"),
        " that always suffices obeys",
    )
    blocks: list[Sentence | Display] = [lead]
    if lower == upper:
        blocks.append(Display("W(n)", [(lower, "")]))
    else:
        blocks += [Display("W(n)", [(lower, "")], ">="), Display("W(n)", [(upper, "")], "<=")]
    if lower != upper and exact:
        blocks.append(Sentence(f"The two meet when n mod {pegs} is {enumeration(list(map(str, exact)), 'or')}."))
    if better := [n for n in certificate.exceptions if n >= certificate.threshold]:
        values = [part for n in better for part in (", ", Math(bounds_text(certificate, n)))]
        blocks.append(Sentence("Better than the formulas: ", *values[1:], "."))
    if unsettled := open_numbers(certificate):
        blocks.append(Sentence(f"This certificate leaves the value open for {unsettled.text()}."))
    return blocks


def open_numbers(certificate: BoundCertificate) -> NumberSet:
    """The n at which the bounds differ."""
    pegs = certificate.game.pegs
    numbers = range(certificate.start, certificate.tables_end + pegs)
    return NumberSet.from_flags(certificate.start, [certificate.value(n) is None for n in numbers], pegs)


def bounds_text(certificate: BoundCertificate, n: int) -> str:
    lower, upper = certificate.lower(n), certificate.upper(n)
    return f"W({n}) = {lower}" if lower == upper else f"{lower} <= W({n}) <= {upper}"


def theorem_lines(certificate: BoundCertificate) -> list[str]:
    lines = [heading(certificate), "", *text.statement(theorem(certificate))]
    if smaller := range(certificate.start, certificate.threshold):
        lines += ["For smaller n:", *text.wrapped([bounds_text(certificate, n) for n in smaller])]
    return lines


def missing_lines(certificate: BoundCertificate) -> list[str]:
    """The one refutation that would make the formulas meet, if they differ by one color and `bound` can seek it."""
    game, deficit = certificate.game, certificate.upper_deficit

    def formula(n: int) -> int:
        return -(-(n + deficit) // game.pegs)

    steps = (n for n in range(certificate.threshold, MOST_REFUTED + 1) if formula(n) > formula(n - 1))
    colors = next((n for n in steps if certificate.upper(n) == formula(n)), None)
    if deficit != certificate.lower_deficit + 1 or colors is None or certificate.value(colors) is not None:
        return []
    first, questions = colors, formula(colors) - 1
    while first > certificate.start and certificate.value(first - 1) == formula(first - 1):
        first -= 1
    return [
        f"It has no refutation of {colors} colors in {questions} questions, under the additional rules.",
        f"One would give W(n) = {formula_text(deficit, game.pegs)} for n >= {first}. A long certificate has room:",
        f"  pegproof bound {game.name} --pegs {game.pegs} --depth {questions} --long DIR",
    ]


def size_sentence(certificate: BoundCertificate) -> str:
    refuted = certificate.refuted
    positions = plural(sum(game.positions for game in refuted), "position")
    return (
        f"The strategy has {plural(certificate.states, 'opening state')} and {plural(certificate.nodes, 'node')}. "
        f"The lower bound has {plural(len(refuted), 'refutation')}, with {positions}."
    )


def refuted_text(game: LostGame) -> str:
    colors, questions = plural(game.colors, "color"), plural(game.questions, "question")
    return f"with {colors}, no strategy always wins in {questions} ({game.rules} rules)"


def uncertified_sentence(game: LostGame) -> str:
    return (
        f"By the search alone, and not proved: {refuted_text(game)}. "
        "That refutation is too long for one file, and the bounds above do not rest on it. "
        "--long DIR would keep it."
    )


def about_refutations(certificate: BoundCertificate) -> str:
    more = plural(certificate.game.pegs, "more color")
    return (
        "A refutation lists sets of secrets, to show that no strategy finds every secret within some number of "
        "questions. The additional rules let a question use dead colors, which the secret cannot contain, before "
        f"any exists. That only helps the questioner, and under them each step of {more} costs at least one more "
        "question. So such a refutation bounds every larger n too. One under the standard rules bounds its own n."
    )


def refutation_rows(certificate: BoundCertificate) -> list[list[str]]:
    return [[str(g.colors), str(g.questions), g.rules, f"{g.positions:,}"] for g in certificate.refuted]


def questions_of(state: OpeningState) -> dict[Code, NumberSet]:
    """Each question of a state, with the n for which it is asked."""
    asked = [*state.questions, state.fresh_question]
    return {ask: NumberSet.from_flags(state.start, [other == ask for other in asked], 1) for ask in asked}


def pattern_text(state: OpeningState, most: int | None) -> str:
    """The first clauses, or all."""
    shown = [code_text(clause, "*") for clause in state.clauses[:most]]
    hidden = len(state.clauses) - len(shown)
    return "|".join([*shown, f"and {hidden:,} more"] if hidden else shown)


def state_bound(certificate: BoundCertificate, index: int, state: OpeningState) -> tuple[str, int]:
    """A formula in n that bounds the questions that a state needs, and the n from which it holds."""
    formula = formula_text(certificate.upper_deficit - state.explicit, certificate.game.pegs)
    return formula, certificate.threshold if index == 0 else state.start


def child_calls(certificate: BoundCertificate, state: OpeningState) -> list[tuple[str, int, int]]:
    """Each answer to the fresh question that leaves a star, its state, and the colors that die with it."""
    named = state.explicit + certificate.game.pegs
    return [
        (answer_text(answer), child, named - certificate.explicit_colors(child))
        for answer, child in sorted(state.children.items(), key=lambda item: (sum(item[0]), item[0]))
    ]


def state_lines(certificate: BoundCertificate, index: int, most_clauses: int | None) -> list[str]:
    state = certificate.state(index)
    formula, first = state_bound(certificate, index, state)
    lines = [f"State {index} of the opening, with {plural(len(state.clauses), 'clause')}:"]
    lines += text.wrapped(pattern_text(state, most_clauses).split("|"))
    lines += [
        "Its worst case, where n counts its explicit colors and those under a star:",
        f"  A{index}(n) <= {formula}  if n >= {first}",
        "The strategy asks:",
    ]
    lines += [f"  {code_text(ask, 'a')} for n = {n}" for n, ask in enumerate(state.questions, state.start)]
    lines += [f"  {code_text(state.fresh_question, 'a')} for n >= {state.end}. The answers that leave a star:"]
    calls = [f"{answer} {call_text(child, shift)}" for answer, child, shift in child_calls(certificate, state)]
    return lines + text.wrapped(calls, "    ")
