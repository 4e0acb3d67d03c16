"""The sections of the report on the certificate of a file."""

from checker.induction.interface import Polynomial, wording
from pegproof.render.html import plots
from pegproof.render.html.markup import Html, join, table, tag
from pegproof.render.html.page import Content, Section, claim_item, theorem_block
from pegproof.render.html.typeset import inline, math
from pegproof.systems import answers, file_summaries
from pegproof.systems.file_certificate import FileCertificate
from pegproof.systems.page import LONGEST_TITLE, MOST_PLOTTED, MOST_TABULATED, ROWS, functions_title

POINTS = 64


def content(certificate: FileCertificate, checked: bool) -> Content:
    file = certificate.whole.file
    names = (file.variable, *file.functions)
    given = [tag("p", _rule(line, names)) for line in wording.definition_lines(file)]
    sections = [Section("definitions", "Definitions", given)]
    if certificate.claims:
        items = [
            claim_item(
                number,
                c.verdict,
                c.verdict_words(checked),
                inline(". ".join(filter(None, (c.statement, c.refutation))), names),
            )
            for number, c in enumerate(certificate.claims, 1)
        ]
        sections.append(Section("claims", "Claims", [tag("ul", *items, class_="equations")]))
    if forms := [
        tag("p", inline(line, names)) for name in file.functions for line in certificate.function_statements(name)
    ]:
        sections.append(Section("theorem", "Solutions", [theorem_block(forms, checked)]))
    if figures := [figure for name in file.functions[:MOST_PLOTTED] for figure in _figure(certificate, name)]:
        sections.append(Section("plots", "Plots", [tag("div", *figures, class_="plots")]))
    sections.append(Section("values", "Small values", _values(certificate)))
    lemmas = [tag("li", inline(line, names)) for line in file_summaries.lemma_lines(certificate)]
    sections.append(Section("lemmas", "Lemmas", [tag("p", file_summaries.method(certificate)), tag("ul", *lemmas)]))
    return Content(_title(certificate), wording.SCOPE, sections, None)


def _rule(line: str, names: tuple[str, ...]) -> Html:
    """Nothing in a label is typeset."""
    label, bracket, rest = line.removeprefix("Given: ").rpartition("]")
    return join([label + bracket, inline(rest, names)])


def _title(certificate: FileCertificate) -> str:
    """A short recurrence is its own title. Any other file goes by its functions."""
    file = certificate.whole.file
    texts = [
        f"{r.function}({file.variable}) {r.relation} {wording.text(r.right, file.variable)}"
        for r in file.rules
        if not r.is_base
    ]
    if len(texts) == 1 and len(texts[0]) <= LONGEST_TITLE:
        return f"The recurrence {texts[0]}"
    return functions_title(file.functions, file.variable)


def _figure(certificate: FileCertificate, name: str) -> list[Html]:
    n, values = certificate.variable, certificate.first_values(name, POINTS)
    points = [
        (k, value) for k, value in enumerate(values, certificate.start(name)) if not isinstance(value, Polynomial)
    ]
    if len(points) < max(2, len(values)):
        return []
    title, caption = inline(f"{name}({n})", (name, n)), inline(f"The values against {n}.", (name, n))
    return [plots.figure(title, caption, [plots.Series("", points)], n)]


def _values(certificate: FileCertificate) -> list[Html]:
    n, shown = certificate.variable, certificate.functions[:MOST_TABULATED]
    columns = [dict(enumerate(certificate.first_values(name, ROWS), certificate.start(name))) for name in shown]
    first = min(map(certificate.start, shown))
    rows = [
        [str(k), *(inline(answers.value_text(column[k])) if k in column else "—" for column in columns)]
        for k in range(first, first + ROWS)
    ]
    heads = [math(n, [n]), *(math(f"{name}({n})", (name, n)) for name in shown)]
    source = "These values come from the definitions, with each inequality as an equation."
    note = tag(
        "p", source if certificate.whole.file.loose else "These values come from the definitions.", class_="aside"
    )
    return [table("Small values", heads, rows), note]
