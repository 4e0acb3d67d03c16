"""The sections of the report on a game."""

from fractions import Fraction
from math import lcm

from checker.verdict import require
from generator.equations.notation import label
from generator.rules.patterns import tuple_text
from grammar import polynomial
from grammar.formula import Formula
from pegproof.games import explanation, page_states, values, wording
from pegproof.games.certificate import GameCertificate
from pegproof.games.explanation import GameEquation
from pegproof.games.recurrence import equation_rules
from pegproof.render.html import graph, plots, typeset
from pegproof.render.html.listing import Listing
from pegproof.render.html.markup import Html, join, state_link, table, tag
from pegproof.render.html.page import Content, Section, equation_item, explorer, theorem_block
from pegproof.render.html.typeset import inline, math
from pegproof.render.text import decimal, plural

FIRST_ROWS = 12
# The period moves the expected value by about 1/n and the trend by about 1/n^2, so it shows only as n grows.
PERIOD_SHOWS_FROM = 20

_MARKERS = {"additional": plots.Marker.ADDITIONAL, "live": plots.Marker.LIVE}


def content(certificate: GameCertificate, checked: bool) -> Content:
    least, free = certificate.least_colors, not certificate.game.consistent
    for rules, formula in certificate.theorem.items():
        require(formula.start == least, f"theorem.{rules} must start at n = {least}")
    sections = [Section("theorem", "Theorem", [_theorem(certificate, checked)])]
    if free:
        sections.append(Section("rules", "Three sets of rules", _rules(certificate)))
    sections.append(Section("plots", "Plots", [tag("div", *_plots(certificate), class_="plots")]))
    sections.append(Section("values", "Small values", _values(certificate)))
    if free:
        sections.append(Section("additional", "The additional color", _additional(certificate)))
    # A short certificate has tens of thousands of states, and proves no optimum for them.
    listing, about_states = (None, []) if certificate.short else _states(certificate)
    summary = (
        f"A certificate that lists {plural(certificate.patterns, 'pattern')} and "
        f"{plural(certificate.states - certificate.patterns, 'star-free set')}, with "
        f"{plural(len(certificate.document['formulas']), 'distinct formula')}."
    )
    return Content(wording.heading(certificate), summary, [*sections, *about_states], listing)


def _states(certificate: GameCertificate) -> tuple[Listing, list[Section]]:
    small = certificate.game.pegs <= 2 and certificate.states <= graph.MOST_NODES
    equations = [explanation.equations(certificate, state) for state in range(certificate.states * small)]
    listing = page_states.listing(certificate, equations)
    finder = explorer(listing, _hint(certificate, listing))
    sections = [Section("states", "States", [*_about_states(certificate, small), finder])]
    if small:
        nodes = [(state.name, state.pattern) for state in listing.states]
        sections.append(Section("graph", "Dependency graph", [graph.figure(nodes, page_states.calls(equations))]))
        sections.append(Section("equations", "Equations", _equations(certificate, equations)))
    return listing, sections


def _hint(certificate: GameCertificate, listing: Listing) -> str:
    """Each of its examples finds something on this page."""
    return (
        f"A number, clauses such as {listing.example_clause()}, a label such as {label(certificate.game, 0, 1)}, "
        f"or a part of a formula{'' if certificate.worst else ' such as n^2'}."
    )


def _theorem(certificate: GameCertificate, checked: bool) -> Html:
    stated = typeset.statement(wording.theorem(certificate), wording.NAMES)
    if wording.real_formula(certificate).table:
        stated.append(tag("p", inline("For smaller n see the "), tag("a", "table of values", href="#values"), "."))
    proved = "Proved." if certificate.reader.long is None else "Only the upper bound was checked."
    return theorem_block(stated, checked, proved)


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
    game, worst, real = certificate.game, certificate.worst, wording.real_formula(certificate)
    letter, degree = ("W", 1) if worst else ("E", game.pegs + 1)

    def questions(formula: Formula, n: int) -> Fraction:
        return Fraction(formula(n), 1 if worst else game.secrets(n))

    own = f"{certificate.rules[0]} rules"
    ns = range(real.start, max(real.threshold + 4 * real.period, 24) + 1)
    whole = [plots.Series(own, [(n, questions(real, n)) for n in ns])]
    for rules in certificate.rules[1:]:
        other, marker = certificate.theorem[rules], _MARKERS[rules]
        if apart := [(n, questions(other, n)) for n in ns if other(n) != real(n)]:
            whole.append(plots.Series(f"{rules} rules, where they differ", apart, marker, line=False))
    title = "Questions in the worst case" if worst else "Expected number of questions"

    slope = (*real.polynomials[0], *(0,) * (degree + 1))[degree]
    term = polynomial.text(polynomial.make([0, slope]))
    first = real.start if worst else max(real.threshold, PERIOD_SHOWS_FROM)
    near = ns if worst else range(first, first + max(6 * real.period, 16) + 1)
    rest = [plots.Series(own, [(n, questions(real, n) - slope * n) for n in near])]
    repeats = f"has period {real.period}" if real.period > 1 else "is the same for every residue"
    caption = f"{letter}(n) - {term} under the {own}. From n = {real.threshold} on, the formula {repeats}."
    caption += plots.about_period(real.period)
    return [
        plots.figure(join([title]), inline(f"{letter}(n) against the number n of colors.", (letter, "n")), whole),
        plots.figure(
            join(["With the linear term taken off"]), inline(caption, (letter, "n")), rest, period=real.period
        ),
    ]


def _values(certificate: GameCertificate) -> list[Html]:
    game, theorem, real = certificate.game, certificate.theorem, wording.real_formula(certificate)
    end = max(f.threshold for f in theorem.values()) + lcm(*(f.period for f in theorem.values()))
    rows, numbers = [], range(real.start, max(end, real.start + FIRST_ROWS))
    columns = values.columns(certificate, numbers)
    for n in numbers:
        found = [certificate.value(n, rules=column.rules[0]) for column in columns]
        cells = [f"{value:,}" if value == real(n) else tag("mark", f"{value:,}") for value in found]
        mean = [] if certificate.worst else [decimal(Fraction(real(n), game.secrets(n)))]
        rows.append([str(n), f"{game.secrets(n):,}", *cells, *mean])
    names: list[str] = [", ".join(column.rules) for column in columns]
    if len(columns) == 1:
        names = [math(f"{wording.letter(certificate.worst)}(n)", wording.NAMES)]
    heads = [math("n"), "secrets", *names, *([] if certificate.worst else [math("E(n)", "En")])]
    parts = [
        tag("p", typeset.sentence(values.about(certificate, columns), wording.NAMES)),
        table("Small values", heads, rows[:FIRST_ROWS]),
    ]
    if len(columns) > 1:
        parts.append(tag("p", "A marked value differs from the real game's.", class_="aside"))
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
    if small:
        others = ["The children of all other questions follow them."]
    else:
        others = ["The children of other questions are not linked: ", tag("code", "pegproof show"), " gives those."]
    links = (
        "Each best question, which is one that the certificate's strategy asks, links to its child for each "
        "answer (B counts black pegs, and W white ones). A star-free child that ends at once is not a state, and "
        "has no link. "
    )
    return [tag("p", inline(states)), tag("p", links, *others)]


def _equations(certificate: GameCertificate, equations: list[list[GameEquation]]) -> list[Html]:
    lead = (
        f"One equation for each class of questions, under the {equation_rules(certificate)} rules. The findings "
        "are worked out from the formulas that the certificate states."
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
