"""The sections of the report on a game."""

from fractions import Fraction
from math import lcm

from checker.verdict import require
from generator.rules.patterns import tuple_text
from grammar import polynomial
from grammar.formula import Formula
from pegproof.games import explanation, page_states, wording
from pegproof.games.certificate import GameCertificate
from pegproof.games.explanation import GameEquation
from pegproof.render.html import graph, plots, typeset
from pegproof.render.html.markup import Html, join, state_link, table, tag
from pegproof.render.html.page import Content, Section, equation_item, explorer
from pegproof.render.html.typeset import inline, math
from pegproof.render.text import decimal, plural

FIRST_ROWS = 12
# The period moves the expected value by about 1/n and the trend by about 1/n^2, so it shows only as n grows.
PERIOD_SHOWS_FROM = 20

_MARKERS = {"additional": plots.Marker.ADDITIONAL, "live": plots.Marker.LIVE}


def content(certificate: GameCertificate) -> Content:
    least = certificate.least_colors
    for rules, formula in certificate.theorem.items():
        require(formula.start == least, f"theorem.{rules} must start at n = {least}")
    small = certificate.game.pegs <= 2 and certificate.states <= graph.MOST_NODES
    equations = [explanation.equations(certificate, state) for state in range(certificate.states * small)]
    listing = page_states.listing(certificate, equations)
    hint = "A number, clauses such as (0,*), or a part of a formula such as n^2."
    sections = [
        Section("theorem", "Theorem", _theorem(certificate)),
        Section("rules", "Three sets of rules", _rules(certificate)),
        Section("plots", "Plots", [tag("div", *_plots(certificate), class_="plots")]),
        Section("values", "Small values", _values(certificate)),
        Section("additional", "The additional color", _additional(certificate)),
        Section("states", "States", [*_about_states(certificate, small), explorer(listing, hint)]),
    ]
    if small:
        nodes = [(state.name, state.pattern) for state in listing.states]
        sections.append(Section("graph", "Dependency graph", [graph.figure(nodes, page_states.calls(equations))]))
        sections.append(Section("equations", "Equations", _equations(certificate, equations)))
    summary = (
        f"A certificate that lists {plural(certificate.patterns, 'pattern')} and "
        f"{plural(certificate.states - certificate.patterns, 'star-free set')}, with "
        f"{plural(len(certificate.document['formulas']), 'distinct formula')}."
    )
    return Content(wording.heading(certificate), summary, sections, listing)


def _theorem(certificate: GameCertificate) -> list[Html]:
    stated = [
        tag("p", tag("strong", "As stated.")),
        *typeset.statement(wording.theorem(certificate), wording.NAMES),
    ]
    if certificate.theorem["standard"].table:
        stated.append(tag("p", inline("For smaller n see the "), tag("a", "table of values", href="#values"), "."))
    return [tag("div", *stated, class_="theorem")]


def _rules(certificate: GameCertificate) -> list[Html]:
    meanings = [
        join([tag("dt", rules), tag("dd", typeset.sentence(meaning, ("n", "a")))])
        for rules, meaning in wording.RULES.items()
    ]
    return [
        tag("p", typeset.sentence(wording.ABOUT_RULES)),
        tag("dl", *meanings, class_="rules"),
        *typeset.statement(wording.other_rules(certificate), wording.NAMES),
    ]


def _plots(certificate: GameCertificate) -> list[Html]:
    game, worst, real = certificate.game, certificate.worst, certificate.theorem["standard"]
    letter, degree = ("W", 1) if worst else ("E", game.pegs + 1)

    def questions(formula: Formula, n: int) -> Fraction:
        return Fraction(formula(n), 1 if worst else game.secrets(n))

    ns = range(real.start, max(real.threshold + 4 * real.period, 24) + 1)
    whole = [plots.Series("standard rules", [(n, questions(real, n)) for n in ns])]
    for rules, marker in _MARKERS.items():
        other = certificate.theorem[rules]
        if apart := [(n, questions(other, n)) for n in ns if other(n) != real(n)]:
            whole.append(plots.Series(f"{rules} rules, where they differ", apart, marker, line=False))
    title = "Questions in the worst case" if worst else "Expected number of questions"

    slope = (*real.polynomials[0], *(0,) * (degree + 1))[degree]
    term = polynomial.text(polynomial.make([0, slope]))
    first = real.start if worst else max(real.threshold, PERIOD_SHOWS_FROM)
    near = ns if worst else range(first, first + max(6 * real.period, 16) + 1)
    rest = [plots.Series("standard rules", [(n, questions(real, n) - slope * n) for n in near])]
    repeats = f"has period {real.period}" if real.period > 1 else "is the same for every residue"
    caption = f"{letter}(n) - {term} in the real game. From n = {real.threshold} on, the formula {repeats}."
    caption += plots.about_period(real.period)
    return [
        plots.figure(join([title]), inline(f"{letter}(n) against the number n of colors.", (letter, "n")), whole),
        plots.figure(
            join(["With the linear term taken off"]), inline(caption, (letter, "n")), rest, period=real.period
        ),
    ]


def _values(certificate: GameCertificate) -> list[Html]:
    game, theorem, real = certificate.game, certificate.theorem, certificate.theorem["standard"]
    end = max(f.threshold for f in theorem.values()) + lcm(*(f.period for f in theorem.values()))
    rows, numbers = [], range(real.start, max(end, real.start + FIRST_ROWS))
    for n in numbers:
        values = [certificate.value(n, rules=rules) for rules in wording.RULES]
        cells = [f"{value:,}" if value == real(n) else tag("mark", f"{value:,}") for value in values]
        mean = [] if certificate.worst else [decimal(Fraction(real(n), game.secrets(n)))]
        rows.append([str(n), f"{game.secrets(n):,}", *cells, *mean])
    heads = [math("n"), "secrets", *wording.RULES, *([] if certificate.worst else [math("E(n)", "En")])]
    differ = any(formula(n) != real(n) for formula in theorem.values() for n in numbers)
    note = "A marked value differs from the real game's." if differ else "The three agree in every row."
    parts = [
        tag("p", typeset.sentence(wording.about_values(certificate.worst), wording.NAMES)),
        table("Small values", heads, rows[:FIRST_ROWS]),
        tag("p", note, class_="aside"),
    ]
    if later := rows[FIRST_ROWS:]:
        more = tag("summary", inline(f"Further values, up to n = {later[-1][0]}"))
        parts.append(tag("details", more, table("Further values", heads, later)))
    return parts


def _additional(certificate: GameCertificate) -> list[Html]:
    parts = [tag("p", inline(line)) for line in wording.finding_sentences(certificate)]
    rows = [
        [state_link(state, str(state)), inline(numbers.text()), typeset.pattern(certificate.pattern(state).text())]
        for state, numbers in certificate.helps.items()
    ]
    heads = ["state", "for", "pattern"]
    return parts + ([table("Listed states where the additional color helps", heads, rows, "words")] if rows else [])


def _about_states(certificate: GameCertificate, small: bool) -> list[Html]:
    cost = wording.measure(certificate.worst)
    states = (
        "A state is a set of secrets, up to relabelling. Its pattern lists them as clauses, in which a star stands "
        f"for any color that the pattern does not name. Its function gives the least {cost}, where n counts the "
        "named colors and those under a star. State 0 is the whole game."
    )
    others = (
        ["The children of all other questions follow them."]
        if small
        else ["The children of other questions are not linked: ", tag("code", "pegproof show"), " gives those."]
    )
    links = (
        "Each best question, which is one that the certificate's strategy asks, links to its child for each "
        "answer (B counts black pegs, and W white ones). A star-free child that ends at once is not a state, and "
        "has no link. "
    )
    return [tag("p", inline(states)), tag("p", links, *others)]


def _equations(certificate: GameCertificate, equations: list[list[GameEquation]]) -> list[Html]:
    lead = (
        "One equation for each class of questions, under the additional rules. The findings are worked out from "
        "the formulas that the certificate states."
    )
    parts = [tag("p", lead)]
    for state, found in enumerate(equations):
        title = state_link(state, f"State {state}"), " ", typeset.pattern(certificate.pattern(state).text())
        items = []
        for e in found:
            guard = tag("span", inline(f"for n >= {e.guard}, ask {tuple_text(e.question)}"), class_="when")
            reason = tag("p", inline(e.reason), class_="reason")
            items.append(equation_item(e.label, e.label, e.kind, join([math(e.text), " ", guard]), reason))
        parts += [tag("h3", *title, id=f"equations-{state}"), tag("ul", *items, class_="equations")]
    return parts
