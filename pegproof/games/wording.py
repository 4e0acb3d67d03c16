"""Words a game's theorem, its three sets of rules and its findings, once for every format."""

from fractions import Fraction
from math import lcm

from generator.equations.notation import n_minus
from generator.rules.game import Game
from grammar import polynomial
from grammar.formula import Formula
from grammar.number_set import NumberSet
from grammar.polynomial import Polynomial
from pegproof.games import asymptote
from pegproof.games.certificate import GameCertificate
from pegproof.render import text
from pegproof.render.statement import Display, Math, Sentence, Statement
from pegproof.render.text import cases, decimal, plural, residue_text, wrapped

# The variable, and the functions of a theorem.
NAMES = ("n", "L", "E", "W")

ABOUT_CONSISTENT = Sentence("Play is consistent if each question could still be the secret.")
ABOUT_RULES = Sentence(
    "A color is dead once the secret cannot contain it. Three sets of rules say which colors a question may use:"
)
RULES = {
    "standard": Sentence("any of the n colors, dead or not. This is the real game."),
    "additional": Sentence(
        "those, and a dead color even before one exists. It is written ", Math("a"), ", and may repeat."
    ),
    "live": Sentence("only the colors of the current pattern, which lists the secrets that are left."),
}


def measure(worst: bool) -> str:
    """What an objective minimizes."""
    return "number of questions in the worst case" if worst else "path length"


def letter(worst: bool) -> str:
    return "W" if worst else "L"


def real_formula(certificate: GameCertificate) -> Formula:
    """That of the game as it is played: under the standard rules, or the consistent ones."""
    return certificate.theorem[certificate.rules[0]]


def heading(certificate: GameCertificate) -> str:
    title = certificate.game.title
    case = "worst" if certificate.worst else "expected"
    size = f"{plural(certificate.game.pegs, 'peg')} and n colors"
    return (
        f"{title[0].upper()}{title[1:]} with {size}, {'consistent play, ' * certificate.game.consistent}{case} case"
    )


def secrets_text(game: Game) -> str:
    if game.repeats:
        return f"n^{game.pegs}" if game.pegs > 1 else "n"
    return "n" + "".join(f"({n_minus(peg)})" for peg in range(1, game.pegs))


def size_text(secrets: Polynomial, colors: int) -> str:
    """A pattern's number of secrets in n, from the same in m and its number of explicit colors."""
    return polynomial.text(polynomial.substitute(secrets, 1, -colors))


def rules_title(names: list[str], only_group: bool) -> str:
    """The title of some sets of rules under which a state is played alike."""
    if names == ["consistent"]:
        return "In consistent play"
    return "Under all rules" if only_group else f"Rules: {'; '.join(names)}"


def expected_cases(game: Game, formula: Formula) -> list[tuple[str, str]]:
    """Like `cases`, divided by the number of secrets."""
    result = []
    for residue, p in enumerate(formula.polynomials):
        below = polynomial.denominator(p)
        above = polynomial.text(polynomial.scale(p, below))
        quotient = f"({above})/({below if below > 1 else ''}{secrets_text(game)})"
        result.append((quotient, residue_text(residue, formula.period) if formula.period > 1 else ""))
    return result


def theorem(certificate: GameCertificate) -> Statement:
    """The optimum of the real game, from the threshold on."""
    game, worst, formula = certificate.game, certificate.worst, real_formula(certificate)
    meaning = "" if worst else " (total of questions over all secrets)"
    played = "consistent play" if game.consistent else "the real game"
    optimum: Statement = [
        *[ABOUT_CONSISTENT] * game.consistent,
        Sentence(f"In {played} with n >= {formula.threshold} colors, the least {measure(worst)}{meaning} is"),
        Display(f"{letter(worst)}(n)", cases(formula)),
    ]
    if worst:
        return [*optimum, *_about_long(certificate)]
    return [
        *optimum,
        Sentence(
            "Divided by the ", Math(secrets_text(game)), " secrets, it gives the expected number of questions:"
        ),
        Display("E(n)", expected_cases(game, formula)),
        *asymptote.sentences(game, formula),
        *_about_long(certificate),
    ]


def _about_long(certificate: GameCertificate) -> list[Sentence]:
    if certificate.reader.long is None:
        return []
    return [
        Sentence("This short certificate holds a strategy of that cost, which proves the upper bound only."),
        Sentence(f"The lower bound is in the long certificate with the SHA-256 {certificate.reader.long}."),
    ]


def other_rules(certificate: GameCertificate) -> Statement:
    """The optimum under each set of rules whose formula is not that of the real game."""
    blocks: list[Sentence | Display] = []
    for rules, formula in certificate.theorem.items():
        if formula.polynomials != real_formula(certificate).polynomials:
            blocks.append(Sentence(f"Under the {rules} rules the formula differs. For n >= {formula.threshold}:"))
            blocks.append(Display(f"{letter(certificate.worst)}(n)", cases(formula)))
    return blocks


def theorem_lines(certificate: GameCertificate) -> list[str]:
    """The theorem as text, with the values below its threshold, for which the other formats have a table."""
    game, formula, values = certificate.game, real_formula(certificate), []
    for n in range(formula.start, formula.threshold):
        mean = "" if certificate.worst else f" (E = {decimal(Fraction(formula(n), game.secrets(n) or 1))})"
        values.append(f"{letter(certificate.worst)}({n}) = {formula(n)}{mean}")
    smaller = ["For smaller n:", *wrapped(values)] if values else []
    return [heading(certificate), "", *text.statement(theorem(certificate)), *smaller]


def _gap_text(numbers: NumberSet, other: Formula, real: Formula) -> str:
    parts = [f"n = {n} ({other(n)} against {real(n)})" for n in numbers.below]
    if numbers.residues:
        period, first = lcm(numbers.period, other.period, real.period), numbers.threshold
        end = max(first, other.threshold, real.threshold) + period
        endless = [n for n in range(first, end) if n in numbers]
        sizes = {polynomial.make([other(n) - real(n)]) for n in endless}
        sizes |= {polynomial.subtract(other.polynomial_at(n), real.polynomial_at(n)) for n in endless}
        size = f"always by {polynomial.text(sizes.pop()).lstrip('-')}; " if len(sizes) == 1 else ""
        where = NumberSet((), first, numbers.period, numbers.residues).text()
        parts.append(f"every {where} ({size}{other(endless[0])} against {real(endless[0])} at n = {endless[0]})")
    return ", and at ".join(parts)


def finding_sentences(certificate: GameCertificate) -> list[str]:
    """Where the three sets of rules differ, and in how many states the additional color helps."""
    if certificate.game.consistent:
        return []
    theorem, lines = certificate.theorem, []
    for gap, rules, subject, verb in (
        ("additional_below_standard", "additional", "An additional color", "lowers"),
        ("standard_below_live", "live", "Asking only live colors", "raises"),
    ):
        if numbers := certificate.gaps[gap]:
            where = _gap_text(numbers, theorem[rules], theorem["standard"])
            lines.append(f"{subject} {verb} the optimum at {where}.")
        else:
            lines.append(f"{subject} never {verb} the optimum.")
    if not certificate.helps:
        return [*lines, "In no state does a question with the additional color beat all others."]
    states = plural(len(certificate.helps), "listed state")
    return [*lines, f"A question with the additional color beats all others in {states}:"]


def result_lines(certificate: GameCertificate) -> list[str]:
    """The theorem, and then the findings if there are any."""
    findings = finding_lines(certificate)
    return [*theorem_lines(certificate), *[""] * bool(findings), *findings]


def finding_lines(certificate: GameCertificate) -> list[str]:
    """The same, followed by every such state with its n."""
    lines = finding_sentences(certificate)
    for state, numbers in certificate.helps.items():
        lines.append(f"  state {state} for {numbers.text()}: {certificate.pattern(state).indexed_text()}")
    return lines
