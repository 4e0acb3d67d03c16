"""The sections of the report on a certificate of bounds."""

from pegproof.bounds import wording
from pegproof.bounds.certificate import BoundCertificate
from pegproof.render.html import plots, typeset
from pegproof.render.html.listing import Block, Listing, Step
from pegproof.render.html.markup import Html, join, table, tag
from pegproof.render.html.page import Content, Section, explorer, theorem_block
from pegproof.render.html.typeset import display, inline, math
from pegproof.render.text import plural
from pegproof.tables.wording import code_text

LEAST_LAST_COLORS = 24  # the table and the plot reach at least this far


def content(certificate: BoundCertificate, checked: bool) -> Content:
    last = max(certificate.tables_end + 2 * certificate.game.pegs, LEAST_LAST_COLORS)
    numbers = range(certificate.start, last + 1)
    listing = _listing(certificate)
    hint = f"A number, or clauses such as {listing.example_clause()}."
    sections = [
        Section("theorem", "Theorem", [_theorem(certificate, checked)]),
        Section("plots", "Plot", [tag("div", _plot(certificate, numbers), class_="plots")]),
        Section("values", "Small values", _values(certificate, numbers)),
        Section("lower", "The lower bound", _refutations(certificate)),
        Section("states", "The upper bound", [*_about_states(certificate), explorer(listing, hint)]),
    ]
    return Content(wording.heading(certificate), wording.size_sentence(certificate), sections, listing)


def _theorem(certificate: BoundCertificate, checked: bool) -> Html:
    stated = typeset.statement(wording.theorem(certificate), wording.NAMES)
    if certificate.start < certificate.threshold:
        stated.append(tag("p", inline("For smaller n see the "), tag("a", "table of values", href="#values"), "."))
    return theorem_block(stated, checked)


def _plot(certificate: BoundCertificate, numbers: range) -> Html:
    exact = [(n, certificate.lower(n)) for n in numbers if certificate.value(n) is not None]
    apart = [n for n in numbers if certificate.value(n) is None]
    series = [
        plots.Series("the bounds meet", exact, line=False),
        plots.Series("lower bound", [(n, certificate.lower(n)) for n in apart], plots.Marker.LOWER, line=False),
        plots.Series("upper bound", [(n, certificate.upper(n)) for n in apart], plots.Marker.UPPER, line=False),
    ]
    period = certificate.game.pegs
    caption = inline("W(n) against the number n of colors." + plots.about_period(period), wording.NAMES)
    return plots.figure(join(["Questions in the worst case"]), caption, series, period=period)


def _values(certificate: BoundCertificate, numbers: range) -> list[Html]:
    rows = []
    for n in numbers:
        value = certificate.value(n)
        bounds = [str(certificate.lower(n)), str(certificate.upper(n)), "open" if value is None else str(value)]
        rows.append([str(n), f"{certificate.game.secrets(n):,}", *bounds])
    heads = [math("n"), "secrets", "lower", "upper", math("W(n)", wording.NAMES)]
    note = "Where a row says open, this certificate does not settle the value."
    is_open = any(certificate.value(n) is None for n in numbers)
    return [table("Small values", heads, rows), *[tag("p", note, class_="aside")] * is_open]


def _refutations(certificate: BoundCertificate) -> list[Html]:
    refuted = table("Refutations", wording.REFUTATION_HEADS, wording.refutation_rows(certificate))
    return [tag("p", inline(wording.about_refutations(certificate))), refuted]


def _about_states(certificate: BoundCertificate) -> list[Html]:
    fresh = plural(certificate.game.pegs, "fresh color")
    opening = (
        f"While many colors are unasked, the strategy asks {fresh} at a time. That is its opening, whose states "
        "are listed here. A state is a set of secrets, up to relabelling. Its pattern lists them as clauses, in "
        "which a star stands for any color that the pattern does not name. Its function is its worst case, where "
        "n counts the named colors and those under a star. State 0 is the whole game."
    )
    rest = (
        "The links hold for large n only, where the question is all fresh colors. For a smaller n, or once no star "
        "is left, the strategy goes on in its nodes, which are not listed here. To follow a game of any n, use "
    )
    return [tag("p", inline(opening)), tag("p", inline(rest), tag("a", "the walk", href="#strategy"), ".")]


def _listing(certificate: BoundCertificate) -> Listing:
    listing = Listing("state", "The strategy's questions")
    for index in range(certificate.states):
        state = certificate.state(index)
        formula, first = wording.state_bound(certificate, index, state)
        bound = listing.formula(
            [("\N{LESS-THAN OR EQUAL TO}", display(formula), inline(f"for n >= {first}"))], 0, []
        )
        questions = [(ask, f"for n = {n}, then on to a node") for n, ask in enumerate(state.questions, state.start)]
        questions.append((state.fresh_question, f"for n >= {state.end}, and only then on to:"))
        steps = [
            Step(listing.fragment(tag("code", code_text(ask))), listing.fragment(inline(when)), [])
            for ask, when in questions
        ]
        for answer, child, shift in wording.child_calls(certificate, state):
            steps[-1].links.append((listing.fragment(answer), child, shift))
        about = f"{plural(len(state.clauses), 'clause')}, with {plural(state.explicit, 'named color')}."
        block = Block(listing.fragment("In the real game"), bound, steps)
        listing.add(f"A{index}", wording.pattern_text(state, None), [about], [block], [])
    return listing
