"""Fills the list of a game's states: each one's pattern, formulas, best questions and children."""

from functools import cache

from generator.equations.notation import label
from generator.rules.patterns import Pattern, Question, tuple_text
from grammar.formula import Formula
from grammar.number_set import NumberSet
from grammar.polynomial import Polynomial
from pegproof.games import summaries, wording
from pegproof.games.certificate import GameCertificate
from pegproof.games.children import children
from pegproof.games.explanation import GameEquation
from pegproof.render.html.listing import Block, Listing, Step
from pegproof.render.html.markup import Html, join, tag
from pegproof.render.html.typeset import display, inline, math
from pegproof.render.text import cases

# The names of some rules, the index of the formula under them, and each best question with its n.
Way = tuple[str, int, tuple[tuple[Question, NumberSet], ...]]


def calls(equations: list[list[GameEquation]]) -> dict[tuple[int, int], bool]:
    """For each state and child, whether an equation that calls the child is optimal somewhere."""
    edges: dict[tuple[int, int], bool] = {}
    for e in (e for found in equations for e in found if e.kind != "distinguishes nothing"):
        for child, _ in e.calls:
            edges[e.state, child] = edges.get((e.state, child), False) or bool(e.optimal)
    return edges


def listing(certificate: GameCertificate, equations: list[list[GameEquation]]) -> Listing:
    """`equations` has those of every state if the page lists them, and is empty if not."""
    result = Listing("state", "Best questions", label_prefix=label(certificate.game, 0, 0).removesuffix("0.0"))
    patterns = list(map(certificate.pattern, range(certificate.states)))
    ways = _ways(certificate, patterns, result)
    asked = ((state, question) for state, found in enumerate(ways) for _, _, best in found for question, _ in best)
    split, edges, starred = children(certificate, asked), calls(equations), certificate.starred
    fragment, size = cache(result.fragment), cache(_size)
    question_fragment = cache(lambda question: result.fragment(tag("code", tuple_text(question))))
    when_fragment = cache(lambda numbers: result.fragment(inline(f"for {numbers.text()}")))

    for state, pattern in enumerate(patterns):
        blocks, linked = [], set[int]()
        for title, formula, best in ways[state]:
            steps = []
            for question, numbers in best:
                found = split[state, question]
                links = [(fragment(c.answer), c.state, c.shift if starred[c.state] else None) for c in found]
                steps.append(Step(question_fragment(question), when_fragment(numbers), links))
                linked.update(child.state for child in found)
            blocks.append(Block(fragment(title), formula, steps))
        about = [size(pattern.secrets(certificate.game), pattern.colors, pattern.has_star)]
        if state in certificate.helps:
            about.append(inline(f"The additional color helps for {certificate.helps[state].text()}."))
        if equations:
            about.append(tag("a", "Its equations and their findings", href=f"#equations-{state}"))
        others = sorted(child for parent, child in edges if parent == state and child not in linked)
        result.add(f"A{state}", pattern.text(), about, blocks, others)
    return result


def _size(secrets: Polynomial, colors: int, has_star: bool) -> Html:
    count = math(wording.size_text(secrets, colors))
    stars = inline(f"A star stands for {f'n - {colors}' if colors else 'n'} colors." if has_star else "")
    return join(["Secrets: ", count, ". ", stars])


def _ways(certificate: GameCertificate, patterns: list[Pattern], result: Listing) -> list[list[Way]]:
    """For each state, the ways to play it. Rules that agree on the formula and the questions share one."""
    layers, right, condition = summaries.layers(certificate), cache(display), cache(inline)

    @cache
    def formula_index(in_stars: Formula, colors: int) -> int:
        formula = in_stars.delayed(colors)
        rows = [
            ("=", right(text), condition(f"for n >= {formula.threshold}" + (when and f", if {when}")))
            for text, when in cases(formula)
        ]
        return result.formula(rows, formula.start, formula.table)

    def ways_of(state: int, colors: int, uniform: bool) -> list[Way]:
        groups: dict[tuple[int, tuple[tuple[Question, NumberSet], ...]], list[str]] = {}
        for name, rules, dead in layers[:1] if uniform else layers:
            formula = formula_index(certificate.formula_in_stars(state, rules, dead), colors)
            best = tuple(certificate.best_questions(state, rules, dead).items())
            groups.setdefault((formula, best), []).append(name)
        return [(wording.rules_title(names, len(groups) == 1), *group) for group, names in groups.items()]

    known: dict[tuple[int, ...], list[Way]] = {}
    ways = []
    for state, (pattern, row) in enumerate(zip(patterns, certificate.document["states"], strict=True)):
        key = (pattern.colors, pattern.least_stars(certificate.game), *row["formulas"], *row["strategies"])
        if key not in known:
            known[key] = ways_of(state, key[0], len(set(row["formulas"])) == len(set(row["strategies"])) == 1)
        ways.append(known[key])
    return ways
