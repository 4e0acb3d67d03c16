"""Seeded random systems: what `solve` states is what direct iteration gives, well past each threshold."""

import random
from collections import Counter

import pytest
from oracle import assert_true, certify, iterate

from checker.system.check import check_system
from grammar.errors import BadInput
from grammar.parser import parse
from pegproof.systems.certificate import SystemCertificate

pytestmark = pytest.mark.slow


def random_sum(rng, name, names, scaled):
    terms = []
    recursive = rng.random() < 0.85
    if recursive:
        factor = rng.choice(["", "", "2", "(1/2)", "-"]) if scaled else ""
        terms.append(f"{factor}{rng.choice([name, name, rng.choice(names)])}(n-{rng.randint(1, 3)})")
    if scaled and rng.random() < 0.3:
        terms.append(f"{name}(n-{rng.randint(1, 2)})")
    earlier = names[: names.index(name)]
    if earlier and rng.random() < 0.5:
        terms.append(f"({rng.choice(['1', '2', '-1', '1/3'])}){rng.choice(earlier)}(n-{rng.randint(0, 2)})")
    for unit, size in ("", 40), ("*n", 4), ("*n^2", 1), ("*(-1)^n", 3), ("*n/2", 3):
        if not terms or rng.random() < 0.4:
            terms.append(f"({rng.randint(-size // 3, size)}){unit}")
    return " + ".join(terms)


def random_system(seed, scaled):
    rng = random.Random(seed)
    names = ["f", "g", "h"][: rng.randint(1, 3)]
    lines = []
    for name in names:
        start = rng.randint(-1, 1)
        lines += [f"{name}({n}) = {rng.randint(-3, 9)}" for n in range(start, 4)]
        lines += [f"{name}({rng.randint(4, 30)}) = {rng.randint(0, 99)}"] * (rng.random() < 0.15)
        for i in range(rng.randint(1, 3)):
            sums = [random_sum(rng, name, names, scaled) for _ in range(rng.choice([1, 1, 1, 2]))]
            guard = f" for n >= {rng.randint(2, 25)}" * (i > 0 and rng.random() < 0.4)
            lines.append(f"{name}(n) = max({', '.join(sums)}){guard} ask (0,{rng.choice('11a')})")
        lines += [f"{name}(n) = {name}(n) + n^2"] * (rng.random() < 0.2)
    for _ in range(2):
        bound = rng.choice(["50n + 90", "n^3 + 99", "-n^3 - 99", "max(g, n)", "2^n + 99", "f(n+1)", "g"])
        bound = bound.replace("g", f"{rng.choice(names)}(n-1)")
        lines.append(f"claim {rng.choice(names)}(n) {rng.choice(['<=', '<=', '>=', '=='])} {bound}")
    return "\n".join([*lines, "claim additional never helps"])


def compare_with_iteration(text):
    """Counts what was decided."""
    document = certify(text)
    check_system(document)
    certificate = SystemCertificate(document)
    assert certificate.system == parse(text)
    threshold = max(certificate.solution(name).threshold for name in certificate.functions)
    assert_true(certificate, min(2 * threshold + 60, 400))
    exact = ["exact" if certificate.solution(name).exact else "bounds" for name in certificate.functions]
    return Counter([*exact, *(claim.verdict for claim in certificate.claims)])


@pytest.mark.parametrize(("scaled", "count"), [(False, 40), (True, 15)])
def test_random_systems_agree_with_iteration(scaled, count):
    found = Counter()
    for seed in range(count):
        found += compare_with_iteration(random_system(seed, scaled))
    assert found["exact"] > 4 * found["bounds"]
    assert min(found["proved"], found["refuted"]) > found["undecided"]


def test_a_system_is_refused_just_where_iteration_leaves_a_hole():
    refused = 0
    for seed in range(150):
        rng = random.Random(seed)
        lines = [f"{name}({n}) = 1" for name in "fg" for n in rng.sample(range(3), rng.randint(0, 3))]
        for name, callees in ("f", "fg"), ("g", "fg"), (rng.choice("fg"), "fg"):
            guard = f" for n >= {rng.randint(0, 3)}" * (rng.random() < 0.3)
            lines.append(f"{name}(n) = {rng.choice(callees)}(n-{rng.randint(1, 2)}) + 1{guard}")
        system = parse(text := "\n".join(lines))
        values, _ = iterate(system, 12)
        anchors = [(b.function, b.n) for b in system.base_values]
        anchors += [*values, *((e.function, e.guard) for e in system.equations if e.guard is not None)]
        starts = {name: min((n for other, n in anchors if other == name), default=0) for name in "fg"}
        if all((name, n) in values for name in "fg" for n in range(starts[name], 12)):
            compare_with_iteration(text)
        else:
            refused += 1
            with pytest.raises(BadInput):
                certify(text)
    assert 30 < refused < 120
