"""The sections of the report on a user's system of recurrences."""

from grammar.printer import expression_text
from grammar.system import Call, Comparison, Expression
from pegproof.errors import LimitError, public_errors
from pegproof.render.html import graph, typeset
from pegproof.render.html.listing import Block, Listing, Step
from pegproof.render.html.markup import Html, join, state_link, table, tag
from pegproof.render.html.page import Content, Section, claim_item, equation_item, explorer, theorem_block
from pegproof.render.html.typeset import inline, math
from pegproof.render.statement import Display
from pegproof.render.text import MAX_LISTED, enumeration, plural
from pegproof.systems import page_plots, summaries, wording
from pegproof.systems.certificate import Finding, Solution, SystemCertificate

MOST_EQUATIONS = 400
MOST_STATED, MOST_PLOTTED, MOST_TABULATED, ROWS = 12, 3, 6, 12
# A formula with more cases than this is folded, so that it does not push all else off the screen.
MOST_CASES = 6
LONGEST_TITLE, MOST_NAMED = 60, 3


def content(certificate: SystemCertificate, checked: bool) -> Content:
    return _Writer(certificate, checked).content()


def functions_title(functions: tuple[str, ...], n: str) -> str:
    names = [f"{name}({n})" for name in functions]
    if len(names) > MOST_NAMED + 1:
        names[MOST_NAMED:] = [f"{len(names) - MOST_NAMED:,} other functions"]
    return f"Recurrences for {enumeration(names)}"


def _calls(*expressions: Expression) -> list[Call]:
    return [call for expression in expressions for branch in expression for call in branch.calls]


def _only_first(most: int, solutions: list[Solution]) -> list[Html]:
    note = f"These are the first {most} of {len(solutions):,} functions."
    return [tag("p", note, class_="aside")] if len(solutions) > most else []


class _Writer:
    def __init__(self, certificate: SystemCertificate, checked: bool) -> None:
        self.checked = checked
        self.certificate, self.system, self.n = certificate, certificate.system, certificate.system.variable
        self.index = {name: index for index, name in enumerate(certificate.functions)}
        self.solutions = list(map(certificate.solution, certificate.functions))
        self.notes = dict(self.system.patterns)
        self.small = len(self.index) <= graph.MOST_NODES and len(self.system.equations) <= MOST_EQUATIONS
        self.findings: list[list[Finding]] = [[] for _ in self.solutions]
        self.edges: list[dict[int, bool]] = [{} for _ in self.solutions]
        for position, equation in enumerate(self.system.equations):
            finding, caller = certificate.finding(position, self.small), self.index[equation.function]
            self.findings[caller].append(finding)
            for call in _calls(equation.right) if finding.kind != "distinguishes nothing" else ():
                edges, callee = self.edges[caller], self.index[call.function]
                edges[callee] = edges.get(callee, False) or bool(finding.optimal)

    def content(self) -> Content:
        listing, count = self._listing(), len(self.solutions)
        sections = [Section("claims", "Claims", self._claims())] if self.system.claims else []
        if bounded := [solution for solution in self.solutions if not solution.exact]:
            sections.append(Section("bounds", "Bounds", self._stated(bounded)))
        if solved := [solution for solution in self.solutions if solution.exact]:
            sections.append(Section("theorem", "Solutions", self._stated(solved)))
        drawn = (f for i in range(min(count, MOST_PLOTTED)) for f in page_plots.figures(self.certificate, i))
        if figures := list(drawn):
            parts = [*_only_first(MOST_PLOTTED, self.solutions), tag("div", *figures, class_="plots")]
            sections.append(Section("plots", "Plots", parts))
        sections.append(Section("values", "Small values", self._values()))
        if any(equation.additional for equation in self.system.equations):
            lines = summaries.helps_lines(self.certificate, self.certificate.functions)
            helps = [tag("p", inline(line, self._names_in(line))) for line in lines]
            sections.append(Section("additional", "The additional color", helps))
        about = (
            f"Each function comes with its optimal equations (at most {MAX_LISTED}), and links to every function "
            "that any of its equations calls."
        )
        if not self.small:
            about += (
                f" The dependency graph and the list of all equations are for at most {graph.MOST_NODES} functions "
                f"and {MOST_EQUATIONS} equations."
            )
        hint = "A name, a part of a pattern, or a part of a formula."
        sections.append(Section("states", "Functions", [tag("p", about), explorer(listing, hint)]))
        if self.small:
            nodes = [(name, self.notes.get(name, "")) for name in self.index]
            edges = {(i, j): optimal for i, row in enumerate(self.edges) for j, optimal in row.items()}
            sections.append(Section("graph", "Dependency graph", [graph.figure(nodes, edges)]))
            sections.append(Section("equations", "Equations", self._equations()))
        sizes = f"{plural(count, 'function')} and {plural(len(self.system.equations), 'equation')}"
        summary = f"The certificate is about its own system of {sizes}, and not about any game."
        return Content(self._title(), summary, sections, listing)

    def _title(self) -> str:
        """A short recurrence is its own title. Any other system goes by its functions."""
        if len(self.system.equations) == 1:
            (only,) = self.system.equations
            recurrence = f"{only.function}({self.n}) = {expression_text(only.right, self.n)}"
            if len(recurrence) <= LONGEST_TITLE:
                return f"The recurrence {recurrence}"
        return functions_title(self.certificate.functions, self.n)

    def _names_in(self, text: str) -> list[str]:
        return [self.n, *(name for name in self.index if name in text)]

    def _cases(self, formula: Display) -> list[tuple[str, Html, Html]]:
        """The relation, the right side and the condition for each residue."""
        n, relation = self.n, str(inline(formula.relation))
        root = "s" if n == "r" else "r"
        return [
            (relation, typeset.display(text, (n, root)), inline(f"if {when}", [n])) for text, when in formula.cases
        ]

    def _stated(self, solutions: list[Solution]) -> list[Html]:
        parts = [part for solution in solutions[:MOST_STATED] for part in self._solution(solution)]
        return [theorem_block(parts, self.checked), *_only_first(MOST_STATED, solutions)]

    def _solution(self, solution: Solution) -> list[Html]:
        name, n, parts = solution.function, self.n, []
        call = state_link(self.index[name], inline(f"{name}({n})", (name, n)))
        for formula in wording.formulas(solution, name, n):
            cases = [
                typeset.case(join([call, f" {sign}"]), right, when) for sign, right, when in self._cases(formula)
            ]
            if len(cases) > MOST_CASES:
                more = inline(f"The other {len(cases) - 1:,} residues of {n} mod {len(cases)}", [n])
                cases = [cases[0], tag("details", tag("summary", more), *cases[1:])]
            parts += cases
        shortfall = wording.shortfall(solution, name, n)
        remarks = [] if shortfall is None else [typeset.sentence(shortfall, (n, name))]
        if solution.table:
            size = plural(len(solution.table), "value")
            remarks.append(inline(f"The table of {name} has {size}, from {n} = {solution.start}.", (name, n)))
        return [*parts, tag("p", join(remarks, " "), class_="aside")] if remarks else parts

    def _claims(self) -> list[Html]:
        items = []
        for number, outcome in enumerate(self.certificate.claims, 1):
            text = ". ".join(filter(None, (outcome.statement, outcome.refutation)))
            style = math if isinstance(outcome.claim, Comparison) and not outcome.counterexample else inline
            stated = style(text, self._names_in(text))
            items.append(claim_item(number, outcome.verdict, outcome.verdict_words(self.checked), stated))
        return [tag("ul", *items, class_="equations")]

    def _values(self) -> list[Html]:
        shown = self.solutions[:MOST_TABULATED]
        first = min(solution.start for solution in shown)
        rows = [[str(n), *(self._value(solution, n) for solution in shown)] for n in range(first, first + ROWS)]
        heads = [math(self.n, [self.n]), *(math(f"{s.function}({self.n})", (s.function, self.n)) for s in shown)]
        gaps = any("—" in row for row in rows)
        note = tag("p", "A dash: the certificate states no exact value, or one too long to write.", class_="aside")
        return [*_only_first(MOST_TABULATED, self.solutions), table("Small values", heads, rows), *[note] * gaps]

    def _value(self, solution: Solution, n: int) -> str:
        # Beyond the table of a function with bounds only, a value would be our own and not the certificate's.
        if n < solution.start or (n >= solution.threshold and not solution.exact):
            return "—"
        try:
            with public_errors():
                return inline(str(self.certificate.value(n, solution.function)))
        except LimitError:
            return "—"

    def _equation(self, finding: Finding) -> Html:
        e, n = finding.equation, self.n
        names = (n, e.function, *(call.function for call in _calls(e.right)))
        guard = [] if e.guard is None else [inline(f"for {n} >= {e.guard}", [n])]
        ask = [] if e.ask is None else [f"ask ({','.join(e.ask)})"]
        sides = math(f"{e.function}({n}) = {expression_text(e.right, n)}", names)
        return join([sides, " ", tag("span", join([*guard, *ask], ", "), class_="when")])

    def _finding(self, finding: Finding) -> str:
        # The text about a twin holds a label, in which nothing is to be typeset.
        return finding.text if finding.kind == "same" else inline(finding.text, [self.n])

    def _listing(self) -> Listing:
        listing = Listing("function", "Optimal equations", self.n)
        for index, solution in enumerate(self.solutions):
            name, steps, linked = solution.function, [], set[int]()
            for finding in [f for f in self.findings[index] if f.kind == "optimal"][:MAX_LISTED]:
                calls = dict.fromkeys((self.index[c.function], c.shift) for c in _calls(finding.equation.right))
                what = join([tag("span", f"{self.certificate.title(finding.index)}:", class_="when"), " "])
                what = join([what, self._equation(finding)])
                links: list[tuple[int, int, int | None]] = [(listing.fragment(""), *call) for call in calls]
                steps.append(Step(listing.fragment(what), listing.fragment(self._finding(finding)), links))
                linked.update(callee for callee, _ in calls)
            about = [] if solution.exact else [join(["The certificate has no exact formula for it."])]
            if solution.helped:
                about.append(inline(f"The additional color helps for {solution.helped.text(self.n)}.", [self.n]))
            if self.small:
                about.append(tag("a", "Its equations and their findings", href=f"#equations-{index}"))
            cases = [case for side in wording.formulas(solution, name, self.n) for case in self._cases(side)]
            formula = listing.formula(cases, solution.start, solution.table)
            blocks = [Block(listing.fragment("Formula"), formula, steps)]
            listing.add(name, self.notes.get(name, ""), about, blocks, sorted(self.edges[index].keys() - linked))
        return listing

    def _equations(self) -> list[Html]:
        parts = []
        for name, index in self.index.items():
            parts.append(tag("h3", state_link(index, typeset.name(name)), id=f"equations-{index}"))
            bases = [f"{name}({b.n}) = {b.value}" for b in self.system.base_values if b.function == name]
            if bases:
                parts.append(tag("p", "Base values: ", math(", ".join(bases), [name])))
            items = [
                equation_item(
                    f"equation-{finding.index + 1}",
                    self.certificate.title(finding.index),
                    finding.kind,
                    self._equation(finding),
                    tag("p", self._finding(finding), class_="reason"),
                )
                for finding in self.findings[index]
            ]
            parts.append(tag("ul", *items, class_="equations"))
        return parts
