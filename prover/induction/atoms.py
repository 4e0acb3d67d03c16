"""Brings in what the checker's rules know of single atoms, and of atoms that differ by a few steps."""

from collections import defaultdict
from itertools import permutations

from checker.induction.interface import ONE, Atom, Polynomial, index
from prover.induction.branch import Branch, Split, closed_atoms

MOST_STEPS = 12  # between two factorials, powers or ranges
# A call is evaluated if its argument is a number at most this far past its function's start.
REACH = 5000


def describe(branch: Branch) -> None:
    """Each atom that is new, and each that this brings in."""
    while fresh := [atom for atom in branch.atoms if branch.is_new("described", atom)]:
        for atom in fresh:
            _describe(branch, atom)


def _describe(branch: Branch, atom: Atom) -> None:
    base = int(atom.parts[-1].number or 0) if atom.parts else 0
    match atom.kind:
        case "call":
            evaluate(branch, atom)
        case "inverse":
            branch.learn_or_split("reciprocal", atom.parts[0])
        case "floor":
            branch.learn("floor", atom.parts[0])
        case "floor sqrt" | "ceil sqrt":
            branch.learn("root", atom.parts[0])
        case "max":
            branch.learn("branches", atom)
        case "factorial":
            branch.learn("combine", [(Polynomial.of(atom), [])])
        case "binomial" if all(part.whole for part in atom.parts):
            branch.learn_or_split("binomial", *atom.parts)
        case "floor log" | "ceil log":
            branch.learn_or_split(atom.kind, atom.parts[0], base)
        case "log" | "log e" if atom.parts[0].number is not None:
            branch.learn("enclose", Polynomial.of(atom))
        case "sum over":
            _reindex(branch, atom)


def evaluate(branch: Branch, call: Atom) -> bool:
    n = call.parts[0].number
    near = n is not None and n <= branch.scope.values.start(call.name) + REACH
    return near and branch.is_new("evaluated", call) and branch.learn("evaluate", call) is not None


def _reindex(branch: Branch, total: Atom) -> None:
    """A sum of f(n-k) or of f(k-1) becomes one of f(k)."""
    k = index(total.name)
    calls = [atom for atom in closed_atoms(total.parts[2:]) if atom.kind == "call"]
    if len(calls) == 1 and (sign := calls[0].parts[0].terms.get(((k, 1),))) in (1, -1):
        shift = -(calls[0].parts[0] - Polynomial.of(k) * sign) * sign
        if k not in shift.inside and (sign < 0 or shift.terms):
            branch.learn("reindex", total, int(sign), shift)


def open_sums(branch: Branch) -> None:
    """Takes the last term out of each sum of calls, so that it can be unfolded. A convolution loses both ends."""
    for total in branch.of_kind("sum over"):
        arguments = [atom.parts[0] for atom in total.parts[2].inside if atom.kind == "call"]
        if Polynomial.of(index(total.name)) in arguments and branch.is_new("peeled", total):
            known = set(branch.atoms)
            if branch.learn("peel", total, "last") and len(arguments) > 1:
                for rest in (atom for atom in branch.of_kind("sum over") if atom not in known):
                    branch.learn("peel", rest, "first")


def extremes(branch: Branch) -> None:
    """A maximum over a range is attained somewhere, and is at least its body at the ends and the middle."""
    fresh = [atom for atom in branch.of_kind("max over") if branch.is_new("extreme", atom)]
    trial = branch.with_case([])
    if fresh:
        trial.eliminate(by_numbers_only=True)
    for atom in fresh:
        signs = _signs(trial, atom)
        if 1 in signs:
            branch.learn("attained", atom, branch.new_variable())
        low, high, _ = atom.parts
        middle = branch.algebra.apply("floor", (low + high) * branch.algebra.apply("inverse", ONE * 2))
        for k in (low, middle, high) if -1 in signs else ():
            branch.learn("member", atom, k)


def _signs(branch: Branch, atom: Atom) -> set[int]:
    """Those with which the atom stands in the facts. Both, unless that is plain to see."""
    found = set()
    for fact in branch.facts:
        if atom in fact.polynomial.inside:
            own = [(m, c) for m, c in fact.polynomial.terms.items() if atom in Polynomial([(m, 1)]).inside]
            plain = fact.relation != "==" and [m for m, _ in own] == [((atom, 1),)]
            found |= {1 if own[0][1] > 0 else -1} if plain else {1, -1}
    return found or {1, -1}


def maxima(branch: Branch) -> list[Split]:
    """Outer ones first, since a branch that is not taken needs no split of its own."""
    return [Split("largest", (atom,)) for atom in reversed(branch.of_kind("max"))]


def connect(branch: Branch) -> None:
    """Expresses each factorial, power, sum and product by the smallest one that is a few steps away."""
    for x in _chains([atom.parts[0] for atom in branch.of_kind("factorial")]):
        if branch.is_new("factorial", x):
            branch.learn_or_split("factorial", x)
    powers = [atom for atom in branch.of_kind("power") if not atom.positive and atom.parts[1].whole]
    exponents = [atom.parts[1] for atom in powers]
    for base, top in (atom.parts for atom in powers):
        for exponent in _chains([top, *(e for e in exponents if ((top - e).number or 0) > 0)]):
            if branch.is_new("power", base, exponent):
                branch.learn("power step", base, exponent)
    powers = [atom for atom in branch.of_kind("power") if not atom.positive]
    for small, large in [*zip(powers, powers, strict=True), *permutations(powers, 2)]:
        if small.parts[1] == large.parts[1] and branch.is_new("order", small, large):
            branch.learn("power order", small.parts[0], *large.parts)
    while _peel(branch):
        pass
    describe(branch)


def _chains(values: list[Polynomial]) -> list[Polynomial]:
    """In each class of values that differ by whole numbers: all those above the least, up to the largest."""
    classes = defaultdict(list)
    for value in values:
        if value.whole:
            offset = value.terms.get((), 0)
            classes[value - offset].append(int(offset))
    near = {stem: offsets for stem, offsets in classes.items() if max(offsets) - min(offsets) <= MOST_STEPS}
    return [stem + i for stem, offsets in near.items() for i in range(max(offsets), min(offsets), -1)]


def _peel(branch: Branch) -> bool:
    for one, other in permutations(branch.of_kind("sum over", "product over"), 2):
        earlier, later = (other.parts[0] - one.parts[0]).number, (one.parts[1] - other.parts[1]).number
        if (one.kind, one.parts[2]) == (other.kind, other.parts[2]) and earlier is not None and later is not None:
            for end, excess in ("last", later), ("first", earlier):
                if 0 < excess <= MOST_STEPS and branch.is_new("peeled", one):
                    branch.learn_or_split("peel", one, end)
                    return True
    return False
