"""Proves that each function has a value at every n, with invariants where a divisor or an argument needs them."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from checker.induction.interface import Comparison, Definition, Guard, Term, terms
from prover.induction import plans
from prover.induction.search import Plan
from prover.induction.workbench import WINDOW, Failure, Statement, Workbench
from prover.symbolic.plan import components


def same_n_order(bench: Workbench) -> list[str]:
    """All functions, each after those that it calls at its own n."""
    graph = {}
    for name, rules in bench.values.rules_of.items():
        calls = [t for rule in rules if rule.usable for t in terms.walk(rule.right) if t.kind == "call"]
        graph[name] = [
            t.name for t in calls if t.name != name and (bench.values.line_of(t.parts[0]) or (1, 0)) == (1, 0)
        ]
    try:
        return list(TopologicalSorter(graph).static_order())
    except CycleError:
        return list(graph)


def define(bench: Workbench, claims: list[Comparison]) -> dict[str, Failure]:
    """Callees first. It returns why a function is not shown to be defined. The claims may serve as invariants."""
    rules, rank = bench.values.rules_of, {name: i for i, name in enumerate(same_n_order(bench))}
    failures: dict[str, Failure] = {}
    callees = {
        f: dict.fromkeys(sorted(terms.called(*(r.right for r in rules[f]))), 0) for f in bench.file.functions
    }
    for names in components(callees):
        own = [Definition(name) for name in sorted(names, key=rank.__getitem__)]
        lacking = [callee for name in names for callee in callees[name] if callee in failures]
        if lacking:
            failures |= dict.fromkeys(names, failures[lacking[0]])
        elif not plans.prove(bench, own, _plans(bench, own)):
            failure = bench.failure or Failure(own[0], "the search met its limit of work")
            about = [c for c in claims if terms.called(*c[:3:2]) and terms.called(*c[:3:2]) <= set(names)]
            guessed = [fact for name in names for fact in signs(bench, name)]
            if not together(bench, own, list(dict.fromkeys([*about, *guessed])), helpers(bench)):
                failures |= dict.fromkeys(names, failure)
    return failures


def _plans(bench: Workbench, own: list[Definition]) -> Iterator[Plan]:
    """The threshold is as early as the values allow, since only from there on can the equations be unfolded."""
    least = max(bench.values.tail(definition.function) for definition in own)
    for name in (definition.function for definition in own):
        for rule in bench.values.rules_of[name]:
            if rule.guard.high is None and rule.usable:
                calls = [t for t in terms.walk(rule.right) if t.kind == "call"]
                reach = max([0, *(-line[1] for t in calls if (line := bench.values.line_of(t.parts[0])))])
                found = bench.samples(rule.right, least, int(reach) + 4) if _is_partial(rule.right) else {}
                least = max([least, *(n + 1 for n, value in found.items() if value is None and rule.guard.has(n))])
    needed, full = plans.periods(bench, own)
    for later in 0, 2, 8, WINDOW, 400:
        for period in dict.fromkeys([needed, full if full <= needed * plans.MOST_CLASSES else needed]):
            yield Plan(least + later, period, 0, 2, helpers(bench))


def _is_partial(term: Term) -> bool:
    return any(
        t.kind in ("call", "inverse", "factorial", *terms.LOGARITHMS, *terms.RANGES) for t in terms.walk(term)
    )


def helpers(bench: Workbench) -> tuple[int, ...]:
    """The lemmas about the file's own functions that hold for all large n."""
    found = enumerate(lemma.statement for lemma in bench.lemmas)
    comparisons = [(i, s) for i, s in found if isinstance(s, Comparison) and s.guard.high is None and not s.given]
    own = set(bench.file.functions)
    return tuple(i for i, s in comparisons if i >= bench.given and terms.called(*s[:3:2]) <= own)


def signs(bench: Workbench, function: str) -> list[Comparison]:
    """Simple bounds that its first values obey: its sign, and that it is at most n if it is an argument."""
    start, own, found = bench.values.start(function), terms.call(function), []
    if any(term.kind == "constant" for term in terms.walk(*plans.sides_of(bench, [Definition(function)]))):
        return []
    arguments = [t.parts[0] for rule in bench.file.rules for t in terms.walk(rule.right) if t.kind == "call"]
    options = [[(relation, terms.number(0)) for relation in (">", ">=", "<", "<=")]]
    options += [[("<=", terms.N)]] * (function in terms.called(*arguments))
    for option in options:
        held = [s for pair in option if (s := bench.holding(Comparison(own, *pair, Guard()), start))]
        found += list(dict.fromkeys([min(held, key=lambda s: s.guard.low or 0), held[0]])) if held else []
    return found


def together(
    bench: Workbench, fixed: list[Definition], candidates: list[Comparison], using: tuple[int, ...]
) -> bool:
    """Proves the definitions and as many of the candidates as it can in one induction, by dropping what fails."""
    candidates = list(candidates)
    while len(candidates) > (not fixed) and not bench.exhausted:
        statements: list[Statement] = [*fixed, *candidates]
        if plans.prove(
            bench, statements, plans.quick(bench, statements, using), plans.quick(bench, statements, using, 6)
        ):
            return True
        failed = bench.failure and bench.failure.statement
        if not isinstance(failed, Comparison) or failed not in candidates:
            break
        candidates.remove(failed)
    return False
