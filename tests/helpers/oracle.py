"""The plain, slow twin of `solve`: the language's definition, followed n by n. The other tests compare with it."""

from fractions import Fraction

import prover.symbolic.solver
from checker.document import FORMAT, VERSION
from grammar.parser import parse
from grammar.system import NeverHelps


def certify(text, seconds=600):
    """The certificate of a system, unchecked."""
    body = prover.symbolic.solver.solve_system(parse(text), seconds).body
    return {"format": FORMAT, "version": VERSION, **body}


def evaluate(expression, n, values):
    """None where it calls something that has no value."""
    sums = []
    for branch in expression:
        if any((call.function, n - call.shift) not in values for call in branch.calls):
            return None
        total = sum(call.coefficient * values[call.function, n - call.shift] for call in branch.calls)
        for base, p in branch.forcing:
            total += sum(c * n**k for k, c in enumerate(p)) * (1 if base == 1 else Fraction(base) ** n)
        sums.append(total)
    return max(sums)


def iterate(system, stop):
    """Values by (function, n), and the right sides that were compared by (equation's index, n)."""
    bases = {(b.function, b.n): b.value for b in system.base_values}
    anchors = [*bases, *((e.function, e.guard) for e in system.equations if e.guard is not None)]
    starts = {name: min(n for other, n in anchors if other == name) for name, _ in anchors}
    names = {e.function for e in system.equations}
    values, rights = {}, {}

    def settle(name, n, pending):
        if name in pending or (name, n) in values or n < starts.get(name, n):
            return
        if (name, n) in bases:
            values[name, n] = bases[name, n]
            return
        options = {}
        for i, e in enumerate(system.equations):
            if e.function == name and (e.guard is None or n >= e.guard):
                for call in (call for branch in e.right for call in branch.calls if call.shift == 0):
                    settle(call.function, n, {name, *pending})
                if (value := evaluate(e.right, n, values)) is not None:
                    options[i, n] = value
        if options:
            rights.update(options)
            values[name, n] = min(options.values())

    for n in range(min([0, *starts.values()]), stop):
        for name in sorted(names):
            settle(name, n, set())
    return values, rights


def helped(system, name, n, rights):
    kinds = {False: [], True: []}
    for i, e in enumerate(system.equations):
        if e.function == name and (i, n) in rights:
            kinds[e.additional].append(rights[i, n])
    return any(all(a < plain for plain in kinds[False]) for a in kinds[True])


def fails(system, claim, n, values, rights):
    if isinstance(claim, NeverHelps):
        return any(helped(system, name, n, rights) for name in {e.function for e in system.equations})
    left, right = evaluate(claim.left, n, values), evaluate(claim.right, n, values)
    if left is None or right is None or (claim.guard is not None and n < claim.guard):
        return False
    holds = {"==": left == right, "<=": left <= right, ">=": left >= right, "<": left < right, ">": left > right}
    return not holds[claim.relation]


def assert_true(certificate, stop):
    """All that a SystemCertificate states is so for n < stop."""
    system = certificate.system
    values, rights = iterate(system, stop + 2)
    for name in certificate.functions:
        solution = certificate.solution(name)
        assert solution.start == min(n for other, n in values if other == name)
        row = certificate.document["solutions"][certificate.functions.index(name)]
        for n in range(solution.start, stop):
            assert certificate.value(n, name) == values[name, n], (name, n)
            for side, sign in ("lower", 1), ("upper", -1):
                if (bound := row[side]) and not bound["powers"] and n >= solution.threshold:
                    p = bound["polynomials"][n % len(bound["polynomials"])]
                    assert (
                        sign * (values[name, n] * bound["denominator"] - sum(c * n**k for k, c in enumerate(p)))
                        >= 0
                    )
            if solution.helped is not None:
                assert (n in solution.helped) == helped(system, name, n, rights), (name, n)
    for i, e in enumerate(system.equations):
        optimal, slack = certificate.finding(i).optimal, certificate.slack(i)
        for n in range(certificate.solution(e.function).start, stop):
            if optimal is not None:
                assert (n in optimal) == (rights.get((i, n)) == values[e.function, n]), (i, n)
            if slack is not None and (i, n) in rights:
                assert slack(n) == rights[i, n] - values[e.function, n], (i, n)
    for outcome, row in zip(certificate.claims, certificate.document["outcomes"], strict=True):
        claim, example = outcome.claim, outcome.counterexample
        begin = min(n for _, n in values) - 2 if row["from"] is None else row["from"]
        found = next((n for n in range(begin, stop) if fails(system, claim, n, values, rights)), None)
        if outcome.verdict == "proved":
            assert found is None
        elif example and example["n"] < stop:
            assert fails(system, claim, example["n"], values, rights)
            assert found == example["n"] or not example["least"]
            for side in ("left", "right") if example["function"] is None else ():
                if example[side] is not None:
                    assert Fraction(example[side]) == evaluate(getattr(claim, side), example["n"], values)
        elif example and example["least"]:
            assert found is None
